"""The phonetic features that the boundary-strength trees ask about."""

from typing import get_args

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.text.phones import Manner, Phonation, Phone, PhoneTable, Place

# The features of the paper on non-uniform units, under its own names. Its CATE is the manner of
# articulation, and its MANNER the contrast of lax, tense and aspirated.
FEATURES: dict[str, tuple[str, ...]] = {
    "TYPE": ("consonant", "vowel"),
    "CATE": get_args(Manner),
    "PLACE": get_args(Place)[1:],
    "MANNER": get_args(Phonation)[1:],
    "FRONT": ("front", "back"),
    "HEIGHT": ("high", "mid", "low"),
    "ROUND": ("round", "spread"),
    "VOICED": ("yes",),  # not the paper's: Japanese and Mandarin contrast what Korean does not
}
QUESTIONS = [(feature, value) for feature, values in FEATURES.items() for value in values]


def answer_questions(phones: PhoneTable) -> Floats:
    """Shape (phones, QUESTIONS): 1 where the phone's feature has that value."""
    described = [_describe(phone) for phone in phones]
    answers = [[phone.get(feature) == value for feature, value in QUESTIONS] for phone in described]
    return np.array(answers, dtype=np.float32)


def _describe(phone: Phone) -> dict[str, str]:
    features: dict[str, str] = {
        "CATE": phone.manner,
        "PLACE": phone.place,
        "MANNER": phone.phonation,
        "VOICED": "yes" if phone.voiced else "no",
    }
    if phone.manner != "pause":
        features["TYPE"] = "vowel" if phone.is_vowel else "consonant"
    if phone.quality:
        openness, backness, rounding = phone.quality
        features["FRONT"] = "front" if backness < 0.4 else "back"
        features["HEIGHT"] = "high" if openness < 0.25 else "mid" if openness < 0.75 else "low"
        features["ROUND"] = "round" if rounding > 0.5 else "spread"
    return features
