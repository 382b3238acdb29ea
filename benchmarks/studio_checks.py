"""False alarms of the studio's checks on real recordings, and hits on spoiled copies of them.

    python benchmarks/studio_checks.py CORPUS... [--count 100] [--tuning]

Each recording is framed as the page would capture it, with its own room tone and made-up key
clicks, and is judged after the good ones before it. The limits were set on the even recordings,
which `--tuning` uses. The figures in the manual are for the odd ones.
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import soxr
from scipy.signal import lfilter

from jogak.storage.arrays import Floats
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.formats.audio import frame_levels, read_audio
from jogak.studio.checks import Measures, judge
from jogak.studio.trimming import Capture, trim
from jogak.tasks.text.detection import detect_language
from jogak.tasks.text.language import load_language

LEAD, TAIL = 1.0, 0.35  # as in the page

generator = np.random.default_rng(0)


def spoken_part(samples: Floats, rate: int) -> tuple[int, int]:
    """The samples within 30 dB of the loudest, found without the code that is measured."""
    levels = frame_levels(samples, rate)
    loud = np.flatnonzero(levels > levels.max() / 10**1.5) * (rate // 40)
    return int(loud[0]), int(loud[-1]) + rate // 40


def room_tone(samples: Floats, rate: int, length: int) -> Floats:
    """The quietest moment, forwards and backwards, over the least noise that 16 bits have."""
    at = int(frame_levels(samples, rate).argmin()) * (rate // 40)
    moment = samples[at : at + rate // 40]
    tone = np.resize(np.concatenate([moment, moment[::-1]]), length)
    return (tone + generator.normal(0, 2**-16, length)).astype(np.float32)


def click(rate: int, level: float) -> Floats:
    """A burst of noise, dull or bright, from 15 dB below the speech to 10 dB above it."""
    times = np.arange(rate // 5) / rate
    burst = lfilter([1], [1, -generator.uniform(0, 0.95)], generator.normal(size=len(times)))
    size = level * 10 ** (generator.uniform(-15, 10) / 20) / burst.std()
    sound: Floats = size * burst * np.exp(-times / generator.uniform(0.003, 0.02))
    return sound


def framed(
    samples: Floats, rate: int, wait: tuple[float, float] = (0.45, 1.0)
) -> tuple[Capture, tuple[float, float], list[float]]:
    """A capture, with the times of its speech and of its clicks."""
    first, last = spoken_part(samples, rate)
    start = LEAD + generator.uniform(*wait)
    end = start + (last - first) / rate
    stopped = end + generator.uniform(0.25, 0.8)
    sound = room_tone(samples, rate, round((stopped + TAIL) * rate))
    own = samples[max(0, first - rate // 3) : last + rate // 4]
    at = round(start * rate) - min(first, rate // 3)
    sound[at : at + len(own)] = own
    keys = (LEAD, LEAD + generator.uniform(0.06, 0.15), stopped, stopped + 0.1)
    clicks = [key + delay for delay in [generator.uniform(0, 0.08)] for key in keys]
    for time in clicks:
        place = sound[round(time * rate) :][: rate // 5]
        place += click(rate, float(samples[first:last].std()))[: len(place)]
    return Capture(sound, rate, LEAD, stopped, keys), (start, end), clicks


def spoiled(
    samples: Floats, good: Capture, speech: tuple[float, float]
) -> Iterator[tuple[str, str, Capture]]:
    """What was done, the finding that it should give, and the capture."""
    sound, rate = good.samples, good.rate
    first, last = (round(time * rate) for time in speech)
    level, (own_first, own_last) = sound[first:last].std(), spoken_part(samples, rate)

    def changed(new: Floats) -> Capture:
        return replace(good, samples=new.astype(np.float32))

    peak = np.abs(sound[first:last]).max()
    yield "6 dB past full scale", "clipped", changed((2 * sound / peak).clip(-1, 1))
    noise = lfilter([1], [1, -0.9], generator.normal(size=len(sound)))
    yield "noise 20 dB below the speech", "noisy", changed(sound + noise * level / noise.std() / 10)
    stopped = speech[1] - 0.3
    early = replace(changed(sound[: round((stopped + TAIL) * rate)]), stopped=stopped)
    yield "stopped 0.3 s early", "cut_end", early
    broken = replace(changed(sound[: last - round(0.3 * rate)]), stopped=None)
    yield "the last 0.3 s lost", "cut_end", broken
    yield "started 0.3 s late", "cut_start", replace(good, started=speech[0] + 0.3)
    yield "8 dB quieter", "quiet", changed(sound / 2.5)
    yield "8 dB louder", "loud", changed(sound * 2.5)
    yield "half the sentence", "short", framed(samples[: (own_first + own_last) // 2], rate)[0]
    yield "read twice", "long", framed(np.tile(samples, 2), rate)[0]
    narrow = soxr.resample(soxr.resample(sound, rate, 8000), 8000, rate)
    yield "a telephone's band", "muffled", changed(narrow)
    gap, at = sound.copy(), int(generator.integers(first, last))
    gap[at : at + rate // 100] = 0
    yield "10 ms dropped", "dropout", changed(gap)
    hushed = sound.copy()
    hushed[first - rate // 3 : last + rate // 4] = room_tone(
        samples, rate, last - first + rate // 3 + rate // 4
    )
    yield "only the keys", "silent", changed(hushed)


def loses_speech(capture: Capture, speech: tuple[float, float]) -> bool:
    found = trim(capture)
    return not (found and found.start <= speech[0] and speech[1] <= found.end)


def measure(corpus: str, count: int, tuning: bool) -> dict[str, float]:
    recordings = read_corpus(corpus).recordings[0 if tuning else 1 :: 2]
    recordings = recordings[:: max(1, len(recordings) // count)][:count]
    language = load_language(detect_language(recording.text for recording in recordings))
    earlier: list[Measures] = []
    counts: Counter[str] = Counter()
    alarms: Counter[str] = Counter()
    for recording in recordings:
        samples, rate = read_audio(recording.audio)
        reading = language.reader.read(recording.text, pronunciation=recording.pronunciation)
        good, speech, clicks = framed(samples, rate)
        verdict, found = judge(good, len(reading.phones), "", earlier), trim(good)
        alarms.update(verdict.findings)
        counts["Good: any finding"] += bool(verdict.findings)
        counts["Good: speech lost"] += loses_speech(good, speech)
        counts["Hasty start: speech lost"] += loses_speech(*framed(samples, rate, (-0.1, 0.3))[:2])
        counts["Good: a click kept"] += any(
            found and found.start <= time < found.end for time in clicks
        )
        for name, finding, capture in spoiled(samples, good, speech):
            counts[name] += finding in judge(capture, len(reading.phones), "", earlier).findings
        earlier.append(verdict.measures)
    print(f"{corpus}: {len(recordings)} recordings; false alarms: {dict(alarms)}")
    return {name: number / len(recordings) for name, number in counts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", nargs="+")
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--tuning", action="store_true")
    arguments = parser.parse_args()
    columns = [measure(corpus, arguments.count, arguments.tuning) for corpus in arguments.corpora]
    for name in columns[0]:
        print(f"{name:<30}", *(f"{column[name]:>6.0%}" for column in columns))


if __name__ == "__main__":
    main()
