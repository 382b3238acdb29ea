"""Measuring how well a voice speaks."""
