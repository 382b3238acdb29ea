"""Mandarin prosody in C-ToBI, after Kim, Zheng, Lee and Kim (2005)."""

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
from jogak.tasks.text.reading import Break, Reading, Word
from jogak.tasks.text.zh.tones import NEUTRAL, clear_contour

ACCENTS = ("", "H-H", "H-L", "L-L", "L-H", "H", "L")
_TWO_HALVES, _ONE_LEVEL = (1, 2, 3, 4), (5, 6)
_TONE_ACCENTS = {1: "H-H", 2: "L-H", 3: "L-L", 4: "H-L"}
_DOUBTFUL_ZONE = 0.12  # of the phrase's range, on either side of its mean
_AUDIBLE_GLIDE = 1.2  # semitones between the halves of a syllable

_TONE_CONTOURS = np.array(
    [
        [0.0, 0.0, 0.0, 0.0, 0.0],
        [2.6, 2.9, 3.1, 3.2, 3.1],
        [-1.6, -2.0, -1.3, 0.3, 1.7],
        [-1.8, -3.4, -4.8, -5.4, -5.4],
        [3.8, 3.2, 1.6, -0.6, -2.4],
        [-0.4, -1.2, -1.9, -2.5, -2.9],
    ]
)
_NEUTRAL_AFTER_THIRD = [-2.2, -1.2, -0.4, 0.1, 0.2]
_ENCLITICS = frozenset("的地得了着过们吗呢吧啊呀啦嘛哦么上下里中内")
_UNDIVIDED_TAGS = ("i", "nrt", "eng")  # idioms, foreign names and Latin words
_PHRASE_LENGTH = 8  # syllables


def usual_breaks(reading: Reading) -> list[int]:
    """Words gather into feet of two or three syllables, and feet into phrases of even length."""
    words, spans = reading.words, word_spans(reading)
    breaks = [0] * len(reading.syllables)
    foot = 0
    for word, following, span in zip(words, (*words[1:], None), spans, strict=True):
        foot += len(span)
        if len(span) >= 4 and word.tag not in _UNDIVIDED_TAGS:
            for index in span[1:-2:2]:
                breaks[index], foot = Break.WORD, span[-1] - index
        if following is None or word.punctuation:
            breaks[span[-1]], foot = Break.MAJOR, 0
        elif not _joins(foot, following):
            breaks[span[-1]], foot = Break.WORD, 0
    clauses = phrases(breaks, Break.MAJOR)
    while clauses:
        clause = clauses.pop()
        places = [index for index in clause[1:-3] if breaks[index]]
        if len(clause) >= _PHRASE_LENGTH and places:
            middle = (clause.start + clause.stop) / 2 - 1
            best = min(
                places, key=lambda i: abs(i - middle) + 2 * (reading.syllables[i].text == "的")
            )
            breaks[best] = Break.MINOR
            clauses += [range(clause.start, best + 1), range(best + 1, clause.stop)]
    return breaks


def _joins(foot: int, following: Word) -> bool:
    if len(following.syllables) > 1:
        return foot == 1 and len(following.syllables) == 2
    leans_back = following.text in _ENCLITICS or following.syllables[0].tone == NEUTRAL
    return foot == 1 or leans_back or (bool(following.punctuation) and foot < 4)


def heard_breaks(reading: Reading, cues: Cues) -> list[int]:
    """Feet come from the words; phrases from pauses and from lengthening at the end of a foot."""
    breaks = []
    for index, usual in enumerate(usual_breaks(reading)):
        pause, lengthening = cues.pause[index], cues.lengthening[index]
        if pause >= 0.12 or (usual == Break.MAJOR and (pause or lengthening > 0.2)):
            breaks.append(int(Break.MAJOR))
        elif usual and (pause >= 0.03 or lengthening > (0.35 if usual == Break.WORD else 0.1)):
            breaks.append(int(Break.MINOR))
        else:
            breaks.append(int(Break.WORD if usual or pause >= 0.03 else Break.NONE))
    return breaks


def usual_accents(reading: Reading, breaks: Labels) -> list[int]:
    return [ACCENTS.index(_TONE_ACCENTS.get(s.tone, "L")) for s in reading.syllables]


def heard_accents(reading: Reading, breaks: Labels, cues: Cues) -> list[int]:
    """Section 3 of the paper: each half-syllable is high or low within its phrase's range."""
    accents = []
    for phrase in phrases(breaks, Break.MINOR):
        pitch = cues.contour[phrase.start : phrase.stop]
        # The speaker's median counts as one more syllable, or a lone one would have no range.
        mean = pitch.mean() * len(phrase) / (len(phrase) + 1)
        zone = _DOUBTFUL_ZONE * (max(pitch.max(), mean) - min(pitch.min(), mean))
        before = None
        for index, points in zip(phrase, pitch - mean, strict=True):
            if reading.syllables[index].tone in _TONE_ACCENTS:
                halves = [
                    np.average(half, weights=(2, 2, 1)) for half in (points[:3], points[:1:-1])
                ]
                name = _settle_halves(halves[0], halves[1], zone)
            else:
                name = _settle_neutral(points.mean(), before, zone)
            accents.append(ACCENTS.index(name))
            before = points[3:].mean()
    return accents


def _settle_halves(first: float, second: float, zone: float) -> str:
    """A doubtful half (the paper's M+ or M-) is heard against the other half."""
    levels = []
    for own, other in ((first, second), (second, first)):
        if abs(own) > zone:
            high = own > 0
        elif abs(own - other) > _AUDIBLE_GLIDE:
            high = own > other
        else:
            high = own + other > 0
        levels.append("H" if high else "L")
    return "-".join(levels)


