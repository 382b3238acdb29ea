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
from contextlib import suppress
from pathlib import Path
from statistics import median

import numpy as np
import psutil
import soundfile

from jogak import Voice
from jogak.storage.formats.batch_file import read_batch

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
REPEATS = 7


def run(command: Sequence[str | Path], given: str = "") -> float:
    """Seconds on the wall."""
    started = time.perf_counter()
    subprocess.run(command, input=given.encode(), check=True, capture_output=True)
    return time.perf_counter() - started


def peak_megabytes(command: Sequence[str | Path], given: str) -> float:
    """The most that the command and its helper hold at once, looking every 10 ms."""
    peak = 0
    with tempfile.TemporaryFile() as text:
        text.write(given.encode())
        text.seek(0)
        process = psutil.Popen(command, stdin=text, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children()]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.01)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return peak / 1e6


def warm_speed(speak: Callable[[int], float], wav: Path, copies: int) -> float:
    """From the difference between a long run and a short one, so that loading does not count."""
    lengths, times = [], []
    for count in (1, copies):
        times.append(speak(count))
        lengths.append(float(soundfile.info(wav).duration))
    return (lengths[1] - lengths[0]) / (times[1] - times[0])


def time_sentences(voice: Voice, texts: Sequence[str]) -> tuple[float, list[float]]:
    """Times real time, and each text's seconds to its first audio."""
    voice.say(texts[-1])
    texts = texts[:-1]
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
        ours, theirs = (median(pair[side] for pair in cold) for side in (0, 1))
        print(f"Cold start: {ours:.2f} s, Piper {theirs:.2f} s, ratio {ours / theirs:.2f}")
        for count in (1, 20, len(texts)):
            peak = peak_megabytes(jogak, "\n".join(texts[:count]))
            print(f"Peak memory, sentences {count:,}: {peak:.0f} MB")

        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
        voice, rounds, firsts = Voice.load(arguments.voice), [], []
        # In turns, since a shared machine's speed drifts. No text is spoken twice.
        for turn in range(REPEATS):
            speed, times = time_sentences(voice, texts[turn::REPEATS])
            by_festival = warm_speed(lambda n: run(festival, "\n\n".join(RUSSIAN * n)), wav, 12)
            by_piper = warm_speed(lambda n: run(piper, "\n".join(ENGLISH * n)), wav, 4)
            rounds.append((speed, by_festival, by_piper))
            firsts += times
    speeds = np.array(rounds).T
    print(f"Warm, on one core: {np.median(speeds[0]):.0f} times real time")
    for name, peer in zip(("Festival", "Piper"), speeds[1:], strict=True):
        low, ratio, high = np.percentile(speeds[0] / peer, [0, 50, 100])
        print(
            f"  {name} {np.median(peer):.1f} times real time, ratio {ratio:.1f} "
            f"(from {low:.1f} to {high:.1f})"
        )
    middle, high = 1000 * np.percentile(firsts, [50, 95])
    print(f"First audio: median {middle:.1f} ms, 95th percentile {high:.1f} ms")


if __name__ == "__main__":
    main()
