"""What the target network reads and what it predicts.

A stored network depends on this exact layout: a different one needs a model of another name.
"""

from collections.abc import Mapping

import numpy as np

from jogak.storage.arrays import Array, Floats, Integers
from jogak.storage.voice.schemas import CONTEXT_COLUMNS, TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.kernels.compiling import kernel
from jogak.tasks.text.phones import PAUSE_ID

SPECTRUM = slice(0, TRACK_POINTS * UNIT_CEPSTRA)
PITCH = slice(SPECTRUM.stop, SPECTRUM.stop + TRACK_POINTS)
VOICED = slice(PITCH.stop, PITCH.stop + TRACK_POINTS)
LOG_DURATIONS = slice(VOICED.stop, VOICED.stop + 2)  # of the two halves, in seconds
MEASURED = ("start", "middle", "end", "cepstra", "pitch", "voiced")

_CATEGORIES = {
    "role": 4,
    "tone": 6,
    "accent": 8,
    "break_before": 5,
    "break_after": 5,
    "boundary_after": 6,
    "ending": 5,
    "from_phrase_start": 4,
    "to_phrase_end": 3,
    "from_pause": 3,
    "to_pause": 4,
}
_NEIGHBOUR_CATEGORIES = ((-1, "boundary_after"), (-1, "tone"), (-2, "tone"), (2, "tone"))
# For each category: how many rows away it is read, its column, and its number of values.
_ONE_HOT = np.array(
    [
        (offset, CONTEXT_COLUMNS.index(name), _CATEGORIES[name])
        for offset, name in (*((0, name) for name in _CATEGORIES), *_NEIGHBOUR_CATEGORIES)
    ]
)
_ENDINGS = _CATEGORIES["ending"]
_OTHER_INPUTS = int(_ONE_HOT[:, 2].sum()) + 2 + _ENDINGS + 2
_PHONE, _PREVIOUS, _NEXT, _ENDING, _FROM_PAUSE, _TO_PAUSE = map(
    CONTEXT_COLUMNS.index,
    ("phone", "previous_phone", "next_phone", "ending", "from_pause", "to_pause"),
)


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
    columns = np.array([context[name] for name in CONTEXT_COLUMNS], np.uint8)
    inputs = np.zeros((columns.shape[1], input_count(vectors)), np.float32)
    _encode(columns, np.array(vectors, np.float32), inputs)
    return inputs


@kernel
def _encode(columns: Integers, vectors: Floats, inputs: Floats) -> None:
    (phones, _, features), last = vectors.shape, len(inputs) - 1
    for row in range(len(inputs)):
        own, start = inputs[row], 0
        # The end of each phone up to this one, and the start of each from it on.
        for offset, column, edge in (
            (-1, _PREVIOUS, 1), (0, _PREVIOUS, 1), (0, _PHONE, 0),
            (0, _PHONE, 1), (0, _NEXT, 0), (1, _NEXT, 0),
        ):  # fmt: skip
            phone = columns[column, min(max(row + offset, 0), last)]
            vector = vectors[phone if phone < phones else PAUSE_ID, edge]
            for feature in range(features):
                own[start + feature] = np.float32(0.4 if offset else 1) * vector[feature]
            start += features
        for column in (_PREVIOUS, _PHONE, _NEXT):
            phone = columns[column, row]
            own[start + (phone if phone < phones else PAUSE_ID)] = 0.5
            start += phones
        for category in range(len(_ONE_HOT)):
            offset, count = _ONE_HOT[category, 0], _ONE_HOT[category, 2]
            value = columns[_ONE_HOT[category, 1], min(max(row + offset, 0), last)]
            own[start + min(value, count - 1)] = 0.5
            start += count
        ending, to_pause = columns[_ENDING, row], columns[_TO_PAUSE, row]
        own[start], own[start + 1] = 4 / (4 + columns[_FROM_PAUSE, row]), 4 / (4 + to_pause)
        if ending < _ENDINGS:
            own[start + 2 + ending] = 1 / (1.0 + to_pause) ** 2
        own[-2], own[-1] = columns[_PREVIOUS, row] == NO_PHONE, columns[_NEXT, row] == NO_PHONE
