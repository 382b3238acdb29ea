import shutil
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

from jogak import InputError, Voice
from jogak.cli import make_app
from jogak.flows import build_voice
from jogak.storage import files
from jogak.storage.locks import LockedError, locked
from jogak.storage.voice.pruning import roll_back
from jogak.storage.voice.snapshots import open_snapshot, read_pointer

TEXT = "안녕하세요, 오늘은 날씨가 참 좋네요."


@pytest.fixture
def voice(grown_voice, tmp_path):
    return str(shutil.copytree(grown_voice, tmp_path / "voice"))


def prune(*arguments):
    return CliRunner().invoke(make_app(), ["prune", *arguments], catch_exceptions=False)


def history(voice):
    return [entry.snapshot for entry in read_pointer(voice).history]


def test_only_what_is_needed_or_the_users_stays(voice, grown_voice, services):
    for name in ("notes.txt", "audio/mine.wav", f"audio/.{'a' * 32}.partial"):
        Path(voice, name).write_text("")
    before = files.list_files(voice)
    prune(voice, "--keep", "1", "--dry-run")
    assert files.list_files(voice) == before

    prune(voice, "--keep", "1")
    snapshot = open_snapshot(voice)
    assert history(voice) == [snapshot.id]
    assert {path for path in files.list_files(voice) if not path.startswith("cache/")} == {
        *(file.path for file in snapshot.manifest.files),
        f"snapshots/{snapshot.id}/manifest.json",
        "current.json",
        "notes.txt",
        "audio/mine.wav",
    }
    assert len(files.list_files(f"{voice}/cache/features")) == 24
    cached = files.list_files(f"{voice}/cache")
    assert build_voice(grown_voice.parent / "corpus", voice).analysed == 0
    added = set(files.list_files(f"{voice}/cache")) - set(cached)
    assert {path.partition("/")[0] for path in added} <= {
        "digests",
        "notes",
        "stamps",
    }  # notes of files' times


def test_a_running_reader_goes_on_speaking(voice, built_voice):
    first, _, third = history(voice)
    roll_back(voice, first)
    reader = Voice.load(voice)
    roll_back(voice, third)
    prune(voice, "--keep", "1")
    assert np.array_equal(reader.say(TEXT).samples, Voice.load(built_voice).say(TEXT).samples)


def test_the_current_snapshot_stays_after_a_rollback(voice):
    first, _, third = history(voice)
    roll_back(voice, first)
    prune(voice)
    assert history(voice) == [first, third]
    assert open_snapshot(voice).verify() == open_snapshot(voice, third).verify() == []


def test_nothing_goes_during_a_build_or_while_the_voice_is_damaged(voice):
    with locked(voice), pytest.raises(LockedError):
        prune(voice)
    Path(voice, open_snapshot(voice).manifest.files_of("units")[0].path).unlink()
    with pytest.raises(InputError, match="nothing is pruned"):
        prune(voice, "--keep", "1")
    assert len(history(voice)) == 3
