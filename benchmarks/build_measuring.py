"""Running `jogak build` as a user would, and watching all of its processes."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from jogak.storage.corpus.records import Recording
from jogak.storage.voice.snapshots import open_snapshot

MB = 1e6


@dataclass(frozen=True)
class Run:
    result: dict[str, Any]  # what --json prints
    seconds: float  # on the wall, from the command's start to its end
    start_up: float  # of those, before the first stage
    cpu_seconds: float  # over all processes
    total_memory: int  # the highest sum of resident bytes
    peaks: dict[str, int]  # the highest resident bytes of the flow, the server and any one worker
    audio_seconds: float
    voice_bytes: int
    cache_bytes: int
    longest_serial: float  # seconds on end in which no two workers were busy

    @property
    def work(self) -> float:
        return self.seconds - self.start_up

    def describe(self, title: str) -> None:
        result = self.result
        print(
            f"{title}: {result['utterances']:,} recordings ({self.audio_seconds / 60:.1f} min), "
            f"{result['analysed']:,} analysed, {len(result['skipped']):,} skipped\n"
            f"  {self.seconds:.1f} s, of which start-up {self.start_up:.1f} s; "
            f"{self.audio_seconds / self.seconds:.1f} times real time; "
            f"{self.cpu_seconds:.0f} CPU-s; "
            f"longest serial step {self.longest_serial:.0f} s\n"
            f"  {', '.join(f'{stage} {s:.1f}' for stage, s in result['stage_seconds'].items())}\n"
            f"  memory {self.total_memory / MB:,.0f} MB in all; "
            f"{', '.join(f'{role} {peak / MB:,.0f}' for role, peak in self.peaks.items())}\n"
            f"  disk: voice {self.voice_bytes / MB:,.0f} MB, cache {self.cache_bytes / MB:,.0f} MB",
            flush=True,
        )


def build(
    corpus: Path, voice: Path, options: Sequence[str], environment: Mapping[str, str] | None = None
) -> Run:
    command = [sys.executable, "-c", "from jogak.cli import main; main()", "build"]
    total, start_up, longest, parallel_at = 0, 0.0, 0.0, time.monotonic()
    used: dict[int, float] = {}
    peaks: dict[str, int] = {}
    with tempfile.TemporaryDirectory() as scratch:
        output, log = Path(scratch, "output"), Path(scratch, "log")
        before, started = os.times(), time.monotonic()
        with output.open("w") as stdout, log.open("w") as stderr:
            process = subprocess.Popen(
                [*command, str(corpus), str(voice), "--json", *options],
                stdout=stdout,
                stderr=stderr,
                env={**os.environ, **(environment or {})},
            )
        while process.poll() is None:
            sizes = _resident(process.pid)
            total = max(total, sum(size for _, size, _ in sizes))
            for role, _, peak in sizes:
                peaks[role] = max(peaks.get(role, 0), peak)
            longest = max(longest, time.monotonic() - parallel_at)
            if _busy_workers(process.pid, used) > 1:
                parallel_at = time.monotonic()
            if not start_up and "Analysing" in log.read_text():
                start_up = time.monotonic() - started
            with suppress(subprocess.TimeoutExpired):
                process.wait(1 if start_up else 0.1)  # looking costs the build some of its cores
        seconds, after = time.monotonic() - started, os.times()
        if process.returncode:
            sys.exit(log.read_text())
        result = json.loads(output.read_text())
    cpu = (
        after.children_user + after.children_system - before.children_user - before.children_system
    )
    audio = sum(open_snapshot(str(voice)).table("utterances")["seconds"].to_pylist())
    cache = _size(voice / "cache")
    return Run(
        result, seconds, start_up, cpu, total, peaks, audio, _size(voice) - cache, cache, longest
    )


def lay_out(recordings: Sequence[Recording], folder: Path) -> Path:
    """Add copies of these recordings to a corpus, each with its text beside it."""
    folder.mkdir(exist_ok=True)
    for recording in recordings:
        shutil.copy(recording.audio, folder / f"{recording.id}{Path(recording.audio).suffix}")
        (folder / f"{recording.id}.txt").write_text(recording.text, "utf-8")
    return folder


def verdict(claim: str, holds: bool) -> bool:
    print(f"{'ok  ' if holds else 'MISS'} {claim}")
    return holds


def _resident(pid: int) -> list[tuple[str, int, int]]:
    sizes = []
    with suppress(psutil.Error):
        flow = psutil.Process(pid)
        sizes.append(("flow", *_memory(flow)))
        for child in flow.children(recursive=True):
            role = "server" if "prefect_server" in " ".join(child.cmdline()) else "worker"
            sizes.append((role, *_memory(child)))
    return sizes


def _memory(process: psutil.Process) -> tuple[int, int]:
    """Resident bytes now and at most. Linux keeps the most, so no peak falls between two looks."""
    now, status = process.memory_info().rss, Path(f"/proc/{process.pid}/status")
    with suppress(OSError, IndexError):
        return now, 1024 * int(status.read_text().partition("VmHWM:")[2].split()[0])
    return now, now


def _busy_workers(pid: int, used: dict[int, float]) -> int:
    """How many have worked since the last look. `used` keeps each one's CPU seconds."""
    busy = 0
    with suppress(psutil.Error):
        for child in psutil.Process(pid).children():
            if "dask_worker" in " ".join(child.cmdline()):
                seconds = sum(child.cpu_times()[:2])
                busy += seconds - used.get(child.pid, 0) > 0.2
                used[child.pid] = seconds
    return busy


def _size(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
