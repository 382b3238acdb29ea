"""Seoul Korean prosody in the manner of K-ToBI: accentual phrases within intonational phrases.

An accentual phrase is LHLH, or HHLH after a tense or aspirated consonant, ㅅ or ㅎ. The last
syllable of an intonational phrase is lengthened and carries a boundary tone instead.
"""

import re
from itertools import pairwise
from typing import Any

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.text.prosody_features import (
    Cues,
    Labels,
    ProsodyFeatures,
    moods,
    phrases,
    templates,
    word_spans,
)
from jogak.tasks.text.reading import Break, Reading, Syllable, Word

ACCENTS = ("", "La", "Ha", "L%", "H%", "HL%", "LH%")
_PHRASE_TONES, _BOUNDARY_TONES = (1, 2), (3, 4, 5, 6)
_QUESTION_WORD = re.compile(
    "뭐|뭘|뭔|뭡|무엇|무슨|어디|어딜|언제|누구|누가|누굴|왜|어떻|어떤|어때|어느|몇|며칠|얼마"
)
_INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
_HIGH_INITIALS = frozenset("ㄲㄸㅃㅅㅆㅉㅊㅋㅌㅍㅎ")
_DEPENDENT_TAGS = ("NNB", "VX")  # bound nouns and auxiliaries lean on the word before
_LONGEST_PHRASE = 7  # syllables
_MOVEMENT = 1.5  # semitones that make a rise or a fall

_RAMP = np.linspace(-0.5, 0.5, 5)
_BOUNDARY_CONTOURS = {
    "L%": [-1.5, -2.3, -3.0, -3.5, -3.7],
    "H%": [0.0, 1.0, 2.5, 4.0, 5.0],
    "LH%": [-1.0, -1.2, -0.5, 1.0, 2.0],
}


def _starts_high(syllable: Syllable) -> bool:
    initial = (ord(syllable.pronounced[:1] or " ") - ord("가")) // 588
    return 0 <= initial < len(_INITIALS) and _INITIALS[initial] in _HIGH_INITIALS


def _joins(phrase_length: int, word: Word, following: Word) -> bool:
    if phrase_length + len(following.syllables) > _LONGEST_PHRASE:
        return False
    leans_back = following.syllables[0].tag.startswith(_DEPENDENT_TAGS)
    return leans_back or phrase_length == 1 or word.syllables[-1].tag == "MM"


def usual_breaks(reading: Reading) -> list[int]:
    """Each word is an accentual phrase, unless it is very short or the next one leans on it."""
    breaks: list[int] = []
    length = 0
    for word, following in zip(reading.words, (*reading.words[1:], None), strict=True):
        length += len(word.syllables)
        if following is None or word.punctuation:
            strength, length = Break.MAJOR, 0
        elif _joins(length, word, following):
            strength = Break.WORD
        else:
            strength, length = Break.MINOR, 0
        breaks += [0] * (len(word.syllables) - 1) + [int(strength)]
    return breaks


def heard_breaks(reading: Reading, cues: Cues) -> list[int]:
    """A pause or lengthening ends an intonational phrase; a new tune starts an accentual one."""
    breaks = usual_breaks(reading)
    level = cues.contour[:, 1:4].mean(axis=1)
    spans = word_spans(reading)
    for span, following in pairwise(spans):
        last, first = span[-1], following[0]
        pause, lengthening = cues.pause[last], cues.lengthening[last]
        peak = cues.contour[last, 2:].max()
        rise = peak - min(level[max(last - 1, span[0])], cues.contour[last, 0])
        if _starts_high(reading.syllables[first]):
            restart = level[first] - level[last] + 0.5
        else:
            restart = peak - cues.contour[first, 2:].min() - 1.0
            if len(following) > 1:
                restart += np.clip(level[first + 1] - level[first], -1.5, 1.5)
        evidence = 0.5 * np.clip(rise - 1, -2, 2) + np.clip(restart, -3, 3) + 2 * lengthening
        evidence += -1.0 if breaks[last] == Break.WORD else 1.0
        if pause >= 0.1 or lengthening > (0.45 if pause or breaks[last] == Break.MAJOR else 0.9):
            breaks[last] = Break.MAJOR
        else:
            breaks[last] = Break.MINOR if evidence > 0 or pause >= 0.04 else Break.WORD
    return breaks


def _usual_tones(reading: Reading, breaks: Labels) -> list[str]:
    endings = {".": "L%", "!": "L%", "?": "H%", "wh": "LH%"}
    within: dict[int, str] = {Break.MINOR: "Ha", Break.MAJOR: "LH%"}
    return [
        endings[mood] if strength == Break.SENTENCE else within.get(strength, "")
        for strength, mood in zip(breaks, moods(reading, _QUESTION_WORD), strict=True)
    ]


def usual_accents(reading: Reading, breaks: Labels) -> list[int]:
    return [ACCENTS.index(name) for name in _usual_tones(reading, breaks)]


