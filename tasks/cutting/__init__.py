"""Cutting long recordings into utterances whose sound and text agree."""
