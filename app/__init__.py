"""Jogak: build a voice from one speaker's recordings, and speak new text with it."""
