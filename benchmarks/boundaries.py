"""Boundaries from `jogak align`, against Databaker's human-corrected times.

    jogak align baker aligned --aligner combined
    python benchmarks/boundaries.py TIMES aligned...

TIMES is examples/csmsc/data of github.com/hhguo/MSMC-TTS, which has the times in steps of 12.5 ms.
So that the phone set does not matter, three kinds of boundary are scored: a syllable's start, the
end of its initial consonant, and its end before a pause. A missing file, or one with the wrong
number of syllables, misses all of its boundaries. Only sentences 1 to 30 are read.
"""

import argparse
import math
from pathlib import Path
from statistics import fmean

from jogak.storage.formats.textgrids import read_textgrid

SENTENCES = [f"{number:06}" for number in range(1, 31)]
FRAME_SECONDS = 0.0125
# The reference numbers its phones.
PAUSES = {1, 2}
INITIALS = {8, 9, 10, 11, 17, 18, 19, 34, 35, 36, 37, 38, 43, 45, 46, 47, 48, 49, 63, 64, 65}

Syllable = dict[str, float]  # seconds, by the kind of boundary


def reference_syllables(phones: str, lengths: str) -> list[Syllable]:
    syllables: list[Syllable] = []
    time, previous = 0.0, min(PAUSES)
    for label, frames in zip(phones.split(), lengths.split(), strict=True):
        phone = int(label.partition("_")[0])
        if phone in PAUSES:
            if previous not in PAUSES:
                syllables[-1]["end"] = time
        elif previous in INITIALS:
            syllables[-1]["initial"] = time
        else:
            syllables.append({"start": time})
        time, previous = time + int(frames) * FRAME_SECONDS, phone
    return syllables


def aligned_syllables(path: Path) -> list[Syllable]:
    if not path.exists():
        return []
    tiers = read_textgrid(str(path)).tiers
    ends = [phone.end for phone in tiers["phones"]]
    return [
        {"start": start, "initial": next(time for time in ends if time > start + 1e-6), "end": end}
        for start, end, _ in tiers["syllables"]
    ]


def boundary_errors(times: Path, folder: Path) -> list[float]:
    """Seconds from each reference boundary to the aligner's."""
    phones, lengths = (
        dict(line.split("|") for line in (times / name).read_text().splitlines())
        for name in ("phone.txt", "dur.txt")
    )
    errors = []
    for name in SENTENCES:
        wanted = reference_syllables(phones[name], lengths[name])
        found = aligned_syllables(folder / f"{name}.TextGrid")
        errors += [
            abs(found[number][kind] - time) if len(found) == len(wanted) else math.inf
            for number, syllable in enumerate(wanted)
            for kind, time in syllable.items()
        ]
    return errors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("times", type=Path, help="the folder with phone.txt and dur.txt")
    parser.add_argument("folders", type=Path, nargs="+", help="what `jogak align` wrote")
    arguments = parser.parse_args()
    for folder in arguments.folders:
        errors = boundary_errors(arguments.times, folder)
        shares = (
            f"{fmean(error <= limit / 1000 + 1e-9 for error in errors):.1%} within {limit} ms"
            for limit in (20, 30, 40)
        )
        print(f"{folder}: {len(errors)} boundaries,", ", ".join(shares))


if __name__ == "__main__":
    main()
