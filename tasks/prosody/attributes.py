"""The attributes that feature templates are made of.

Voices name these in their templates, so an attribute keeps its meaning for good: add, never alter.
"""

from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache

from jogak.tasks.prosody.features import Attributes, code
from jogak.tasks.text.language import Language
from jogak.tasks.text.phones import PhoneTable
from jogak.tasks.text.prosody_features import (
    Labels,
    moods,
    phrases,
    punctuation_after,
    word_spans,
)
from jogak.tasks.text.reading import Break, Reading

_COUNT_EDGES = (0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 17, 23)
_PUNCTUATION_BREAKS = {"": 0, ",": int(Break.MAJOR)} | dict.fromkeys(".?!", int(Break.SENTENCE))


def punctuation_breaks(reading: Reading) -> list[int]:
    """The breaks that punctuation and the end of the text make."""
    marks = punctuation_after(reading)[:-1]
    return [_PUNCTUATION_BREAKS[mark] for mark in marks] + [_PUNCTUATION_BREAKS["."]]


def text_attributes(reading: Reading, language: Language) -> Attributes:
    """What is known before any prediction. The reading has at least one syllable."""
    words, syllables, spans = reading.words, reading.syllables, word_spans(reading)
    punctuated = punctuation_breaks(reading)
    sounds = [_sounds(syllable.phones, language.phones) for syllable in syllables]
    onsets, onset_kinds, rhymes, coda_kinds = map(list, zip(*sounds, strict=True))
    clauses = phrases(punctuated, Break.MAJOR)
    sentences = phrases(punctuated, Break.SENTENCE)
    values = {
        "text": [code(syllable.text) for syllable in syllables],
        "sound": [code(syllable.pronounced) for syllable in syllables],
        "tone": [syllable.tone for syllable in syllables],
        "tag": [code(syllable.tag) for syllable in syllables],
        "onset": onsets,
        "onset_kind": onset_kinds,
        "rhyme": rhymes,
        "coda_kind": coda_kinds,
        "punctuation": [code(mark) for mark in punctuation_after(reading)],
        "mood": [code(mood) for mood in moods(reading, language.prosody.question_word)],
        "usual_break": list(map(max, language.prosody.usual_breaks(reading), punctuated)),
        "recorded": [0] * len(syllables),  # 1 only in training, for a corpus's own sentences
        "place": _along(spans, _place),
        "edge": _along(spans, _is_last),
        "since_clause": _along(clauses, _since),
        "until_clause": _along(clauses, _until),
        "clause_part": _along(clauses, _FIFTH),
        "sentence_part": _along(sentences, _TENTH),
        "sentence_length": _along(sentences, _length),
        "until_sentence": _along(sentences, _ending),
        "word": [code(word.text) for word in words],
        "word_tag": [code(word.tag) for word in words],
        "word_class": [code(word.tag[:1]) for word in words],
        "word_length": [min(len(span), 5) for span in spans],
        "word_first": [code(word.syllables[0].text) for word in words],
        "word_last": [code(word.syllables[-1].text) for word in words],
        "word_last_tag": [code(word.syllables[-1].tag) for word in words],
        "word_first_tag": [code(word.syllables[0].tag) for word in words],
        "word_onset_kind": [onset_kinds[span[0]] for span in spans],
        "word_punctuation": [code(word.punctuation) for word in words],
    }
    return Attributes(values, [number for number, span in enumerate(spans) for _ in span])


def with_breaks(attributes: Attributes, breaks: Labels) -> Attributes:
    """Adds each syllable's place in its foot (prosodic word), its phrase and its major phrase."""
    feet, minor, major = (phrases(breaks, level) for level in (1, 2, 3))
    onset_kinds = attributes.values["onset_kind"]
    phrase_numbers, major_numbers = _numbers(minor, breaks, 3), _numbers(major, breaks, 4)
    return attributes.adding(
        {
            "break": list(breaks),
            "boundary": [
                mood if strength == Break.SENTENCE else strength
                for strength, mood in zip(breaks, attributes.values["mood"], strict=True)
            ],
            "foot_place": _along(feet, _place),
            "phrase_place": _along(minor, _place),
            "phrase_part": _along(minor, _QUARTER),
            "phrase_onset_kind": [onset_kinds[span[0]] for span in minor for _ in span],
            "phrase_break": [breaks[span[-1]] for span in minor for _ in span],
            "phrase_number": phrase_numbers,
            "since_major": _along(major, _since),
            "until_major": _along(major, _until),
            "major_part": _along(major, _FIFTH),
            "major_break": [breaks[span[-1]] for span in major for _ in span],
            "major_number": major_numbers,
        }
    )


def with_accents(attributes: Attributes, accents: Labels) -> Attributes:
    return attributes.adding({"accent": list(accents)})


@lru_cache(maxsize=1 << 13)
def _sounds(symbols: tuple[str, ...], phones: PhoneTable) -> tuple[int, int, int, int]:
    """A syllable's onset, the onset's effect on pitch, its rhyme, and how it closes."""
    first, last = phones[symbols[0]], phones[symbols[-1]]
    has_onset = not (first.is_vowel or first.coda or first.manner == "glide")
    if not has_onset:
        kind = "none"
    elif not first.is_obstruent:
        kind = "sonorant"
    elif first.manner == "fricative" or first.phonation in ("tense", "aspirated"):
        kind = "voiced" if first.voiced and first.place != "glottal" else "strong"
    else:
        kind = "voiced" if first.voiced else "plain"
    closing = "open" if last.is_vowel and not last.ending else "sonorant"
    onset, rhyme = "".join(symbols[:has_onset]), " ".join(symbols[has_onset:])
    return code(onset), code(kind), code(rhyme), code(closing if last.voiced else "voiceless")


def _along(spans: list[range], measure: Callable[[int, int], int]) -> list[int]:
    """A measure of each syllable's place in its span."""
    values: list[int] = []
    for span in spans:
        values += _measured(len(span), measure)
    return values


@lru_cache(maxsize=1024)
def _measured(length: int, measure: Callable[[int, int], int]) -> tuple[int, ...]:
    return tuple(measure(before, length - 1 - before) for before in range(length))


def _since(before: int, after: int) -> int:
    return bisect_left(_COUNT_EDGES, before)


def _until(before: int, after: int) -> int:
    return bisect_left(_COUNT_EDGES, after)


def _length(before: int, after: int) -> int:
    return bisect_left(_COUNT_EDGES, (before + after + 1) // 3)


def _ending(before: int, after: int) -> int:
    return min(after, 4)


def _place(before: int, after: int) -> int:
    return 3 * min(before, 3) + min(after, 2)


def _is_last(before: int, after: int) -> int:
    return int(not after)


def _in_parts(parts: int) -> Callable[[int, int], int]:
    """The paper's distance normalised by length, in steps."""
    return lambda before, after: parts * before // (before + after + 1)


_QUARTER, _FIFTH, _TENTH = map(_in_parts, (4, 5, 10))


def _numbers(spans: list[range], breaks: Labels, reset: int) -> list[int]:
    """How many spans (up to 3) have passed since a break of the level `reset`."""
    numbers, number = [], 0
    for span in spans:
        numbers += [number] * len(span)
        number = 0 if breaks[span[-1]] >= reset else min(number + 1, 3)
    return numbers
