"""Synthesis beside Festival's unit selection and Piper, on one core, as ratios from one run.

    python benchmarks/speed.py voices/lmy prose.tsv --piper-python PYTHON --piper-model MODEL.onnx

Festival and its unit-selection voice are Debian's `festival` and `festvox-ru`. Piper is
`piper-tts`, in any environment, with `en_US-ljspeech-medium`. Each speaks its own language, so
speeds are in seconds of speech for each second of work.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import numpy as np
import soundfile

from jogak import Voice
from jogak.storage.batch_file import read_batch

RUSSIAN = (
    "Завтра утром позвоните мне ещё раз.",
    "Поезд отправляется с первого пути ровно в полдень.",
    "Мы долго гуляли по берегу и говорили о книгах.",
    "В этом магазине всегда продают свежий хлеб.",
)
ENGLISH = (
    "Please call me again tomorrow morning.",
    "The train leaves from the first platform at noon.",
    "We walked along the shore and talked about books.",
    "This shop always sells fresh bread.",
)
REPEATS = 5


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float


def run(command: Sequence[str | Path], given: str = "") -> Run:
    """Wall time and peak memory. A small launcher, since a child inherits its parent's peak."""
    launcher = (
        "import resource, subprocess, sys, time; started = time.perf_counter();"
        "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
        "print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)[2])"
    )
    done = subprocess.run(
        [sys.executable, "-c", launcher, *command], input=given.encode(), check=True,
        stdout=subprocess.PIPE,
    )  # fmt: skip
    seconds, kilobytes = map(float, done.stdout.split())
    return Run(seconds, kilobytes / 1024)


def warm_speed(speak: Callable[[int], Run], wav: Path, copies: int) -> float:
    """From the difference between a long run and a short one, so that loading does not count."""
    lengths, times = [], []
    for count in (1, copies):
        times.append(min(speak(count).seconds for _ in range(2)))
        lengths.append(float(soundfile.info(wav).duration))
    return (lengths[1] - lengths[0]) / (times[1] - times[0])


def time_sentences(voice: Voice, texts: Sequence[str]) -> tuple[float, list[float]]:
    """Times real time, and each text's seconds to its first audio."""
    voice.say(texts[-1])
    spoken, firsts, began = 0.0, [], time.perf_counter()
    for text in texts:
        started = time.perf_counter()
        stream = voice.stream(text)
        spoken += next(stream).seconds
        firsts.append(time.perf_counter() - started)
        spoken += sum(part.seconds for part in stream)
    return spoken / (time.perf_counter() - began), firsts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("voice")
    parser.add_argument("texts", help="lines of ID<TAB>TEXT")
    parser.add_argument("--piper-python", required=True)
    parser.add_argument("--piper-model", required=True)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    texts = [text for _, text in read_batch(arguments.texts)]
    with tempfile.TemporaryDirectory() as folder:
        wav = Path(folder, "speech.wav")
        program = str(Path(sys.executable).with_name("jogak"))
        jogak = [program, "say", arguments.voice, "-", "-o", str(wav)]
        piper = [arguments.piper_python, "-m", "piper", "-m", arguments.piper_model, "-f", str(wav)]
        festival = ["text2wave", "-eval", "(voice_msu_ru_nsh_clunits)", "-o", str(wav)]

        cold = [(run(jogak, texts[0]), run(piper, ENGLISH[0])) for _ in range(REPEATS)]
        ours, theirs = (median(pair[side].seconds for pair in cold) for side in (0, 1))
        print(f"Cold start: {ours:.2f} s, Piper {theirs:.2f} s, ratio {ours / theirs:.2f}")
        page, book = (run(jogak, "\n".join(texts[:count])) for count in (20, len(texts)))
        print(
            f"Peak memory: {cold[-1][0].megabytes:.0f} MB for one sentence, {page.megabytes:.0f} "
            f"MB for 20, {book.megabytes:.0f} MB for {len(texts):,}"
        )

        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
        speed, firsts = time_sentences(Voice.load(arguments.voice), texts[:1000])
        peers = {
            "Festival": warm_speed(lambda n: run(festival, "\n\n".join(RUSSIAN * n)), wav, 12),
            "Piper": warm_speed(lambda n: run(piper, "\n".join(ENGLISH * n)), wav, 4),
        }
    print(f"Warm, on one core: {speed:.0f} times real time")
    for name, peer in peers.items():
        print(f"  {name} {peer:.1f} times real time, ratio {speed / peer:.1f}")
    middle, high = 1000 * np.percentile(firsts, [50, 95])
    print(f"First audio: median {middle:.1f} ms, 95th percentile {high:.1f} ms")


if __name__ == "__main__":
    main()
