"""Praat TextGrids: interval tiers written in the long format, and read in the long or the short."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from praatio.utilities import textgrid_io

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.text_files import decode_text

SUFFIX = ".TextGrid"

_DECIMALS = 6
_SAVE_AGAIN = 'Open it in Praat and use "Save as text file".'
# Praat reads quoted texts and free-standing numbers, and takes everything else for a comment.
_TOKEN = re.compile(
    r'"((?:[^"]|"")*+)"|![^\n]*|\[[^\[\]\n]*\]'
    r"|(?<![^\s=])([-+]?(?:\d++[.,]?\d*+|\.\d++)(?:[eE][-+]?\d++)?)(?![^\s!])"
)


class Interval(NamedTuple):
    start: Seconds
    end: Seconds
    label: str


@dataclass(frozen=True)
class TextGrid:
    seconds: Seconds
    tiers: dict[str, list[Interval]]  # the labelled intervals, under lower-case tier names


def write_textgrid(
    location: Location, tiers: Mapping[str, Sequence[tuple[float, float, str]]], seconds: Seconds
) -> None:
    """Write tiers of (start, end, label) in time order, in UTF-8. Gaps become blank intervals."""
    total = round(float(seconds), _DECIMALS)
    grid = {
        "xmin": 0,
        "xmax": total,
        "tiers": [
            {
                "class": "IntervalTier",
                "name": name,
                "xmin": 0,
                "xmax": total,
                "entries": _tiled(intervals, total),
            }
            for name, intervals in tiers.items()
        ],
    }
    text = textgrid_io.getTextgridAsStr(grid, "long_textgrid", includeBlankSpaces=False)
    files.write_bytes(location, text.encode())


def read_textgrid(location: Location) -> TextGrid:
    """The interval tiers of a text TextGrid in any encoding that Praat or an editor writes."""
    data = files.read_bytes(location)
    if data.startswith(b"ooBinaryFile"):
        raise InputError(f"{location} is a binary TextGrid. {_SAVE_AGAIN}")
    # praatio's parser refuses 4.5e-05, drops a minus sign, and splits a label at "item [".
    tokens: list[str | float] = [
        float(found[2].replace(",", ".")) if found[2] else found[1].replace('""', '"').strip()
        for found in _TOKEN.finditer(decode_text(data, location))
        if found.lastindex
    ]
    if not (len(tokens) > 1 and "ooTextFile" in str(tokens[0]) and tokens[1] == "TextGrid"):
        raise InputError(f"{location} is not a TextGrid. {_SAVE_AGAIN}")
    damaged = InputError(f"{location} is a damaged or incomplete TextGrid. {_SAVE_AGAIN}")
    kinds = "".join("t" if isinstance(token, str) else "n" for token in tokens)
    # The stated sizes are passed over, since people who edit the text seldom correct them.
    if not re.fullmatch("ttnnn(?:ttnnn(?:(?:nnt)++|(?:nt)*+))++", kinds):
        raise damaged
    tiers: dict[str, list[Interval]] = {}
    for tier in re.compile("ttnnn(?:((?:nnt)++)|((?:nt)*+))").finditer(kinds, 5):
        kind, name, _, end, _, *body = tokens[tier.start() : tier.end()]
        if kind == "IntervalTier":
            if tier[2]:
                raise damaged
            triples = zip(body[::3], body[1::3], body[2::3], strict=True)
            intervals = [Interval(float(a), float(b), str(label)) for a, b, label in triples]
            _check_order(location, str(name), intervals, float(end))
            labelled = [i._replace(start=max(i.start, 0.0)) for i in intervals if i.label]
            tiers.setdefault(str(name).lower(), labelled)
    return TextGrid(float(tokens[3]), tiers)


def _tiled(intervals: Sequence[tuple[float, float, str]], seconds: Seconds) -> list[Interval]:
    """Praat needs a tier's intervals to cover it exactly, and none of them to be empty."""
    tiled, time = [], 0.0
    for first, last, label in intervals:
        start = max(time, round(float(first), _DECIMALS))
        end = min(seconds, round(float(last), _DECIMALS))
        if end <= start:
            continue
        if start > time:
            tiled.append(Interval(time, start, ""))
        tiled.append(Interval(start, end, label))
        time = end
    if time < seconds or not tiled:
        tiled.append(Interval(time, seconds, ""))
    return tiled


def _check_order(location: Location, name: str, intervals: list[Interval], end: Seconds) -> None:
    time = 0.0
    for number, interval in enumerate(intervals, 1):
        if not time - 1e-6 <= interval.start < interval.end <= end + 1e-6:
            raise InputError(
                f"{location}: interval {number} of the tier '{name}' ({interval.start:g} to "
                f"{interval.end:g} s) is empty, overlaps the one before or lies outside the tier. "
                "Correct its times."
            )
        time = interval.end
    if intervals and time < end - 1e-3:
        raise InputError(
            f"{location}: the tier '{name}' stops at {time:g} s of {end:g} s, so the file is cut "
            f"short or damaged. {_SAVE_AGAIN}"
        )
