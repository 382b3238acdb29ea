"""The values of `prosody`, `emphasis` and `break`."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from jogak.storage.arrays import Hertz, Seconds
from jogak.storage.errors import InputError
from jogak.tasks.text.spans import PAUSES, VOLUMES, Span

_RATES = {"x-slow": 0.6, "slow": 0.8, "medium": 1.0, "fast": 1.25, "x-fast": 1.6, "default": 1.0}
_PITCHES = {"x-low": -4.0, "low": -2.0, "medium": 0.0, "high": 2.0, "x-high": 4.0, "default": 0.0}
_SILENT = VOLUMES[0]
_VOLUMES = {
    "silent": _SILENT, "x-soft": -12.0, "soft": -6.0, "medium": 0.0, "loud": 4.0, "x-loud": 8.0,
    "default": 0.0,
}  # fmt: skip
_STRENGTHS = {
    "none": 0.0,
    "x-weak": 0.1,
    "weak": 0.2,
    "medium": 0.4,
    "strong": 0.7,
    "x-strong": 1.2,
}
_EMPHASES = {
    "strong": {"rate": "80%", "pitch": "+2st", "volume": "+4dB"},
    "moderate": {"rate": "90%", "pitch": "+1st", "volume": "+2dB"},
    "none": {},
    "reduced": {"rate": "110%", "pitch": "-1st", "volume": "-3dB"},
}
_QUANTITY = re.compile(r"([-+]?)(\d{1,9}\.?\d{0,20}|\.\d{1,20}) ?(%|[a-z]*)", re.ASCII)


@dataclass(frozen=True)
class Manner:
    speed: float = 1.0
    pitch: float = 0.0  # semitones
    volume: float = 0.0  # dB
    depth: int = field(default=0, compare=False)  # how many elements have changed it

    def span(self, text: str, pronunciation: str | None = None) -> Span:
        return Span(text, pronunciation, self.speed, self.pitch, self.volume)


def with_prosody(outer: Manner, attributes: Mapping[str, str], median: Hertz | None) -> Manner:
    """A number changes the outer manner; a label is measured from the speaker's own."""
    manner = Manner(
        _rate(attributes["rate"], outer.speed) if "rate" in attributes else outer.speed,
        _pitch(attributes["pitch"], outer.pitch, median) if "pitch" in attributes else outer.pitch,
        _volume(attributes["volume"], outer.volume) if "volume" in attributes else outer.volume,
        outer.depth + 1,
    )
    manner.span("")  # a Span refuses what is out of range
    return manner


def with_emphasis(outer: Manner, level: str) -> Manner:
    if level not in _EMPHASES:
        raise InputError(f"The level is '{level}'. Use one of {', '.join(_EMPHASES)}.")
    return with_prosody(outer, _EMPHASES[level], None)


def break_seconds(attributes: Mapping[str, str]) -> Seconds:
    strength = attributes.get("strength", "medium")
    if strength not in _STRENGTHS:
        raise InputError(f"The strength is '{strength}'. Use one of {', '.join(_STRENGTHS)}.")
    if "time" not in attributes:
        return _STRENGTHS[strength]
    _, number, unit = _quantity(attributes["time"])
    if unit not in ("s", "ms") or number < 0:
        raise InputError(f"The time is '{attributes['time']}'. Write it as 500ms or 1.5s.")
    seconds = number / 1000 if unit == "ms" else number
    if seconds > PAUSES[1]:
        raise InputError(f"A break lasts at most {PAUSES[1]:g} s. Use several in a row.")
    return seconds


def _rate(value: str, outer: float) -> float:
    if value in _RATES:
        return _RATES[value]
    signed, number, unit = _quantity(value)
    if unit == "%":
        return outer * (signed + number / 100)
    if unit == "" and not signed:
        return outer * number
    raise _unreadable("rate", value, "80%, +20%, 1.2", _RATES)


def _pitch(value: str, outer: float, median: Hertz | None) -> float:
    if value in _PITCHES:
        return _PITCHES[value]
    signed, number, unit = _quantity(value)
    if unit == "st":
        return outer + number
    ratio = 0.0
    if unit == "%" and (signed or not number):
        ratio = 1 + number / 100
    elif unit == "hz" and median:
        ratio = signed + number / (median * 2 ** (outer / 12))
    if ratio <= 0:
        raise _unreadable("pitch", value, "+2st, -10%" + ", +20Hz" * bool(median), _PITCHES)
    return outer + 12 * math.log2(ratio)


def _volume(value: str, outer: float) -> float:
    if value in _VOLUMES:
        return _VOLUMES[value]
    signed, number, unit = _quantity(value)
    if unit == "db":
        change = number
    elif unit in ("%", ""):  # SSML 1.0's amplitudes, where the speaker's own is 100
        ratio = signed + number / 100
        change = 20 * math.log10(ratio) if ratio > 0 else _SILENT
    else:
        raise _unreadable("volume", value, "+6dB, -20%", _VOLUMES)
    return _SILENT if outer == _SILENT else max(outer + change, _SILENT)


def _quantity(value: str) -> tuple[bool, float, str | None]:
    """Whether it has a sign, its number and its unit, which is None if it is no quantity."""
    found = _QUANTITY.fullmatch(value.lower())
    return (bool(found[1]), float(found[1] + found[2]), found[3]) if found else (False, 0.0, None)


def _unreadable(name: str, value: str, examples: str, labels: Mapping[str, float]) -> InputError:
    return InputError(f"The {name} is '{value}'. Write it as {examples} or {', '.join(labels)}.")
