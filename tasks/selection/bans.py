"""Which units a user's bans fall on."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from jogak.storage.arrays import Flags, Seconds
from jogak.storage.voice.bans import Ban
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.recordings import Recordings

_ROUNDING: Seconds = 0.0006  # times are printed to the millisecond


def banned_units(bans: Sequence[Ban], database: UnitDatabase, recordings: Recordings) -> Flags:
    """Every unit that overlaps a ban. A ban on a recording that the voice lacks falls on none."""
    banned, table = np.zeros(database.size, np.bool_), database.units.table
    by_recording = defaultdict(list)
    for ban in bans:
        by_recording[ban.recording].append(ban)
    for number, name in enumerate(recordings.column("recording")):
        for ban in by_recording.get(name, ()):
            shard = int(table.first_utterances.searchsorted(number, "right")) - 1
            units, own = database.units[shard], number - table.first_utterances[shard]
            rows, offset = (
                slice(*units.utterance.searchsorted([own, own + 1])),
                recordings.origin(number)[1],
            )
            slack = min(_ROUNDING, (ban.end - ban.start) / 4)
            start, end = ban.start + slack if ban.start else -1.0, ban.end - slack
            overlaps = (units.end[rows] + offset > start) & (units.start[rows] + offset < end)
            banned[table.firsts[shard] :][rows] |= overlaps
    return banned
