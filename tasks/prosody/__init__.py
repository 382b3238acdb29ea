"""Phrasing, accents and pitch: labelled from speech, predicted from text."""
