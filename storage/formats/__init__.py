"""File formats: audio, encodings, tables and TextGrids."""
