"""Choosing the sentences to record next."""
