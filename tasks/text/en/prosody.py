"""English prosody in the manner of ToBI: pitch accents on stressed syllables, within phrases.

The last accent of an intonational phrase begins its tune: a fall in statements and open questions,
a rise in yes-no questions, and a fall with a slight rise where the sentence goes on.
"""

import re

import numpy as np

from jogak.storage.arrays import Floats
from jogak.tasks.text.en import function_words as grammar
from jogak.tasks.text.en.phones import PRIMARY
from jogak.tasks.text.prosody_features import (
    Cues,
    Labels,
    ProsodyFeatures,
    moods,
    phrases,
    templates,
    word_spans,
)
from jogak.tasks.text.reading import Break, Reading, Word

# "*" is a word's stressed syllable with no accent. The last four end an intonational phrase.
ACCENTS = ("", "*", "H*", "L%", "H%", "H*L%", "L*H%")
_PLAIN, _ACCENTED, _LOW_END, _ACCENTED_LOW_END = 1, 2, 3, 5
_QUESTION_WORD = re.compile(grammar.ASKING)
_OPENS_PHRASE = frozenset(
    {grammar.PREPOSITION, grammar.TO, grammar.CONJUNCTION, grammar.SUBORDINATOR, grammar.RELATIVE}
)
_SHORTEST_PHRASE, _LONGEST_PHRASE = 4, 9  # syllables
_MOVEMENT = 1.5  # semitones that make a rise

_PEAK = np.array([0.8, 1.6, 2.2, 2.4, 2.2])
_AFTER_PEAK = np.array([1.6, 1.0, 0.5, 0.1, -0.2])
_LOW = np.full(5, -0.6)
# From the last accent to the phrase's end: that syllable alone, or it and then the rest.
_TUNES = {
    "fall": ([1.5, 1.8, 0.5, -1.8, -3.0], [1.0, 1.8, 2.0, 1.4, 0.4], (-1.2, -3.2)),
    "rise": ([-1.0, -0.8, 1.0, 3.8, 6.0], [-1.0, -1.2, -1.0, -0.2, 0.8], (2.0, 6.5)),
    "more": ([1.5, 1.6, 0.2, -0.6, 0.4], [1.0, 1.8, 2.2, 1.8, 1.0], (-0.8, 0.4)),
}


def _is_accented(word: Word) -> bool:
    return word.tag in (grammar.CONTENT, grammar.ASKING)


def usual_breaks(reading: Reading) -> list[int]:
    """A phrase that is long enough ends where a function word follows a content word."""
    breaks: list[int] = []
    length = 0
    for word, following in zip(reading.words, (*reading.words[1:], None), strict=True):
        length += len(word.syllables)
        strength = Break.WORD if word.tag == grammar.CONTENT else Break.NONE
        if following is None or word.punctuation:
            strength, length = Break.MAJOR, 0
        elif strength and following.tag != grammar.CONTENT and following.text != "of":
            enough = _SHORTEST_PHRASE if following.tag in _OPENS_PHRASE else _LONGEST_PHRASE
            if length >= enough:
                strength, length = Break.MINOR, 0
        breaks += [0] * (len(word.syllables) - 1) + [int(max(strength, Break.WORD))]
    return breaks


def heard_breaks(reading: Reading, cues: Cues) -> list[int]:
    """A pause ends an intonational phrase, and lengthening a lesser one."""
    breaks = usual_breaks(reading)
    for word, span in zip(reading.words[:-1], word_spans(reading), strict=False):
        last = span[-1]
        pause, lengthening = cues.pause[last], cues.lengthening[last]
        expected = breaks[last] > Break.WORD
        enough = 0.2 if expected else 0.6 if word.tag == grammar.CONTENT else np.inf
        if pause >= 0.1 or (breaks[last] == Break.MAJOR and (pause or lengthening > 0.45)):
            breaks[last] = Break.MAJOR
        else:
            breaks[last] = Break.MINOR if pause >= 0.04 or lengthening > enough else Break.WORD
    return breaks


def _stresses(reading: Reading, breaks: Labels) -> list[int]:
    """Each word's main stress, accented or plain. Every intonational phrase has an accent."""
    marks = [0] * len(breaks)
    for word, span in zip(reading.words, word_spans(reading), strict=True):
        stressed = [at for at, s in zip(span, word.syllables, strict=True) if s.tone == PRIMARY]
        if stressed:
            marks[stressed[-1]] = _ACCENTED if _is_accented(word) else _PLAIN
    for phrase in phrases(breaks, Break.MAJOR):
        marks[max(reversed(phrase), key=marks.__getitem__)] = _ACCENTED
    return marks


