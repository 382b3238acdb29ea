"""What to say, and how."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError

Selection: TypeAlias = Literal["lattice", "longest-match"]
JoinMethod: TypeAlias = Literal["search", "label"]

SPEEDS = (0.25, 4.0)
PITCHES = (-12.0, 12.0)
VOLUMES = (-120.0, 12.0)
PAUSES = (0.0, 10.0)


@dataclass(frozen=True)
class Options:
    speed: float = 1.0  # times the speaker's own
    pitch: float = 0.0  # semitones from the speaker's own
    selection: Selection = "lattice"
    join: JoinMethod = "search"

    def __post_init__(self) -> None:
        _check_range("speed", self.speed, SPEEDS, "")
        _check_range("pitch", self.pitch, PITCHES, " semitones")
        for name, value, kind in (
            ("selection", self.selection, Selection),
            ("join", self.join, JoinMethod),
        ):
            if value not in get_args(kind):
                raise InputError(f"The {name} is '{value}'. Use {' or '.join(get_args(kind))}.")


@dataclass(frozen=True)
class Span:
    """Whole words of a sentence that are spoken in one manner, on top of the `Options`."""

    text: str
    pronunciation: str | None = None  # in the notation of `jogak pronounce`
    speed: float = 1.0
    pitch: float = 0.0
    volume: float = 0.0  # dB
    pause: Seconds | None = None  # after it; 0 forbids one, and None leaves it to the voice

    def __post_init__(self) -> None:
        _check_range("speed", self.speed, SPEEDS, "")
        _check_range("pitch", self.pitch, PITCHES, " semitones")
        _check_range("volume", self.volume, VOLUMES, " dB")
        _check_range("pause", self.pause or 0, PAUSES, " s")


def _check_range(name: str, value: float, limits: tuple[float, float], unit: str) -> None:
    if not limits[0] <= value <= limits[1]:
        raise InputError(
            f"The {name} is {value:g}{unit}. Choose from {limits[0]:g} to {limits[1]:g}{unit}."
        )


DEFAULT_OPTIONS = Options()
