"""An alignment from a TextGrid that somebody has corrected, which overrides the aligner."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np

from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.textgrids import Interval, TextGrid, read_textgrid
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation.alignment import Alignment, AnalysedUtterance
from jogak.tasks.segmentation.confidence import signal_confidence
from jogak.tasks.segmentation.cues import Cues
from jogak.tasks.segmentation.phone_string import PhoneString, Spans
from jogak.tasks.segmentation.pronunciations import Offer
from jogak.tasks.text.language import Language
from jogak.tasks.text.phones import PAUSE, PhoneTable
from jogak.tasks.text.reading import Reading

# What Jogak, the Montreal Forced Aligner, HTS and the Baker corpus call a pause, besides a blank.
PAUSE_LABELS = frozenset({PAUSE.symbol, "sil", "sp", "sp1", "pau", "<sil>", "<eps>"})

_LENGTH_TOLERANCE = 0.05
_SHORTEST = 2 * HOP
_LEAST_AGREEMENT = 0.5
_AGAIN = "`jogak align` writes a TextGrid to start from."


def from_textgrid(
    utterance: AnalysedUtterance, location: Location, language: Language
) -> Alignment:
    """The `phones` tier gives the times and the phones. The transcript still gives the words."""
    grid = read_textgrid(location)
    intervals = spoken_phones(grid, location)
    _check(intervals, grid, utterance, location, language)
    reading = utterance.reading
    labels = tuple(interval.label for interval in intervals)
    if labels != reading.phones and (offer := Offer(utterance, language.phones)):
        reading = offer.nearest(labels)
    if labels != reading.phones:
        reading = _corrected(reading, intervals, grid, location, language.phones)
    starts = np.array([interval.start for interval in intervals])
    ends = np.minimum([interval.end for interval in intervals], utterance.features.seconds)
    # A sliver of blank between two phones is a slip of the mouse, not a pause.
    starts[1:] = np.where(starts[1:] - ends[:-1] < _SHORTEST, ends[:-1], starts[1:])
    spans = Spans(
        *(
            np.rint(times / HOP).astype(np.int64).clip(0, len(utterance.f0))
            for times in (starts, ends)
        )
    )
    sureness = signal_confidence(PhoneString.of(reading, language.phones), spans, Cues(utterance))
    return Alignment(reading, starts, ends, sureness, {})


def spoken_phones(grid: TextGrid, location: Location) -> list[Interval]:
    """The intervals of the `phones` tier, without the pauses."""
    if "phones" not in grid.tiers:
        found = ", ".join(grid.tiers) or "none"
        raise InputError(
            f"{location} has no interval tier named 'phones' (it has: {found}). "
            f"Rename the tier that holds the phones. {_AGAIN}"
        )
    intervals = [i for i in grid.tiers["phones"] if i.label.lower() not in PAUSE_LABELS]
    if not intervals:
        raise InputError(f"{location}: the tier 'phones' has no labels. {_AGAIN}")
    return intervals


def _check(
    intervals: Sequence[Interval],
    grid: TextGrid,
    utterance: AnalysedUtterance,
    location: Location,
    language: Language,
) -> None:
    seconds = utterance.features.seconds
    if abs(grid.seconds - seconds) > _LENGTH_TOLERANCE or intervals[-1].start + HOP >= seconds:
        raise InputError(
            f"{location} covers {grid.seconds:.2f} s, but its recording lasts {seconds:.2f} s. "
            f"It belongs to another recording, or the audio was edited afterwards. {_AGAIN}"
        )
    unknown = [interval for interval in intervals if interval.label not in language.phones.ids]
    if unknown:
        places = ", ".join(f"'{i.label}' at {i.start:.2f} s" for i in unknown[:5])
        symbols = " ".join(phone.symbol for phone in language.phones if phone != PAUSE)
        raise InputError(
            f"{location} has labels that are not {language.name} phones: {places}. "
            f"Leave pauses blank, and label each phone with one of: {symbols}"
        )
    for start, end, label in intervals:
        if end - start < _SHORTEST - 1e-6:
            raise InputError(
                f"{location}: '{label}' at {start:.3f} s lasts {1000 * (end - start):.0f} ms. "
                f"Give it at least {1000 * _SHORTEST:.0f} ms, or delete it."
            )


def _corrected(
    reading: Reading,
    intervals: Sequence[Interval],
    grid: TextGrid,
    location: Location,
    phones: PhoneTable,
) -> Reading:
    """The reading with the TextGrid's phones in its syllables. One left without any is dropped."""
    labels = [interval.label for interval in intervals]
    matcher = SequenceMatcher(None, reading.phones, labels, autojunk=False)
    if matcher.ratio() < _LEAST_AGREEMENT and len(labels) > 4:
        raise InputError(
            f"{location}: most of its phones differ from the transcript's "
            f"({' '.join(reading.phones[:12])} ...). Correct the transcript or remove this file."
        )
    owners = _owners(reading, intervals, matcher, grid.tiers.get("syllables", []), phones)
    groups: list[list[str]] = [[] for _ in reading.syllables]
    for interval, owner in zip(intervals, owners, strict=True):
        groups[owner].append(interval.label)
    remaining, words = iter(groups), []
    for word in reading.words:
        syllables = [
            replace(syllable, phones=part)
            for syllable in word.syllables
            for part in _one_vowel_each(next(remaining), phones)
        ]
        if syllables:
            words.append(replace(word, syllables=tuple(syllables)))
    return replace(reading, words=tuple(words))


def _owners(
    reading: Reading,
    intervals: Sequence[Interval],
    matcher: "SequenceMatcher[str]",
    tier: Sequence[Interval],
    phones: PhoneTable,
) -> list[int]:
    """The number of the syllable that each of the TextGrid's phones belongs to."""
    original = PhoneString.of(reading, phones).syllables.tolist()
    owners: list[int] = []
    for _, first, stop, new_first, new_stop in matcher.get_opcodes():
        if stop - first == new_stop - new_first:
            owners += original[first:stop]
            continue
        for number in range(new_first, new_stop):
            low = owners[-1] if owners else 0
            high = original[min(stop, len(original) - 1)]
            phone, (start, end, _) = phones[intervals[number].label], intervals[number]
            if len(tier) == len(reading.syllables):
                overlaps = [min(end, s.end) - max(start, s.start) for s in tier[low : high + 1]]
                owners.append(low + int(np.argmax(overlaps)))
            elif phone.coda:
                owners.append(low)
            else:
                # An onset opens the next syllable once the last one has its vowel.
                earlier = (i for i, owner in zip(intervals, owners, strict=False) if owner == low)
                filled = any(phones[interval.label].is_vowel for interval in earlier)
                owners.append(min(low + filled, high))
    return owners


def _one_vowel_each(symbols: list[str], phones: PhoneTable) -> list[tuple[str, ...]]:
    """A syllable that was given a second vowel becomes two."""
    parts: list[list[str]] = []
    for number, symbol in enumerate(symbols):
        full = parts and any(phones[earlier].is_vowel for earlier in parts[-1])
        opens = not phones[symbol].coda and any(phones[s].is_vowel for s in symbols[number:])
        if not parts or (full and opens):
            parts.append([])
        parts[-1].append(symbol)
    return [tuple(part) for part in parts]
