"""Putting a rendered sentence's timings and sources in words."""

from collections.abc import Iterable, Sequence
from itertools import compress, repeat
from typing import Any, TypeVar

from jogak.tasks.indexing.recordings import Recordings
from jogak.tasks.joining.join_points import Joins
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.timeline import Timings
from jogak.tasks.speaking.speech import Join, Source, Timing
from jogak.tasks.text.reading import Reading

_Record = TypeVar("_Record", Timing, Source, Join)


def time_words(reading: Reading, phones: Sequence[Timing]) -> tuple[Timing, ...]:
    words, first = [], 0
    for word in reading.words:
        stop = first + sum(len(syllable.phones) for syllable in word.syllables)
        words.append(Timing(phones[first].start, phones[stop - 1].end, word.text))
        first = stop
    return tuple(words)


def time_phones(
    symbols: Sequence[str], spoken: Sequence[bool], made: Timings
) -> tuple[Timing, ...]:
    edges = made.phone_edges.tolist()
    return _records(Timing, compress(zip(edges, edges[1:], symbols, strict=False), spoken))


def list_sources(
    symbols: Sequence[str], pieces: Pieces, made: Timings, recordings: Recordings
) -> tuple[Source, ...]:
    names, offsets = zip(*map(recordings.origin, pieces.utterance.tolist()), strict=True)
    steps = zip(pieces.first_step.tolist(), pieces.last_step.tolist(), strict=True)
    phones = [" ".join(symbols[first // 2 : last // 2 + 1]) for first, last in steps]
    spans, cuts = made.piece_spans.T.tolist(), (made.source_spans.T + offsets).tolist()
    return _records(Source, zip(*spans, names, *cuts, phones, strict=True))


def list_joins(
    symbols: Sequence[str], pieces: Pieces, joins: Joins, made: Timings
) -> tuple[Join, ...]:
    phones = [symbols[step // 2] for step in pieces.first_step[joins.piece].tolist()]
    times = made.piece_spans[joins.piece, 0].tolist()
    distances = joins.distance.tolist(), joins.label_distance.tolist()
    return _records(Join, zip(times, phones, *distances, strict=True))


def _records(kind: type[_Record], rows: Iterable[tuple[Any, ...]]) -> tuple[_Record, ...]:
    """Without a call to the named tuple's constructor, which is written in Python."""
    return tuple(map(tuple.__new__, repeat(kind), rows))
