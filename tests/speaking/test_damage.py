"""A voice whose files open, but whose contents make no sense, says so and does not speak."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from jogak import InputError, Voice
from jogak.storage.arrays import to_column
from jogak.storage.voice.bans import Ban, write_bans
from jogak.storage.voice.snapshots import Snapshot, open_snapshot
from jogak.tasks.indexing.recordings import Recordings

VOICE = Path(__file__).parents[1] / "voices/format-2"
TEXT = "사과가 참 좋네요."


@pytest.fixture
def damage(monkeypatch):
    """Changes one array of a model as it is read. A change to None removes it."""

    def apply(model, array, change):
        read = Snapshot.model

        def damaged(snapshot, name):
            arrays = read(snapshot, name)
            if name == model:
                arrays[array] = change(arrays[array])
                return {key: values for key, values in arrays.items() if values is not None}
            return arrays

        monkeypatch.setattr(Snapshot, "model", damaged)

    return apply


@pytest.mark.parametrize(
    ("array", "change"),
    [
        ("phone_vectors", lambda values: None),
        ("phone_vectors", lambda values: values[:-1]),
        ("phone_vectors", np.ravel),
        ("weights_0", lambda values: values[1:]),
        ("weights_1", lambda values: values * np.nan),
        ("weights_2", lambda values: None),
        ("biases_1", lambda values: None),
        ("biases_2", lambda values: values.astype(str)),
    ],
)
def test_a_damaged_target_network(damage, array, change):
    damage("targets", array, change)
    with pytest.raises(InputError, match=r"target network is damaged. Build the voice again"):
        Voice.load(VOICE)


@pytest.mark.parametrize(
    ("array", "change"),
    [
        ("break_weights", lambda values: values[:-1]),
        ("contour_weights", np.ravel),
        ("contour_keys", lambda values: values[1:]),
    ],
)
def test_a_damaged_prosody_model(damage, array, change):
    damage("prosody", array, change)
    with pytest.raises(InputError, match=r"prosody model is damaged. Build the voice again"):
        Voice.load(VOICE).say(TEXT)


def test_an_index_that_leads_to_no_usable_unit(monkeypatch):
    read = Snapshot.read_shard

    def damaged(snapshot, name, number, schema):
        table, column = read(snapshot, name, number, schema), "first_half_unit"
        if name != "index":
            return table
        rows = to_column(np.zeros(len(table), np.int32))  # nothing leads into the very first pause
        return table.set_column(table.column_names.index(column), column, rows)

    monkeypatch.setattr(Snapshot, "read_shard", damaged)
    voice = Voice.load(VOICE)
    with pytest.raises(InputError, match=r"index-.* is damaged.*does not match the units"):
        voice.say(TEXT)


def test_bans_that_leave_no_unit(tmp_path):
    voice = str(shutil.copytree(VOICE, tmp_path / "voice"))
    names = Recordings(open_snapshot(voice)).ids
    write_bans(voice, [Ban(name, 0, 60) for name in names])
    with pytest.raises(InputError, match="bans leave the voice nothing to speak with"):
        Voice.load(voice)