def _settle_neutral(level: float, before: float | None, zone: float) -> str:
    """A doubtful neutral tone is heard against the end of the syllable before it."""
    if abs(level) <= zone and before is not None and abs(level - before) > _AUDIBLE_GLIDE:
        return "H" if level > before else "L"
    return "H" if level > 0 else "L"


def usual_contour(reading: Reading, breaks: Labels) -> Floats:
    """Each tone's shape, riding on a line that falls through the major phrase."""
    tones = [syllable.tone for syllable in reading.syllables]
    contour = _TONE_CONTOURS[tones]
    marks, line = punctuation_after(reading), []
    for phrase in phrases(breaks, Break.MAJOR):
        fall = min(0.4 * (len(phrase) - 1), 1.0 if marks[phrase[-1]] == "?" else 3.0)
        line += [fall * (0.5 - (step + 0.5) / len(phrase)) for step in range(len(phrase))]
        for index in phrase[1:]:
            if tones[index] == NEUTRAL and tones[index - 1] == 3:
                contour[index] = _NEUTRAL_AFTER_THIRD
    return np.asarray(contour + np.array(line)[:, None])


# The paper's section 4.1, with its lengths and distances in steps rather than real-valued.
PAPER_BREAK_TEMPLATES = templates(
    0.1,
    """edge, edge word[-1], edge word, edge word[+1], edge word_tag[-2], edge word_tag[-1],
    edge word_tag, edge word_tag[+1], edge word_tag[+2], edge word_length[-2],
    edge word_length[-1], edge word_length, edge word_length[+1], edge word_length[+2],
    edge sentence_part, punctuation""",
)
_BREAK_TEMPLATES = PAPER_BREAK_TEMPLATES | templates(
    0.1,
    """usual_break, usual_break[-1] usual_break usual_break[+1], place word_length, place word,
    place word_tag word_length, text[-1], text, text[+1], text[+2], edge text, edge text[+1],
    text[-1] text, text text[+1], text[+1] text[+2], edge word word[+1],
    edge word_tag word_tag[+1], edge word_tag[-1] word_tag word_tag[+1],
    edge word_tag word_tag[+1] word_tag[+2], edge word word_tag[+1], edge word_tag word[+1],
    edge word_length word_length[+1], edge word_length[-1] word_length word_length[+1],
    edge word_length word_length[+1] word_length[+2],
    edge word_tag word_length word_tag[+1] word_length[+1],
    edge word word_length[+1], edge word_length word[+1], edge word word_length[-1],
    edge word[+1] word_length[+2], edge word[+2], edge since_clause, edge until_clause,
    edge since_clause until_clause, edge since_clause word_tag, edge until_clause word_tag[+1],
    edge since_clause word_tag[+1], punctuation since_clause, punctuation until_clause[+1],
    edge word_first word_length, edge word_last[+1] word_length[+1], edge word_last[-1] word_length,
    edge text word_tag[+1] word_length[+1], edge word_tag word_length text[+1],
    edge word_tag[+1] word_length[+1] word_tag[+2] word_length[+2]""",
)
# Section 4.2: isolated features, then co-occurrence features, at the paper's best variance.
PAPER_ACCENT_TEMPLATES = templates(
    0.4,
    """sound[-1], sound, sound[+1], onset, rhyme, tone, word_tag[-1], word_tag, word_tag[+1],
    break, sentence_part, phrase_part, place, word_length, word_length[+1], sentence_length,
    word_tag place, break place, sound place, word_tag word_tag[+1], sound[-1] sound,
    sound sound[+1], sound[-1] sound sound[+1]""",
)
_TONE_CONTEXTS = """tone[-1] tone, tone tone[+1], tone break, tone break[-1], tone onset_kind,
    tone[-1] break[-1] tone, tone break tone[+1], tone foot_place, tone phrase_part,
    tone major_part"""
_ACCENT_TEMPLATES = dict.fromkeys(PAPER_ACCENT_TEMPLATES, 0.05) | templates(
    0.2, f"tone, phrase_place, phrase_part, tone[-1] tone tone[+1], {_TONE_CONTEXTS}"
)
# Section 5.5.
PAPER_CONTOUR_TEMPLATES = templates(
    1.0, "onset, rhyme, tone, word_tag, break, sentence_part, accent"
)
_CONTOUR_TEMPLATES = (
    dict.fromkeys(PAPER_CONTOUR_TEMPLATES, 0.06)
    | templates(1.0, "tone, accent")
    | templates(0.15, _TONE_CONTEXTS)
    | templates(0.1, "accent[-1], accent[+1], accent[-1] tone, accent[+1] tone")
    | templates(
        0.06,
        """tone accent, tone[-1] tone tone[+1], tone[-1] onset_kind break[-1], tone[-2] tone[-1],
        since_major, until_major, major_part major_break, major_number, phrase_number,
        phrase_place, mood until_sentence, mood until_sentence tone, text, word, sound,
        accent break, accent break[-1], accent onset_kind, accent since_major, accent until_major,
        accent phrase_number, accent major_number, accent major_part, accent tone[-1],
        accent tone[+1]""",
    )
)

FEATURES = ProsodyFeatures(
    accents=ACCENTS,
    rival_accents=((), *[_TWO_HALVES] * 4, *[_ONE_LEVEL] * 2),
    breaks_inside_words=True,
    least_word_break=Break.NONE,
    question_word=re.compile(".?(什[么麼]|[谁誰哪怎啥几幾]|多[少久]|如何)"),
    usual_breaks=usual_breaks,
    usual_accents=usual_accents,
    usual_contour=usual_contour,
    heard_breaks=heard_breaks,
    heard_accents=heard_accents,
    break_templates=_BREAK_TEMPLATES,
    accent_templates=_ACCENT_TEMPLATES,
    contour_templates=_CONTOUR_TEMPLATES,
    clear_contour=clear_contour,
)
