"""Putting a rendered sentence's timings and sources in words."""

from collections.abc import Sequence

import numpy as np

from jogak.tasks.joining.join_points import Joins
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.timeline import Timings
from jogak.tasks.speaking.speech import Join, Source, Timing
from jogak.tasks.text.reading import Reading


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
    timings = map(Timing, edges, edges[1:], symbols)
    return tuple(timing for timing, is_phone in zip(timings, spoken, strict=True) if is_phone)


def list_sources(
    symbols: Sequence[str], pieces: Pieces, made: Timings, recording_ids: Sequence[str]
) -> tuple[Source, ...]:
    rows = np.column_stack([pieces.utterance, pieces.first_step // 2, pieces.last_step // 2 + 1])
    return tuple(
        Source(start, end, recording_ids[utterance], cut_in, cut_out, " ".join(symbols[first:stop]))
        for (start, end), (cut_in, cut_out), (utterance, first, stop) in zip(
            made.piece_spans.tolist(), made.source_spans.tolist(), rows.tolist(), strict=True
        )
    )


def list_joins(
    symbols: Sequence[str], pieces: Pieces, joins: Joins, made: Timings
) -> tuple[Join, ...]:
    phones = [symbols[step // 2] for step in pieces.first_step[joins.piece].tolist()]
    times = made.piece_spans[joins.piece, 0].tolist()
    return tuple(map(Join, times, phones, joins.distance.tolist(), joins.label_distance.tolist()))
