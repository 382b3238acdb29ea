"""Checking a corpus's audio and text without building a voice."""
