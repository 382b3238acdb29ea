"""Which units a user's bans fall on."""

from collections.abc import Sequence

import numpy as np

from jogak.storage.arrays import Flags, Seconds
from jogak.storage.voice.bans import Ban
from jogak.tasks.indexing.database import Units

_ROUNDING: Seconds = 0.0006  # times are printed to the millisecond


def banned_units(bans: Sequence[Ban], units: Units, recording_ids: Sequence[str]) -> Flags:
    """Every unit that overlaps a ban. A ban on a recording that the voice lacks falls on none."""
    banned = np.zeros(len(units.phone), np.bool_)
    numbers = {name: number for number, name in enumerate(recording_ids)} if bans else {}
    for ban in bans:
        if (number := numbers.get(ban.recording)) is not None:
            rows = slice(*np.searchsorted(units.utterance, [number, number + 1]))
            slack = min(_ROUNDING, (ban.end - ban.start) / 4)
            start = ban.start + slack if ban.start else -1.0
            banned[rows] |= (units.end[rows] > start) & (units.start[rows] < ban.end - slack)
    return banned