def _tunes(reading: Reading, breaks: Labels) -> list[tuple[range, str]]:
    mood = moods(reading, _QUESTION_WORD)
    return [
        (phrase, "more" if breaks[end] < Break.SENTENCE else "rise" if mood[end] == "?" else "fall")
        for phrase in phrases(breaks, Break.MAJOR)
        for end in phrase[-1:]
    ]


def _ending(stress: int, rises: bool) -> int:
    return (_ACCENTED_LOW_END if stress == _ACCENTED else _LOW_END) + rises


def usual_accents(reading: Reading, breaks: Labels) -> list[int]:
    accents = _stresses(reading, breaks)
    for phrase, tune in _tunes(reading, breaks):
        accents[phrase[-1]] = _ending(accents[phrase[-1]], tune == "rise")
    return accents


def heard_accents(reading: Reading, breaks: Labels, cues: Cues) -> list[int]:
    """A stressed syllable is accented if it stands above the one before it, or is drawn out."""
    accents = _stresses(reading, breaks)
    for phrase in phrases(breaks, Break.MAJOR):
        for at in phrase[:-1]:
            if accents[at]:
                before = cues.contour[at - 1, 2:].mean() if at > phrase[0] else 0.0
                rise = np.clip(cues.contour[at, 1:].max() - before, -3, 3)
                evidence = (
                    rise + 3 * cues.lengthening[at] + (0 if accents[at] == _ACCENTED else -2.5)
                )
                accents[at] = _ACCENTED if evidence > 0 else _PLAIN
        points = cues.contour[phrase[-1]]
        rises = points[4] - points.min() > _MOVEMENT or points[2:].min() > _MOVEMENT
        accents[phrase[-1]] = _ending(accents[phrase[-1]], bool(rises and points[4] > -_MOVEMENT))
    return accents


def usual_contour(reading: Reading, breaks: Labels) -> Floats:
    accented = np.equal(_stresses(reading, breaks), _ACCENTED)
    contour = np.tile(_LOW, (len(breaks), 1))
    contour[1:][accented[:-1]] = _AFTER_PEAK
    contour[accented] = _PEAK
    for phrase, tune in _tunes(reading, breaks):
        alone, first, tail = _TUNES[tune]
        nucleus = next(at for at in reversed(phrase) if accented[at])
        rest = phrase[-1] - nucleus
        contour[nucleus] = first if rest else alone
        contour[nucleus + 1 : phrase.stop] = np.linspace(*tail, 5 * rest).reshape(-1, 5)
        fall = min(0.25 * len(phrase), 3.0)
        contour[phrase.start : phrase.stop] += fall * np.linspace(0.5, -0.5, len(phrase))[:, None]
    return contour


_BREAK_TEMPLATES = templates(
    0.15,
    """usual_break, punctuation, word_tag, word_tag[+1], word_tag word_tag[+1], word, word[+1],
    word_class word[+1], word_tag[-1] word_tag word_tag[+1], word_length, word_length[+1], tone,
    since_clause, until_clause, usual_break until_clause, word_punctuation[+1],
    word_punctuation[-1]""",
)
_ACCENT_TEMPLATES = templates(
    0.3,
    """boundary, boundary punctuation, word, word_tag, word_tag place, tone[-1] tone[+1],
    word_class[-1] word_class word_class[+1], since_major, until_major, phrase_place, word_length,
    boundary word_tag[+1]""",
)
_CONTOUR_TEMPLATES = (
    templates(1.0, "accent, tone, boundary")
    | templates(
        0.25,
        """accent[-1] tone, accent[+1] tone, onset_kind, tone since_major, tone until_major,
        mood until_sentence, break punctuation mood, word_class tone, accent major_part""",
    )
    | templates(
        0.08,
        """accent[-1] accent accent[+1], accent[-2] accent[-1], tone[-1] tone tone[+1], tone place,
        accent phrase_place, accent phrase_number, accent coda_kind, accent onset_kind, onset,
        rhyme, word_tag, word_tag since_major, word place, major_part major_break, major_number,
        sentence_part, sentence_part mood, sentence_length, accent mood, tone until_sentence mood,
        tone until_major major_break, word_class[-1] word_class word_class[+1] tone,
        word_punctuation[+1] tone, word_punctuation tone place, break[-1] tone""",
    )
)

FEATURES = ProsodyFeatures(
    accents=ACCENTS,
    rival_accents=((), (1, 2), (1, 2), (3, 4), (3, 4), (5, 6), (5, 6)),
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
