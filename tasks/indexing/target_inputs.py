"""What the target network reads and what it predicts.

A stored network depends on this exact layout: a different one needs a model of another name.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Array, Floats, Integers
from jogak.storage.voice.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.kernels.compiling import kernel
from jogak.tasks.text.phones import PAUSE_ID

SPECTRUM = slice(0, TRACK_POINTS * UNIT_CEPSTRA)
PITCH = slice(SPECTRUM.stop, SPECTRUM.stop + TRACK_POINTS)
VOICED = slice(PITCH.stop, PITCH.stop + TRACK_POINTS)
LOG_DURATIONS = slice(VOICED.stop, VOICED.stop + 2)  # of the two halves, in seconds
MEASURED = ("start", "middle", "end", "cepstra", "pitch", "voiced")

# How many values of each column the network tells apart. Greater ones count as the last.
_CATEGORIES = {
    "role": 4, "tone": 6, "accent": 8, "break_before": 5, "break_after": 5, "boundary_after": 6,
    "ending": 5, "from_phrase_start": 4, "to_phrase_end": 3, "from_pause": 3, "to_pause": 4,
}  # fmt: skip
# It reads them all for the phone itself, and these so many rows away.
_NEARBY = (("boundary_after", -1), ("tone", -1), ("tone", -2), ("tone", 2))
_READ = [*((name, 0) for name in _CATEGORIES), *_NEARBY]
_ROWS_AWAY = np.array([away for _, away in _READ])
_VALUES = np.array([_CATEGORIES[name] for name, _ in _READ])
_ENDINGS = _CATEGORIES["ending"]
_OTHER_INPUTS = int(_VALUES.sum()) + 2 + _ENDINGS + 2


class _Columns(NamedTuple):
    previous_phone: Integers
    phone: Integers
    next_phone: Integers
    ending: Integers
    from_pause: Integers
    to_pause: Integers


def measure(units: Mapping[str, Array]) -> Floats:
    """The outputs that recorded units have, from their MEASURED columns."""
    times = np.column_stack([units["start"], units["middle"], units["end"]])
    log_durations = np.log(np.diff(times).clip(0.005, 0.6))
    spectrum = units["cepstra"].reshape(len(times), -1)
    return np.hstack([spectrum, units["pitch"], units["voiced"], log_durations], dtype=np.float32)


def input_count(vectors: Floats) -> int:
    phones, _, features = vectors.shape
    return int(6 * features + 3 * phones + _OTHER_INPUTS)


def encode(context: Mapping[str, Integers], vectors: Floats) -> Floats:
    """One row of inputs for each phone: its neighbours' articulation and its prosodic place."""
    # Copies, since numba would compile again for read-only arrays.
    columns = _Columns(**{name: context[name].copy() for name in _Columns._fields})
    categories = np.array([context[name] for name, _ in _READ], np.uint8)
    inputs = np.zeros((len(columns.phone), input_count(vectors)), np.float32)
    _encode(columns, categories, np.array(vectors, np.float32), inputs)
    return inputs


@kernel
def _encode(columns: _Columns, categories: Integers, vectors: Floats, inputs: Floats) -> None:
    (phones, _, features), last = vectors.shape, len(inputs) - 1
    previous, following = columns.previous_phone, columns.next_phone
    for row in range(len(inputs)):
        own, start = inputs[row], 0
        # The end of each phone up to this one, and the start of each from it on.
        for phone, edge, weight in (
            (previous[max(row - 1, 0)], 1, 0.4), (previous[row], 1, 1.0),
            (columns.phone[row], 0, 1.0), (columns.phone[row], 1, 1.0),
            (following[row], 0, 1.0), (following[min(row + 1, last)], 0, 0.4),
        ):  # fmt: skip
            vector = vectors[phone if phone < phones else PAUSE_ID, edge]
            for feature in range(features):
                own[start + feature] = np.float32(weight) * vector[feature]
            start += features
        for phone in (previous[row], columns.phone[row], following[row]):
            own[start + (phone if phone < phones else PAUSE_ID)] = 0.5
            start += phones
        for category, count in enumerate(_VALUES):
            value = categories[category, min(max(row + _ROWS_AWAY[category], 0), last)]
            own[start + min(value, count - 1)] = 0.5
            start += count
        ending, to_pause = columns.ending[row], columns.to_pause[row]
        own[start], own[start + 1] = 4 / (4 + columns.from_pause[row]), 4 / (4 + to_pause)
        if ending < _ENDINGS:
            own[start + 2 + ending] = 1 / (1.0 + to_pause) ** 2
        own[-2], own[-1] = previous[row] == NO_PHONE, following[row] == NO_PHONE
