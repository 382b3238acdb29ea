"""Tokyo Japanese prosody: accent phrases, each with at most one fall, stepping down after each."""

import re

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.text.prosody_features import (
    Cues,
    Labels,
    ProsodyFeatures,
    phrases,
    punctuation_after,
    templates,
    word_spans,
)
from jogak.tasks.text.reading import Break, Reading

ACCENTS = ("", "L", "H", "H*", "H%")
_LOW, _HIGH, _NUCLEUS, _RISE = 1, 2, 3, 4  # the first three are also the values of `Syllable.tone`
_RAMP = np.linspace(-0.4, 0.4, 5)
_QUESTION_RISE = np.array([0.0, 0.5, 2.0, 4.0, 6.0])


def usual_breaks(reading: Reading) -> list[int]:
    """The reader's accent phrases."""
    breaks = [0] * len(reading.syllables)
    for word, span in zip(reading.words, word_spans(reading), strict=True):
        given = word.syllables[-1].given_break
        breaks[span[-1]] = (
            Break.MAJOR if word.punctuation else Break.MINOR if given is None else given
        )
    return breaks


def heard_breaks(reading: Reading, cues: Cues) -> list[int]:
    return [
        Break.MAJOR if pause >= 0.1 else min(usual, Break.MINOR)
        for usual, pause in zip(usual_breaks(reading), cues.pause, strict=True)
    ]


def usual_accents(reading: Reading, breaks: Labels) -> list[int]:
    marks = punctuation_after(reading)
    return [_RISE if m == "?" else s.tone for s, m in zip(reading.syllables, marks, strict=True)]


def heard_accents(reading: Reading, breaks: Labels, cues: Cues) -> list[int]:
    return usual_accents(reading, breaks)


def usual_contour(reading: Reading, breaks: Labels) -> Floats:
    tones = [syllable.tone for syllable in reading.syllables]
    levels: list[float] = []
    for major in phrases(breaks, Break.MAJOR):
        top, fallen = 3.5, False
        for step, index in enumerate(major):
            floor = -1.5 - 2.5 * step / max(len(major), 8)
            if tones[index] == _LOW:
                levels.append(floor if fallen else floor + 0.3 * (top - floor))
            else:
                levels.append(top + 0.8 * (tones[index] == _NUCLEUS))
                top = max(top - 0.15, floor + 2.5)
            fallen = fallen or tones[index] == _NUCLEUS
            if breaks[index] >= Break.MINOR:
                top, fallen = max(top - 1.3 * fallen, floor + 3), False
    level = np.array(levels)
    contour = np.repeat(level[:, None], 5, axis=1)
    for index, mark in enumerate(punctuation_after(reading)):
        if mark == "?":
            contour[index] += _QUESTION_RISE
    return contour


FEATURES = ProsodyFeatures(
    accents=ACCENTS,
    rival_accents=((),) * 5,
    breaks_inside_words=False,
    least_word_break=Break.NONE,
    question_word=re.compile(
        "何|なに|なん|どこ|どれ|どの|どう|どち|どんな|いつ|いく[らつ]|誰|だれ|なぜ"
    ),
    lexical_tones=(),
    usual_breaks=usual_breaks,
    usual_accents=usual_accents,
    usual_contour=usual_contour,
    heard_breaks=heard_breaks,
    heard_accents=heard_accents,
    break_templates=templates(
        0.15, "usual_break, punctuation, tag, text, since_clause, until_clause"
    ),
    accent_templates=templates(0.3, "tone break mood"),
    contour_templates=templates(
        0.1,
        """tone, tone[-1] tone tone[+1], onset_kind, since_major, until_major, phrase_place,
        mood until_sentence, break, sentence_part""",
    ),
    accent_share=1.0,
)
