"""Running `jogak build` beside the studio, and speaking with what it built."""

import contextlib
import json
import os
import re
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from dataclasses import dataclass, field

import psutil

from jogak.storage.errors import InputError
from jogak.storage.voice.snapshots import read_pointer
from jogak.tasks.speaking.speech import Speech
from jogak.voice import Voice

_JOGAK = (sys.executable, "-P", "-c", "from jogak.cli import main; main()")
_PROGRESS = re.compile(r"([A-Z][\w ]+)\.\.\.(?: \d+%)?")
_LINES_KEPT = 12
_STOPPING_SECONDS = 20


@dataclass(frozen=True)
class Progress:
    state: str = "idle"  # then running, and built or failed
    stage: str = "Starting"
    step: int = 1  # the stage's number; how many a build needs is not known beforehand
    error: str = ""
    used: int = 0  # recordings
    skipped: list[str] = field(default_factory=list)  # the reason for each


class Builder:
    """The build has a process of its own, so that it can neither stall nor crash the studio."""

    def __init__(self, corpus: str, voice: str, flags: Sequence[str] = ()) -> None:
        self.voice, self.progress = voice, Progress()
        self._command = [*_JOGAK, "build", corpus, voice, "--json", *flags]
        self._process: subprocess.Popen[str] | None = None
        self._speaker: Voice | None = None
        self._lock = threading.Lock()

    @property
    def has_voice(self) -> bool:
        with contextlib.suppress(InputError, OSError):
            return read_pointer(self.voice) is not None
        return False

    def start(self, language: str) -> None:
        """Does nothing while a build runs."""
        with self._lock:
            if self.progress.state != "running":
                self.progress = Progress("running")
                threading.Thread(target=self._run, args=(language,), daemon=True).start()

    def stop(self) -> None:
        if process := self._process:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(_STOPPING_SECONDS)
            process.kill()

    def say(self, text: str) -> Speech:
        if (pointer := read_pointer(self.voice)) is None:
            raise InputError("There is no voice yet. Build it first.")
        if self._speaker is None or self._speaker.snapshot != pointer.current:
            self._speaker = Voice.load(self.voice)
        return self._speaker.say(text)

    def _run(self, language: str) -> None:
        try:
            self.progress = self._build(language)
        except (OSError, ValueError) as error:
            self.progress = Progress("failed", error=str(error))

    def _build(self, language: str) -> Progress:
        remarks: list[str] = []
        with (
            tempfile.TemporaryFile() as output,
            subprocess.Popen(
                [*self._command, "--language", language],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
            ) as process,
        ):
            self._process = process
            with contextlib.suppress(psutil.Error):  # the browser's sound comes first
                gentle = 10 if os.name == "posix" else vars(psutil)["BELOW_NORMAL_PRIORITY_CLASS"]
                psutil.Process(process.pid).nice(gentle)
            for line in process.stderr or ():
                if found := _PROGRESS.fullmatch(line.strip()):
                    step = self.progress.step + (found[1] != self.progress.stage)
                    self.progress = Progress("running", found[1], step)
                else:
                    remarks.append(line.rstrip())
            if status := process.wait():
                cause = "\n".join(remarks[-_LINES_KEPT:]).removeprefix("Error: ")
                return Progress("failed", error=cause or f"The build ended with status {status}.")
            output.seek(0)
            result = json.load(output)
        reasons = [skip["reason"] for skip in result["skipped"]]
        return Progress("built", used=result["utterances"], skipped=reasons)
