"""Acoustic analysis of recordings."""
