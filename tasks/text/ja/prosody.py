"""Japanese prosody."""

from jogak.tasks.text.prosody_features import ProsodyFeatures

FEATURES = ProsodyFeatures(accents=("", "L", "H", "H*"))
