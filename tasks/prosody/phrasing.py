"""From the probabilities of breaks to the breaks and pauses that are spoken."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from jogak.storage.arrays import Flags, Floats
from jogak.tasks.prosody.features import Attributes
from jogak.tasks.text.prosody_features import Labels, ProsodyFeatures, phrases
from jogak.tasks.text.reading import Break

BREAK_CLASSES = 4  # the end of a sentence is read from its punctuation
IMPOSSIBLE = -30.0
# The chance of a pause at each break, without and with punctuation, before any speech is heard.
USUAL_PAUSE_RATES = np.array([[0.0, 0.0, 0.1, 0.85], [0.5, 0.5, 0.7, 0.95]])

# A break is placed at under even odds, since the rarer, stronger ones are otherwise missed.
_THRESHOLDS = (0.48, 0.4, 0.38)
_RULE_STRENGTH = 1.5  # log odds lost for each level that a break lies from the rule's
_SURE_PAUSE = 0.7  # a wrong pause is much worse than a missing one
_NO_COMMA_PAUSE = 0.25
_LEAST_STRETCH = 4  # syllables on either side of a pause that has no punctuation
_BREATH = 32  # syllables; a longer stretch is split at its likeliest pause


def prior_break_scores(attributes: Attributes, features: ProsodyFeatures) -> Floats:
    """Log odds of each break before training: near the language's rule, and only where allowed."""
    table = _prior_scores(features.least_word_break, features.breaks_inside_words)
    pairs = zip(attributes.values["edge"], attributes.values["usual_break"], strict=True)
    return table.take([len(Break) * edge + usual for edge, usual in pairs], axis=0)


@cache
def _prior_scores(least_word_break: int, breaks_inside_words: bool) -> Floats:
    """A row for each of the rule's breaks inside a word, and then for each at a word's end."""
    usual = np.minimum(np.arange(len(Break)), Break.MAJOR)[:, None]
    inside = -_RULE_STRENGTH * np.abs(np.arange(BREAK_CLASSES) - usual).astype(np.float32)
    ending = inside.copy()
    ending[:, :least_word_break] = IMPOSSIBLE
    if not breaks_inside_words:
        inside[:, 1:] = IMPOSSIBLE
    return np.vstack([inside, ending])


def choose_breaks(chances: Floats, given: Sequence[int | None], punctuated: Labels) -> list[int]:
    """The strongest level whose chance, with those above it, passes its threshold."""
    word, minor, major = _THRESHOLDS
    breaks = [
        3 if third > major else 2 if third + second > minor else int(third + second + first > word)
        for _, first, second, third in chances.tolist()
    ]
    for index, (settled, punctuation) in enumerate(zip(given, punctuated, strict=True)):
        if settled is not None:
            breaks[index] = int(settled)
        elif punctuation:
            least = Break.SENTENCE if punctuation == Break.SENTENCE else Break.MINOR
            breaks[index] = max(breaks[index], int(least))
    breaks[-1] = int(Break.SENTENCE)
    return breaks


def choose_pauses(
    breaks: list[int], chances: Floats, given: Sequence[int | None], punctuated: Labels
) -> Flags:
    """Pause at punctuation and given major breaks; elsewhere only when sure or out of breath.

    `chances` are of a pause after each syllable, without and with a comma there. A break at which
    a pause is put is raised to a major one, in place.
    """
    unmarked, marked = chances.T.tolist()
    pauses = [
        punctuation == Break.SENTENCE
        or (settled is not None and settled >= Break.MAJOR)
        or (punctuation > 0 and chance > _NO_COMMA_PAUSE)
        for settled, punctuation, chance in zip(given, punctuated, marked, strict=True)
    ]
    stretches = phrases(pauses, 1)
    while stretches:
        stretch = stretches.pop()
        best = _likeliest_pause(stretch, breaks, unmarked)
        if best is not None and (unmarked[best] > _SURE_PAUSE or len(stretch) > _BREATH):
            pauses[best] = True
            stretches += [range(stretch.start, best + 1), range(best + 1, stretch.stop)]
    for index, settled in enumerate(given):
        if pauses[index] and settled is None:
            breaks[index] = max(breaks[index], int(Break.MAJOR))
    return np.array(pauses)


def _likeliest_pause(stretch: range, breaks: Labels, chances: list[float]) -> int | None:
    """Among the phrase breaks well inside the stretch, favouring its middle."""

    def merit(index: int) -> float:
        shorter_side = min(index + 1 - stretch.start, stretch.stop - 1 - index)
        return (chances[index] > _SURE_PAUSE) + chances[index] * shorter_side / len(stretch)

    inner = stretch[_LEAST_STRETCH - 1 : -_LEAST_STRETCH]
    return max((index for index in inner if breaks[index] >= Break.MINOR), key=merit, default=None)
