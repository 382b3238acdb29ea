"""From written text to words, syllables and phones."""
