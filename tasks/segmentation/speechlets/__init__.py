"""The divide-and-conquer segmenter of Koo and Wang (2002), which needs no training."""
