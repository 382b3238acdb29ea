"""Mandarin prosody."""

from jogak.tasks.text.prosody_features import ProsodyFeatures

FEATURES = ProsodyFeatures(accents=("", "H-H", "H-L", "L-L", "L-H", "H", "L"))
