"""Finding a corpus's recordings and their text."""