def heard_accents(reading: Reading, breaks: Labels, cues: Cues) -> list[int]:
    """The tone that ends each phrase, from the last syllable's pitch and that of the one before."""
    accents = [0] * len(breaks)
    for phrase in phrases(breaks, Break.MINOR):
        last = phrase[-1]
        points = cues.contour[last]
        before = cues.contour[last - 1, 2:].mean() if len(phrase) > 1 else points[0]
        if breaks[last] >= Break.MAJOR:
            name = _boundary_tone(points, before)
        else:
            name = "Ha" if points[2:].max() > min(before, points[0]) + 0.5 else "La"
        accents[last] = ACCENTS.index(name)
    return accents


def _boundary_tone(points: Floats, before: float | np.floating[Any]) -> str:
    peak, end = points[:4].max(), points[4]
    if peak - min(before, points[0]) > _MOVEMENT and peak - end > _MOVEMENT:
        return "HL%"
    if end - points.min() > _MOVEMENT and points[2] < max(before, points[0]) + 0.5:
        return "LH%"
    stays_high = end > _MOVEMENT and peak - end < _MOVEMENT
    return "H%" if stays_high or end - min(before, points[0]) > _MOVEMENT else "L%"


def usual_contour(reading: Reading, breaks: Labels) -> Floats:
    levels: list[float] = []
    for phrase in phrases(breaks, Break.MINOR):
        first, second = (2.5, 3.0) if _starts_high(reading.syllables[phrase[0]]) else (-1.3, 0.7)
        fall = [
            second - (second + 0.7) * n / max(len(phrase) - 3, 1) for n in range(len(phrase) - 2)
        ]
        levels += [first, *fall, max(first, 1.2)][: len(phrase)]
    line = [
        min(0.2 * len(phrase), 2.5) * (0.5 - step / len(phrase))
        for phrase in phrases(breaks, Break.MAJOR)
        for step in range(len(phrase))
    ]
    contour = np.array(levels)[:, None] - 0.5 * _RAMP
    for index, name in enumerate(_usual_tones(reading, breaks)):
        if name in _BOUNDARY_CONTOURS:
            contour[index] = _BOUNDARY_CONTOURS[name]
    return np.asarray(contour + np.array(line)[:, None])


_BREAK_TEMPLATES = templates(
    0.15,
    """usual_break, punctuation, tag, tag[+1], tag tag[+1], tag text, word_length, word_length[+1],
    word_length word_length[+1], word_onset_kind[+1], word_onset_kind word_onset_kind[+1],
    since_clause, until_clause, word, word[+1], tag word_last_tag[+1], word_last_tag[-1] tag,
    word_first_tag tag, word_punctuation[+1], word_punctuation[-1], tag clause_part,
    text[-1] text""",
)
_ACCENT_TEMPLATES = templates(
    0.3,
    """boundary, boundary text, boundary text[-1] text, boundary tag, boundary tag text,
    boundary punctuation, boundary onset_kind, boundary onset_kind[-1], boundary onset_kind[+1],
    boundary phrase_place phrase_onset_kind, boundary word_punctuation[+1]""",
)
_CONTOUR_TEMPLATES = (
    templates(1.0, "accent, break, boundary")
    | templates(
        0.25,
        """phrase_place phrase_onset_kind, place word_onset_kind, onset_kind, onset_kind break[-1],
        accent[+1] break, accent[-1], mood until_sentence, break punctuation mood""",
    )
    | templates(
        0.08,
        """phrase_place phrase_break, phrase_part phrase_onset_kind, onset, onset[+1] edge, rhyme,
        coda_kind onset_kind[+1], onset_kind[-1] onset_kind place, since_major, until_major,
        major_part major_break, major_number, phrase_number, sentence_part, sentence_part mood,
        sentence_length, tag, tag edge, tag text, word, word_last_tag place, accent mood,
        word_onset_kind[-1] word_onset_kind place, mood until_sentence text,
        mood until_sentence text text[+1], mood until_sentence text[-1] text, since_clause,
        until_clause, word_onset_kind word_length place, word_first place, word place, text,
        text[+1] place, word_last place, word_last[-1], word_last_tag[-1], onset[-1] place,
        coda_kind[-1] onset place, coda_kind place word_onset_kind,
        accent phrase_place phrase_onset_kind, accent[+2] break[+1], accent[+1] onset_kind,
        accent[-1] onset_kind, accent onset_kind, accent since_major, accent until_major,
        onset_kind[-1] onset_kind[-2] phrase_place, onset_kind onset_kind[+1] phrase_place,
        phrase_place phrase_onset_kind phrase_number, phrase_place phrase_onset_kind until_major""",
    )
)

FEATURES = ProsodyFeatures(
    accents=ACCENTS,
    rival_accents=((), *[_PHRASE_TONES] * 2, *[_BOUNDARY_TONES] * 4),
    breaks_inside_words=False,
    least_word_break=Break.WORD,
    question_word=_QUESTION_WORD,
    usual_breaks=usual_breaks,
    usual_accents=usual_accents,
    usual_contour=usual_contour,
    heard_breaks=heard_breaks,
    heard_accents=heard_accents,
    break_templates=_BREAK_TEMPLATES,
    accent_templates=_ACCENT_TEMPLATES,
    contour_templates=_CONTOUR_TEMPLATES,
)
