"""The utterance table: one row for each recording in a voice."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import Seconds
from jogak.storage.voice.schemas import UTTERANCES
from jogak.storage.voice.snapshots import Snapshot
from jogak.tasks.prosody.marks import Prosody
from jogak.tasks.text.reading import Reading

_PROSODY_COLUMNS = {
    "breaks": np.int8,
    "pauses": np.bool_,
    "accents": np.int8,
    "contour": np.float32,
}


@dataclass(frozen=True)
class UtteranceRow:
    id: str
    text: str
    source: str  # the audio file, from the corpus's folder
    digest: str  # of that file's bytes; it finds the recording in its shards
    seconds: Seconds
    gain: float
    audio_shard: str  # `StoredFile.path`
    frames_shard: str
    reading: Reading  # the alignment's
    prosody: Prosody


def utterance_table(rows: Sequence[UtteranceRow]) -> pa.Table:
    """Tables of several batches may be concatenated."""
    return pa.Table.from_pylist(
        [
            {
                **vars(row),
                "reading": row.reading.to_json(),
                **{name: getattr(row.prosody, name).tolist() for name in _PROSODY_COLUMNS},
            }
            for row in rows
        ],
        UTTERANCES,
    )


def labelled_examples(snapshot: Snapshot) -> list[tuple[Reading, Prosody]]:
    """What each recording of a voice says, and the prosody that it was said with."""
    return [
        (
            Reading.from_json(row["reading"]),
            Prosody(**{name: np.array(row[name], kind) for name, kind in _PROSODY_COLUMNS.items()}),
        )
        for row in snapshot.table("utterances").to_pylist()
    ]
