"""SSML, read into the spans that the synthesiser speaks."""
