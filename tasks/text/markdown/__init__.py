"""Markdown and stray HTML, turned into the text that the rendered page shows."""
