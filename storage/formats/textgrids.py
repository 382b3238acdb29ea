"""Praat TextGrids: interval tiers written in the long format, and read in the long or the short."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from praatio.utilities import textgrid_io
from praatio.utilities.errors import PraatioException

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.text_files import decode_text

SUFFIX = ".TextGrid"

_DECIMALS = 6
_SAVE_AGAIN = 'Open it in Praat and use "Save as text file".'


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
    lines = [line.strip() for line in decode_text(data, location).splitlines() if line.strip()]
    if len(lines) < 2 or "ooTextFile" not in lines[0] or "TextGrid" not in lines[1]:
        raise InputError(f"{location} is not a TextGrid. {_SAVE_AGAIN}")
    try:
        # praatio finds the header's values by line number.
        grid = textgrid_io.parseTextgridStr("\n".join([*lines[:2], "", *lines[2:], ""]), True)
        tiers: dict[str, list[Interval]] = {}
        for tier in grid["tiers"]:
            if tier["class"] == "IntervalTier":
                intervals = [Interval(float(a), float(b), text) for a, b, text in tier["entries"]]
                _check_order(location, tier["name"], intervals, float(tier["xmax"]))
                labelled = [interval for interval in intervals if interval.label]
                tiers.setdefault(tier["name"].strip().lower(), labelled)
        return TextGrid(float(grid["xmax"]), tiers)
    except InputError:
        raise
    except (PraatioException, ValueError, IndexError, KeyError) as error:
        raise InputError(
            f"{location} is a damaged or incomplete TextGrid. {_SAVE_AGAIN}"
        ) from error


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
