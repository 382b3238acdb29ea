"""`jogak say` with no output named, through the real aplay to a device that is a file."""

import os
import pty
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import soundfile

from jogak import JogakError, Voice
from jogak.commands._playing import find_player

VOICE = Path(__file__).parents[1] / "voices/format-2"
TEXT = "나무 아래에 누나가 있어요. 어서 오세요."

pytestmark = pytest.mark.filterwarnings("ignore::jogak.storage.errors.JogakWarning")


@pytest.fixture
def programs(tmp_path, monkeypatch):
    """The only folder on the path, so that no test reaches a real loudspeaker."""
    aplay = shutil.which("aplay") or pytest.skip("needs aplay, from alsa-utils")
    (folder := tmp_path / "bin").mkdir()
    (folder / "aplay").symlink_to(aplay)
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(tmp_path / "alsa.conf"))
    (tmp_path / "alsa.conf").touch()
    return folder


@pytest.fixture
def heard(programs, tmp_path):
    path = tmp_path / "heard.raw"
    device = f'pcm.default {{ type file slave.pcm {{ type null }} file "{path}" format raw }}'
    (tmp_path / "alsa.conf").write_text(device)
    return path


def say(*, on_terminal):
    command = [Path(sys.executable).with_name("jogak"), "say", VOICE, TEXT]
    ours, theirs = pty.openpty()
    try:
        output = theirs if on_terminal else subprocess.DEVNULL
        return subprocess.run(command, stdout=output, stderr=subprocess.PIPE, text=True)
    finally:
        os.close(ours)
        os.close(theirs)


def script(path, body):
    path.write_text(f"#!{sys.executable}\nimport shutil, sys\n{body}\n")
    path.chmod(0o755)


@pytest.mark.slow
def test_a_terminal_with_a_device_plays_all_of_it(heard, programs):
    script(programs / "paplay", "sys.exit(1)")  # as when no sound server is running
    assert say(on_terminal=True).returncode == 0
    expected = Voice.load(VOICE).say(TEXT).pcm.tobytes()
    assert heard.read_bytes().rstrip(b"\0") == expected.rstrip(b"\0")


def test_a_terminal_with_no_device_is_told_to_name_a_file(programs):
    done = say(on_terminal=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "-o FILE" in done.stderr


def test_a_script_is_told_to_name_a_file(heard):
    done = say(on_terminal=False)
    assert done.returncode == 2 and "-o FILE" in done.stderr and not heard.exists()


def test_a_device_that_is_lost_is_an_error(heard, tmp_path):
    play = find_player()
    (tmp_path / "alsa.conf").write_text("")
    with pytest.raises(JogakError, match="aplay could not play"):
        play([bytes(100_000)] * 10, 8_000)


def test_a_player_of_files_gets_each_sentence(programs, tmp_path):
    script(programs / "afplay", f"shutil.copy(sys.argv[1], '{tmp_path}/last.wav')")
    find_player()([b"\1\0", b"\2\0\3\0", b""], 8_000)
    samples, rate = soundfile.read(tmp_path / "last.wav", dtype="int16")
    assert (samples.tolist(), rate) == ([2, 3], 8_000)
