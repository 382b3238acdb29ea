"""Tokyo Japanese prosody: accent phrases, each with at most one fall, stepping down after each.

The reader's words are the accent phrases, and its tones give the lexical accent.
"""

import re
from collections.abc import Sequence

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.text.prosody_features import (
    Cues,
    Labels,
    ProsodyFeatures,
    phrases,
    templates,
    word_spans,
)
from jogak.tasks.text.reading import Break, Reading

ACCENTS = ("", "L", "H", "H*")  # numbered like `Syllable.tone`
_LOW, _NUCLEUS = 1, 3

_LAG = np.array([1.0, 3.0, 4.0, 4.0, 3.0, 2.0, 1.0]) / 18  # F0 trails its target by half a mora
_AFTER_NUCLEUS = 0.7  # the share of the phrase's height left on the next mora: the fall is late
_TOP, _FLOOR = 3.5, -4.5  # semitones
_DOWNSTEP = 0.85
_QUESTION_RISE = np.array([0.0, 0.5, 2.0, 4.0, 6.0])


def usual_breaks(reading: Reading) -> list[int]:
    breaks: list[int] = []
    for word in reading.words:
        breaks += [0] * (len(word.syllables) - 1) + [
            Break.MAJOR if word.punctuation else Break.MINOR
        ]
    return breaks


def heard_breaks(reading: Reading, cues: Cues) -> list[int]:
    return [
        Break.MAJOR if usual and pause >= 0.08 else min(usual, Break.MINOR)
        for usual, pause in zip(usual_breaks(reading), cues.pause, strict=True)
    ]


def usual_accents(reading: Reading, breaks: Labels) -> list[int]:
    return [mora.tone for mora in reading.syllables]


def heard_accents(reading: Reading, breaks: Labels, cues: Cues) -> list[int]:
    """The reader's. Moving accents to where F0 falls made them agree less with the dictionary."""
    return usual_accents(reading, breaks)


def _heights(tones: Sequence[int]) -> list[float]:
    """Each mora's target, from 0 at the floor to 1 at the top of its phrase."""
    return [
        _AFTER_NUCLEUS if before == _NUCLEUS else float(tone != _LOW)
        for before, tone in zip((0, *tones), tones, strict=False)
    ]


def _lagging(targets: Sequence[float]) -> Floats:
    steps = np.concatenate([np.full(len(_LAG) - 1, _FLOOR), np.repeat(targets, 5)])
    return np.convolve(steps, _LAG, "valid").reshape(-1, 5)


def usual_contour(reading: Reading, breaks: Labels) -> Floats:
    stretches, accents = [], usual_accents(reading, breaks)
    for major in phrases(breaks, Break.MAJOR):
        targets, height = [], _TOP - _FLOOR
        for minor in phrases(breaks[major.start : major.stop], Break.MINOR):
            tones = accents[major.start + minor.start : major.start + minor.stop]
            targets += [_FLOOR + height * share for share in _heights(tones)]
            height = max(height * _DOWNSTEP, 4.5) if _NUCLEUS in tones else height
        stretches.append(_lagging(targets))
    contour = np.concatenate(stretches)
    for word, span in zip(reading.words, word_spans(reading), strict=True):
        if word.punctuation == "?":
            contour[span[-1]] += _QUESTION_RISE
    return contour


_BREAK_TEMPLATES = templates(
    0.15,
    """usual_break, punctuation, tag, tag text, word_tag[+1], tag word_tag[+1], since_clause,
    until_clause, word_length, word_length[+1]""",
)
_CONTOUR_TEMPLATES = templates(
    0.25,
    """accent, accent[-1] accent, accent[-2] accent[-1] accent, accent phrase_place,
    accent[-1] accent accent[+1], onset_kind, break punctuation""",
) | templates(
    0.05,
    """accent[-3] accent[-2] accent[-1] accent, accent phrase_number, accent phrase_break,
    accent[-1] accent break[-1], accent[-2] accent[-1] break[-1] accent, accent since_major,
    accent[-1] accent onset_kind, accent[-1] accent until_sentence, accent word_length,
    accent word_tag, since_major, until_major, major_number, phrase_place, sentence_part,
    mood until_sentence, onset, onset[+1], rhyme, tag, tag text, word_last_tag[-1] word_tag""",
)

FEATURES = ProsodyFeatures(
    accents=ACCENTS,
    rival_accents=((),) * len(ACCENTS),
    breaks_inside_words=False,
    least_word_break=Break.MINOR,
    question_word=re.compile("何|なに|なん|ど[これのうちん]|いつ|いく[らつ]|誰|だれ|なぜ"),
    usual_breaks=usual_breaks,
    usual_accents=usual_accents,
    usual_contour=usual_contour,
    heard_breaks=heard_breaks,
    heard_accents=heard_accents,
    break_templates=_BREAK_TEMPLATES,
    accent_templates={},
    contour_templates=_CONTOUR_TEMPLATES,
)
