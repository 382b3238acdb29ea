"""Prosody from text: breaks, then pauses, then accents, then F0."""

from functools import cache

import numpy as np

from jogak.storage.arrays import Arrays, Flags, Floats, Integers
from jogak.tasks.prosody.attributes import punctuation_breaks, text_attributes, with_breaks
from jogak.tasks.prosody.features import Attributes, WeightTable, code
from jogak.tasks.prosody.marks import ACCENT_CLASSES, CONTOUR_POINTS, Contour, Prosody
from jogak.tasks.prosody.phrasing import (
    IMPOSSIBLE,
    USUAL_PAUSE_RATES,
    choose_breaks,
    choose_pauses,
    prior_break_scores,
)
from jogak.tasks.text.language import Language
from jogak.tasks.text.prosody_features import Labels, ProsodyFeatures
from jogak.tasks.text.reading import Reading

QUESTIONS = ("?", "wh")  # the moods that `question_trust` has a value for
_USUAL_ACCENT_ODDS = 2.0


class ProsodyModel:
    """The models stored in a voice. Any that is missing gives way to the language's rules."""

    def __init__(self, arrays: Arrays | None, language: Language) -> None:
        self._arrays = arrays = arrays or {}
        self._language = language
        self._breaks = WeightTable.from_arrays(arrays, "break")
        self._accents = WeightTable.from_arrays(arrays, "accent")
        self._contour = WeightTable.from_arrays(arrays, "contour")

    def predict(self, reading: Reading, method: Contour = "clear") -> Prosody:
        if not reading.syllables:
            nothing = np.zeros(0, np.int8)
            return Prosody(nothing, nothing > 0, nothing, np.zeros((0, CONTOUR_POINTS), np.float32))
        attributes = text_attributes(reading, self._language)
        breaks, pauses = self.phrase(reading, attributes)
        attributes = with_breaks(attributes, breaks)
        chances = self.accent_chances(reading, attributes)
        contour = self.contour(reading, attributes, chances, method)
        accents = chances.argmax(axis=1).astype(np.int8)
        return Prosody(np.array(breaks, np.int8), pauses, accents, contour)

    def phrase(self, reading: Reading, attributes: Attributes) -> tuple[list[int], Flags]:
        """Breaks and pauses, from `text_attributes`."""
        scores = prior_break_scores(attributes, self._language.prosody)
        if self._breaks:
            scores += self._breaks.score(attributes)
        chances = _chances(scores)
        given = self._language.prosody.given_breaks(reading)
        punctuated = punctuation_breaks(reading)
        breaks = choose_breaks(chances, given, punctuated)
        rates = self._arrays.get("pause_rates", USUAL_PAUSE_RATES)
        pause_chances = chances @ rates.T * np.array(attributes.values["edge"])[:, None]
        return breaks, choose_pauses(breaks, pause_chances, given, punctuated)

    def accent_chances(self, reading: Reading, attributes: Attributes) -> Floats:
        """Shape (syllables, ACCENT_CLASSES), from attributes `with_breaks`."""
        features = self._language.prosody
        scores = prior_accent_scores(reading, attributes.values["break"], features)
        if self._accents:
            scores += self._accents.score(attributes)
        return _chances(scores)

    def contour(
        self, reading: Reading, attributes: Attributes, accent_chances: Floats, method: Contour
    ) -> Floats:
        """From attributes `with_breaks`.

        The regression was fitted to true accents, so it believes a wrong one. Each accent therefore
        counts only as much as its chance.
        """
        features, breaks = self._language.prosody, attributes.values["break"]
        contour = features.usual_contour(reading, breaks)
        if self._contour:
            if method == "paper":
                accent_chances = certain(accent_chances.argmax(axis=1))
            correction = self._contour.expected_score(attributes, "accent", accent_chances)
            # Corrections learned from statements would undo a question's rise.
            for mood, trust in zip(QUESTIONS, self._arrays.get("question_trust", ()), strict=False):
                if code(mood) in attributes.values["boundary"]:
                    correction[np.equal(attributes.values["boundary"], code(mood))] *= trust
            contour = contour * self._arrays["contour_scale"] + correction
        if method == "clear" and features.clear_contour:
            contour = features.clear_contour(reading, breaks, contour)
        if "pitch_limits" in self._arrays:
            contour = _fit_within(contour, *self._arrays["pitch_limits"])
        return contour.astype(np.float32)


def certain(accents: Integers) -> Floats:
    """The chances that leave no doubt of these accents."""
    return np.eye(ACCENT_CLASSES, dtype=np.float32)[accents]


def prior_accent_scores(reading: Reading, breaks: Labels, features: ProsodyFeatures) -> Floats:
    """Log odds of each accent before training."""
    return _accent_odds(features.rival_accents)[features.usual_accents(reading, breaks)]


@cache
def _accent_odds(rival_accents: tuple[tuple[int, ...], ...]) -> Floats:
    odds = np.full((len(rival_accents), ACCENT_CLASSES), IMPOSSIBLE, dtype=np.float32)
    for accent, rivals in enumerate(rival_accents):
        odds[accent, list(rivals)] = 0.0
        odds[accent, accent] = _USUAL_ACCENT_ODDS
    return odds


def _chances(log_odds: Floats) -> Floats:
    odds = np.exp(log_odds - log_odds.max(axis=1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=1, keepdims=True))


def _fit_within(contour: Floats, floor: float, ceiling: float) -> Floats:
    """Move a syllable into the speaker's range whole, since clipping would flatten its tone."""
    if floor <= contour.min() and contour.max() <= ceiling:
        return contour
    raised = np.maximum(floor - contour.min(axis=1), 0)
    lowered = np.maximum(contour.max(axis=1) - ceiling, 0)
    fitted: Floats = np.clip(contour + (raised - lowered)[:, None], floor, ceiling)
    return fitted
