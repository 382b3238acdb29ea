"""Synthesis beside Flite, Festival and Piper, in CPU time on one core, as ratios from one run.

    python benchmarks/speed.py voices/slt prose.tsv --beside voices/lmy korean-prose.tsv \\
        --piper-python PYTHON --piper-model MODEL.onnx

The first voice is English, and three of the peers speak its text, which should be 300 lines or
more. The fourth is Festival's unit selection, for which Debian has no English voice, so it speaks
Russian. --beside adds another of Jogak's voices. Speeds are in seconds of speech for each second of
work. synthesisers.py says where the peers come from.
"""

import argparse
import subprocess
import tempfile
import time
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from statistics import median

import numpy as np
import psutil
from synthesisers import (
    Turn,
    add_peer_options,
    english_peers,
    festival,
    jogak,
    medians,
    read_sentences,
    take_turns,
)

from jogak import Voice

RUSSIAN = (
    "Завтра утром позвоните мне ещё раз.",
    "Поезд отправляется с первого пути ровно в полдень.",
    "Мы долго гуляли по берегу и говорили о книгах.",
    "В этом магазине всегда продают свежий хлеб.",
)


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


def time_sentences(voice: Voice, texts: Sequence[str]) -> tuple[float, list[float]]:
    """Times real time, and each text's CPU seconds to its first audio."""
    voice.say(texts[-1])
    spoken, firsts, began = 0.0, [], time.process_time()
    for text in texts[:-1]:
        started = time.process_time()
        stream = voice.stream(text)
        spoken += next(stream).seconds
        firsts.append(time.process_time() - started)
        spoken += sum(part.seconds for part in stream)
    return spoken / (time.process_time() - began), firsts


def print_ratios(turns: dict[str, list[Turn]]) -> None:
    """Each against the first, turn by turn."""
    ours = next(iter(turns.values()))
    for name, theirs in turns.items():
        speed, cold = medians(theirs)
        wall = median(turn.cold.wall for turn in theirs)
        print(f"{name}: {speed:.1f} times real time, cold start {cold:.2f} s ({wall:.2f} s wall)")
        if theirs is not ours:
            pairs = list(zip(ours, theirs, strict=True))
            speeds = [one.warm_speed / other.warm_speed for one, other in pairs]
            starts = [one.cold.cpu / other.cold.cpu for one, other in pairs]
            for what, ratios in (("speed", speeds), ("cold start", starts)):
                low, ratio, high = np.percentile(ratios, [0, 50, 100])
                print(f"  the first's {what} over it: {ratio:.2f} (from {low:.2f} to {high:.2f})")


def print_alone(voices: dict[str, list[str]], turns: int) -> None:
    """What only Jogak is measured for. No text is spoken twice in this process."""
    loaded = {path: Voice.load(path) for path in voices}
    timed = [
        {path: time_sentences(loaded[path], texts[turn::turns]) for path, texts in voices.items()}
        for turn in range(turns)
    ]
    for path, texts in voices.items():
        speed = median(turn[path][0] for turn in timed)
        middle, high = 1000 * np.percentile([t for turn in timed for t in turn[path][1]], [50, 95])
        print(f"{path}, through Voice.stream: {speed:.0f} times real time")
        print(f"  First audio: median {middle:.1f} ms, 95th percentile {high:.1f} ms")
        with tempfile.TemporaryDirectory() as folder:
            command = [*jogak(path).command, str(Path(folder, "speech.wav"))]
            for count in (1, 20, len(texts)):
                peak = peak_megabytes(command, "\n".join(texts[:count]))
                print(f"  Peak memory, sentences {count:,}: {peak:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("voice")
    parser.add_argument("texts", help="lines of ID<TAB>TEXT")
    parser.add_argument(
        "--beside", nargs=2, action="append", default=[], metavar=("VOICE", "TEXTS")
    )
    add_peer_options(parser)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    given = [(arguments.voice, arguments.texts), *arguments.beside]
    voices = {voice: list(read_sentences(texts).values()) for voice, texts in given}
    readers = [(jogak(voice, f"Jogak with {voice}"), texts) for voice, texts in voices.items()]
    readers += [(peer, voices[arguments.voice]) for peer in english_peers(arguments)]
    units = festival("Festival's unit selection, in Russian", "msu_ru_nsh_clunits")
    readers.append((units, [*RUSSIAN] * 6))
    print_ratios(take_turns(readers, arguments.turns))
    print_alone(voices, arguments.turns)


if __name__ == "__main__":
    main()
