"""The stretches of recordings that a user has told a voice not to use."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.text_files import read_text

FILE_NAME = "bans.tsv"

_UNTABBED = re.compile(r"([^\t]+?)[ ,;]+(\d+(?:\.\d*)?)[ ,;]+(\d+(?:\.\d*)?)\s*")
_HEADER = ["recording", "start", "end"]


@dataclass(frozen=True)
class Ban:
    """A span of time, never a row number, so that it outlives rebuilds."""

    recording: str
    start: Seconds = 0.0
    end: Seconds = math.inf

    def __post_init__(self) -> None:
        if not 0 <= self.start < self.end:
            raise InputError(
                f"The ban of {self.recording} runs from {self.start:g} to {self.end:g} s. "
                "Its start must be 0 or more, and before its end."
            )

    def covers(self, other: "Ban") -> bool:
        return (
            self.recording == other.recording and self.start <= other.start < other.end <= self.end
        )

    def to_line(self) -> str:
        end = f"{self.end:.10g}" if math.isfinite(self.end) else ""
        start = f"{self.start:.10g}" if self.start or end else ""
        return f"{self.recording}\t{start}\t{end}"


def read_bans(voice: Location) -> list[Ban]:
    location = files.join(voice, FILE_NAME)
    if not files.exists(location):
        return []
    bans = []
    for number, line in enumerate(read_text(location).splitlines(), 1):
        untabbed = _UNTABBED.fullmatch(line)
        parts = untabbed.groups() if untabbed else line.split("\t")
        cells = [part.strip().strip('"') for part in parts] + ["", ""]
        if not any(cells) or [cell.lower() for cell in cells[:3]] == _HEADER:
            continue
        try:
            start, end = (cell.replace(",", ".") for cell in cells[1:3])
            bans.append(Ban(cells[0], float(start or 0), float(end or math.inf)))
        except ValueError as error:
            raise InputError(
                f"{location}, line {number}: '{line}' is not a ban. Write RECORDING, or "
                "RECORDING<TAB>START<TAB>END in seconds with the start before the end."
            ) from error
    return bans


def write_bans(voice: Location, bans: Iterable[Ban]) -> None:
    lines = ["\t".join(_HEADER), *(ban.to_line() for ban in bans), ""]
    files.write_bytes(files.join(voice, FILE_NAME), "\n".join(lines).encode(), durable=True)
