"""The stages of synthesis, run in order over a text."""
