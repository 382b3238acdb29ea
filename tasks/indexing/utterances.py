"""The utterance table: one row for each recording in a voice."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from jogak.storage.voice.schemas import UTTERANCES
from jogak.tasks.prosody.marks import Prosody
from jogak.tasks.text.reading import Reading

_PROSODY_COLUMNS = {
    "breaks": np.int8,
    "pauses": np.bool_,
    "accents": np.int8,
    "contour": np.float32,
}


def utterance_table(rows: Iterable[tuple[Mapping[str, Any], Reading, Prosody]]) -> pa.Table:
    """From each utterance's plain columns, its reading and its prosody."""
    return pa.Table.from_pylist(
        [
            {
                **facts,
                "reading": reading.to_json(),
                **{name: getattr(prosody, name).tolist() for name in _PROSODY_COLUMNS},
            }
            for facts, reading, prosody in rows
        ],
        UTTERANCES,
    )


def labelled_examples(utterances: pa.Table) -> list[tuple[Reading, Prosody]]:
    """What each utterance says, and the prosody that it was said with."""
    return [
        (
            Reading.from_json(row["reading"]),
            Prosody(**{name: np.array(row[name], kind) for name, kind in _PROSODY_COLUMNS.items()}),
        )
        for row in utterances.to_pylist()
    ]
