"""A stretch of text, and the manner in which it is to be spoken."""

from dataclasses import dataclass

from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError

SPEEDS = (0.25, 4.0)
PITCHES = (-12.0, 12.0)
VOLUMES = (-120.0, 12.0)
PAUSES = (0.0, 10.0)


@dataclass(frozen=True)
class Span:
    """Whole words of a sentence that are spoken in one manner, on top of the request's options."""

    text: str
    pronunciation: str | None = None  # in the notation of `jogak pronounce`
    speed: float = 1.0
    pitch: float = 0.0
    volume: float = 0.0  # dB
    pause: Seconds | None = None  # after it; 0 forbids one, and None leaves it to the voice

    def __post_init__(self) -> None:
        check_range("speed", self.speed, SPEEDS, "")
        check_range("pitch", self.pitch, PITCHES, " semitones")
        check_range("volume", self.volume, VOLUMES, " dB")
        check_range("pause", self.pause or 0, PAUSES, " s")


def check_range(name: str, value: float, limits: tuple[float, float], unit: str) -> None:
    if not limits[0] <= value <= limits[1]:
        raise InputError(
            f"The {name} is {value:g}{unit}. Choose from {limits[0]:g} to {limits[1]:g}{unit}."
        )
