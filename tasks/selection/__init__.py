"""Which recorded units speak a sentence."""
