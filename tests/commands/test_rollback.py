import shutil

import pytest
from typer.testing import CliRunner

from jogak import InputError
from jogak.cli import make_app
from jogak.storage.voice.snapshots import open_snapshot, read_pointer


@pytest.fixture
def voice(grown_voice, tmp_path):
    return str(shutil.copytree(grown_voice, tmp_path / "voice"))


def rollback(*arguments):
    return CliRunner().invoke(make_app(), ["rollback", *arguments], catch_exceptions=False)


def test_back_step_by_step_and_forward_by_name(voice):
    first, second, third = (entry.snapshot for entry in read_pointer(voice).history)
    for expected in (second, first):
        assert f"now at snapshot {expected}" in rollback(voice).stdout
        assert open_snapshot(voice).id == expected
    with pytest.raises(InputError, match="no snapshot earlier"):
        rollback(voice)
    rollback(voice, "--to", third)
    assert open_snapshot(voice).id == third


def test_never_to_a_damaged_or_unknown_snapshot(voice):
    _, second, third = (entry.snapshot for entry in read_pointer(voice).history)
    units = open_snapshot(voice, second).manifest.files_of("units")[0].path
    with open(f"{voice}/{units}", "r+b") as file:
        file.write(b"damage")
    with pytest.raises(InputError, match=f"{units} is damaged"):
        rollback(voice)
    with pytest.raises(InputError, match=f"no snapshot 'abc'. It has .*{third}"):
        rollback(voice, "--to", "abc")
    assert open_snapshot(voice).id == third


def test_a_damaged_pointer_is_mended_by_naming_a_snapshot(voice):
    current = read_pointer(voice).current
    with open(f"{voice}/current.json", "r+b") as file:
        file.truncate(20)
    with pytest.raises(InputError, match=f"--to: .*{current}"):
        rollback(voice)
    rollback(voice, "--to", current)
    assert (open_snapshot(voice).id, len(read_pointer(voice).history)) == (current, 3)


def test_a_folder_that_is_no_voice(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        rollback(str(tmp_path / "absent"))
    assert list(tmp_path.iterdir()) == []
