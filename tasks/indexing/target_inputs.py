"""What the target network reads and what it predicts.

A stored network depends on this exact layout: a different one needs a model of another name.
"""

from collections.abc import Mapping

import numpy as np

from jogak.storage.arrays import Array, Floats, Integers
from jogak.storage.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.indexing.context import NO_PHONE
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


def measure(units: Mapping[str, Array]) -> Floats:
    """The outputs that recorded units have, from their MEASURED columns."""
    times = np.column_stack([units["start"], units["middle"], units["end"]])
    log_durations = np.log(np.diff(times).clip(0.005, 0.6))
    spectrum = units["cepstra"].reshape(len(times), -1)
    return np.hstack([spectrum, units["pitch"], units["voiced"], log_durations], dtype=np.float32)


def encode(context: Mapping[str, Integers], vectors: Floats) -> Floats:
    """One row of inputs for each phone: its neighbours' articulation and its prosodic place."""
    phone = context["phone"]
    rows = np.arange(len(phone))

    def shifted(values: Integers, offset: int) -> Integers:
        return values.take(rows + offset, mode="clip")

    before, after = (
        np.where(context[name] == NO_PHONE, PAUSE_ID, context[name])
        for name in ("previous_phone", "next_phone")
    )
    categories = [(before, len(vectors)), (phone, len(vectors)), (after, len(vectors))]
    categories += [(context[name], count) for name, count in _CATEGORIES.items()]
    categories += [
        (shifted(context[name], offset), _CATEGORIES[name])
        for offset, name in _NEIGHBOUR_CATEGORIES
    ]
    counts = np.array([count for _, count in categories])
    chosen = np.minimum(np.array([values for values, _ in categories]).T, counts - 1)
    one_hot = np.zeros((len(phone), counts.sum()), np.float32)
    one_hot[rows[:, None], chosen + (counts.cumsum() - counts)] = 0.5
    nearness = 1 / (1 + np.array([context["from_pause"], context["to_pause"]]).T / 4)
    final_endings = (context["ending"][:, None] == np.arange(5)) / (
        1.0 + context["to_pause"][:, None]
    ) ** 2
    return np.concatenate(
        [
            0.4 * vectors[shifted(before, -1), 1],
            vectors[before, 1],
            vectors[phone, 0],
            vectors[phone, 1],
            vectors[after, 0],
            0.4 * vectors[shifted(after, 1), 0],
            one_hot,
            nearness,
            final_endings,
            np.column_stack([context[n] == NO_PHONE for n in ("previous_phone", "next_phone")]),
        ],
        axis=1,
        dtype=np.float32,
    )
