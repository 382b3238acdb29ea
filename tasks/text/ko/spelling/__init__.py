"""Text as people write it, turned into Hangul words and punctuation."""
