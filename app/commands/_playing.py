"""Playing speech through a player that the system already has."""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeAlias

from jogak.storage.errors import JogakError

Player: TypeAlias = Callable[[Iterable[bytes], int], None]  # of 16-bit samples and their rate

# Each takes bare samples on standard input. Sound servers come first, as they hold the device.
_STREAMING = (
    "paplay --raw --format=s16le --channels=1 --rate={rate} --client-name=Jogak",
    "aplay -q -t raw -f S16_LE -c 1 -r {rate}",
    "play -q -t raw -e signed -b 16 -c 1 -r {rate} -",
)
_PATIENCE = 5  # seconds for a player to open its device


def find_player() -> Player | None:
    """None where there is no player, or no sound device for one."""
    if sys.platform == "win32" or shutil.which("afplay"):
        return _play_files
    return next((partial(_stream, command) for command in _STREAMING if _opens(command)), None)


def _opens(command: str) -> bool:
    try:
        done = subprocess.run(
            command.format(rate=16_000).split(), input=b"", capture_output=True, timeout=_PATIENCE
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    return done.returncode == 0


def _stream(command: str, parts: Iterable[bytes], rate: int) -> None:
    arguments = command.format(rate=rate).split()
    player = subprocess.Popen(arguments, stdin=subprocess.PIPE)
    assert player.stdin
    try:
        with contextlib.suppress(BrokenPipeError), player.stdin:  # its status tells why
            for part in parts:
                player.stdin.write(part)
                player.stdin.flush()
        _check(arguments[0], player.wait())
    finally:
        player.kill()
        player.wait()


def _play_files(parts: Iterable[bytes], rate: int) -> None:
    """The players of Windows and macOS take no stream, so they get a file for each sentence."""
    from jogak.storage.formats.wav import save_wav

    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "sentence.wav")
        for part in filter(None, parts):
            save_wav(path, [part], rate)
            if sys.platform == "win32":
                import winsound

                try:
                    winsound.PlaySound(path, winsound.SND_FILENAME | winsound.SND_NODEFAULT)
                except RuntimeError:
                    _check("Windows", 1)
            else:
                _check("afplay", subprocess.run(["afplay", path]).returncode)


def _check(player: str, status: int) -> None:
    if status:
        raise JogakError(f"{player} could not play the speech. Write it to a file with -o FILE.")
