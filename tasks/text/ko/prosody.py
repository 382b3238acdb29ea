"""Korean prosody."""

from jogak.tasks.text.prosody_features import ProsodyFeatures

FEATURES = ProsodyFeatures(accents=("", "La", "Ha", "L%", "H%", "HL%", "LH%"))
