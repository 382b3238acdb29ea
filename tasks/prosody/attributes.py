"""The attributes that feature templates are made of.

Voices name these in their templates, so an attribute keeps its meaning for good: add, never alter.
"""

from bisect import bisect_left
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
_COUNT_BINS = [bisect_left(_COUNT_EDGES, count) for count in range(_COUNT_EDGES[-1] + 2)]
_PUNCTUATION_BREAKS = {"": Break.NONE, ",": Break.MAJOR}


def punctuation_breaks(reading: Reading) -> list[int]:
    """The breaks that punctuation and the end of the text make."""
    marks = punctuation_after(reading)[:-1]
    return [*(_PUNCTUATION_BREAKS.get(mark, Break.SENTENCE) for mark in marks), Break.SENTENCE]


def text_attributes(reading: Reading, language: Language) -> Attributes:
    """What is known before any prediction. The reading has at least one syllable."""
    words, syllables, spans = reading.words, reading.syllables, word_spans(reading)
    punctuated = punctuation_breaks(reading)
    sounds = [_sounds(syllable.phones, language.phones) for syllable in syllables]
    onsets, onset_kinds, rhymes, coda_kinds = map(list, zip(*sounds, strict=True))
    clauses = list(phrases(punctuated, Break.MAJOR))
    sentences = list(phrases(punctuated, Break.SENTENCE))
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
        "place": _places(spans),
        "edge": [int(index == span[-1]) for span in spans for index in span],
        "since_clause": _since(clauses),
        "until_clause": _until(clauses),
        "clause_part": _parts(clauses, 5),
        "sentence_part": _parts(sentences, 10),
        "sentence_length": [_bin(len(span) // 3) for span in sentences for _ in span],
        "until_sentence": [min(span[-1] - index, 4) for span in sentences for index in span],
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
    feet, minor, major = (list(phrases(breaks, level)) for level in (1, 2, 3))
    onset_kinds = attributes.values["onset_kind"]
    phrase_numbers, major_numbers = _numbers(minor, breaks, 3), _numbers(major, breaks, 4)
    return attributes.adding(
        {
            "break": list(breaks),
            "foot_place": _places(feet),
            "phrase_place": _places(minor),
            "phrase_part": _parts(minor, 4),
            "phrase_onset_kind": [onset_kinds[span[0]] for span in minor for _ in span],
            "phrase_break": [breaks[span[-1]] for span in minor for _ in span],
            "phrase_number": phrase_numbers,
            "since_major": _since(major),
            "until_major": _until(major),
            "major_part": _parts(major, 5),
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


def _bin(count: int) -> int:
    return _COUNT_BINS[count if count < len(_COUNT_BINS) else -1]


def _since(spans: list[range]) -> list[int]:
    return [_bin(index) for span in spans for index in range(len(span))]


def _until(spans: list[range]) -> list[int]:
    return [_bin(index) for span in spans for index in reversed(range(len(span)))]


def _parts(spans: list[range], parts: int) -> list[int]:
    """The paper's distance normalised by length, in steps."""
    return [parts * index // len(span) for span in spans for index in range(len(span))]


def _places(spans: list[range]) -> list[int]:
    return [place for span in spans for place in _places_in(len(span))]


@lru_cache(maxsize=64)
def _places_in(length: int) -> tuple[int, ...]:
    """Syllables before (up to 3) and after (up to 2), as one number."""
    return tuple(3 * min(index, 3) + min(length - 1 - index, 2) for index in range(length))


def _numbers(spans: list[range], breaks: Labels, reset: int) -> list[int]:
    """How many spans (up to 3) have passed since a break of the level `reset`."""
    numbers, number = [], 0
    for span in spans:
        numbers += [number] * len(span)
        number = 0 if breaks[span[-1]] >= reset else min(number + 1, 3)
    return numbers
