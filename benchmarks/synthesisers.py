"""Jogak and its peers as commands that read text and write a WAV file, and how they are timed.

Flite and Festival are Debian's `flite`, `festival`, `festvox-us-slt-hts` and `festvox-ru`. Piper is
`piper-tts`, in any environment, with `en_US-ljspeech-medium`.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import NamedTuple

import soundfile

from jogak.storage.formats.batch_file import read_batch

# Piper has no option for threads, and those that ONNX Runtime starts burn CPU time while they wait.
_PIPER_ON_ONE_THREAD = """
import onnxruntime
options = onnxruntime.SessionOptions()
options.intra_op_num_threads = 1
onnxruntime.SessionOptions = lambda: options
from piper.__main__ import main
main()
"""


class Run(NamedTuple):
    """Seconds of speech, of CPU time and on the wall."""

    speech: float
    cpu: float
    wall: float


@dataclass(frozen=True)
class Synthesiser:
    name: str
    command: Sequence[str]  # reads standard input; the WAV file's path is added at its end
    long_run: int  # as many sentences as take it clearly longer than starting does

    def speak(self, texts: Sequence[str], wav: Path) -> Run:
        """In a new process."""
        before, started = _children_seconds(), time.perf_counter()
        given = "\n\n".join(texts).encode() + b"\n"
        done = subprocess.run([*self.command, wav], input=given, capture_output=True)
        cpu, wall = _children_seconds() - before, time.perf_counter() - started
        # Festival ends with status 0 when it lacks a voice, and speaks with another.
        if done.returncode or b"SIOD ERROR" in done.stderr:
            sys.exit(f"{self.name} failed:\n{done.stderr.decode(errors='replace')}")
        return Run(soundfile.info(wav).duration, cpu, wall)


def jogak(voice: str, name: str = "Jogak") -> Synthesiser:
    program = str(Path(sys.executable).with_name("jogak"))
    return Synthesiser(name, [program, "say", voice, "-", "-o"], 300)


def festival(name: str, voice: str) -> Synthesiser:
    return Synthesiser(name, ["text2wave", "-eval", f"(voice_{voice})", "-o"], 24)


def add_peer_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--piper-python", required=True, help="a Python that has piper-tts")
    parser.add_argument("--piper-model", required=True, help="en_US-ljspeech-medium.onnx")
    parser.add_argument("--turns", type=int, default=7, help="how often each is timed")


def english_peers(arguments: argparse.Namespace) -> list[Synthesiser]:
    piper = [arguments.piper_python, "-c", _PIPER_ON_ONE_THREAD, "-m", arguments.piper_model, "-f"]
    return [
        Synthesiser("Flite", ["flite", "-voice", "slt", "-f", "-", "-o"], 24),
        festival("Festival HTS", "cmu_us_slt_arctic_hts"),
        Synthesiser("Piper", piper, 12),
    ]


def read_sentences(path: str) -> dict[str, str]:
    """Lines of ID<TAB>TEXT, without those that have nothing to say."""
    return {name: text for name, text in read_batch(path) if any(map(str.isalnum, text))}


class Turn(NamedTuple):
    """One sentence in a new process, and then many in another."""

    cold: Run
    long: Run

    @property
    def warm_speed(self) -> float:
        """Times real time, from the difference between the runs, so that loading does not count."""
        return (self.long.speech - self.cold.speech) / (self.long.cpu - self.cold.cpu)


def take_turns(
    readers: Sequence[tuple[Synthesiser, Sequence[str]]], count: int
) -> dict[str, list[Turn]]:
    """Time each on its texts, on one core. In turns, since a shared machine's speed drifts."""
    turns: dict[str, list[Turn]] = {synthesiser.name: [] for synthesiser, _ in readers}
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        with tempfile.TemporaryDirectory() as folder:
            wav = Path(folder, "speech.wav")
            for synthesiser, texts in readers:
                synthesiser.speak(texts[:1], wav)  # so that its files are in memory
            for _ in range(count):
                for synthesiser, texts in readers:
                    many = texts[: synthesiser.long_run]
                    turn = Turn(synthesiser.speak(texts[:1], wav), synthesiser.speak(many, wav))
                    turns[synthesiser.name].append(turn)
    finally:
        os.sched_setaffinity(0, cores)
    return turns


def medians(turns: Sequence[Turn]) -> tuple[float, float]:
    """Times real time once loaded, and CPU seconds for one sentence in a new process."""
    return median(turn.warm_speed for turn in turns), median(turn.cold.cpu for turn in turns)


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
