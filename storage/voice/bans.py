"""The stretches of recordings that a user has told a voice not to use."""

import contextlib
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.rows import Row
from jogak.storage.formats.text_files import decode_text
from jogak.storage.locks import editing
from jogak.storage.voice.archive import read_edited, refuse_export

FILE_NAME = "bans.tsv"

_UNTABBED = re.compile(r"(.+?)[ ,;]+(\d+(?:\.\d*)?)[ ,;]+(\d+(?:\.\d*)?)")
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
    return [ban for _, ban in _read_rows(voice) if ban]


@contextlib.contextmanager
def editing_bans(voice: Location) -> Iterator[list[Ban]]:
    """The bans, to change in place. No other edit can come between reading and writing them."""
    refuse_export(voice)
    with editing(voice):
        before = read_bans(voice)
        yield (bans := before.copy())
        if bans != before:
            write_bans(voice, bans)


def write_bans(voice: Location, bans: Iterable[Ban]) -> None:
    """Make these the voice's bans. Comments stay, and so do notes beside the bans that stay."""
    location = files.join(voice, FILE_NAME)
    pending, lines = dict.fromkeys(bans), ["\t".join(_HEADER)]
    for row, ban in _read_rows(voice):
        if ban is None:
            lines.append("\t".join(row.cells))
        elif ban in pending:
            del pending[ban]
            lines.append("\t".join([ban.to_line(), *row.cells[len(_HEADER) :]]))
    lines += [ban.to_line() for ban in pending]
    files.write_bytes(location, "\n".join([*lines, ""]).encode(), durable=True)


def _read_rows(voice: Location) -> Iterator[tuple[Row, Ban | None]]:
    """Each row but the header, with its ban unless it is a comment."""
    location = files.join(voice, FILE_NAME)
    if not (data := read_edited(voice, FILE_NAME)):
        return
    from jogak.storage.formats.delimited import (  # most voices have none
        guess_separator,
        parse_delimited,
    )

    text = decode_text(data, location)
    # A recording's name may have commas, and a line that bans it whole has nothing after its tabs.
    for row in parse_delimited(text, "\t" if "\t" in text else guess_separator(text)).rows:
        alone = len(row.untrimmed) == 1
        if row.cell(0).startswith("#" if alone else "# "):
            yield row, None
        elif [cell.lower() for cell in row.cells[: len(_HEADER)]] != _HEADER:
            untabbed = _UNTABBED.fullmatch(row.cell(0)) if alone else None
            yield row, _parse(Row.of(row.line, untabbed.groups()) if untabbed else row, location)


def _parse(row: Row, location: Location) -> Ban:
    start, end = (unicodedata.normalize("NFKC", row.cell(n)).replace(",", ".") for n in (1, 2))
    if row.cell(0):
        with contextlib.suppress(ValueError):
            return Ban(row.cell(0), float(start or 0), float(end or math.inf))
    raise InputError(
        f"{location}, line {row.line}: '{' '.join(row.cells).strip()}' is not a ban. Write "
        "RECORDING, or RECORDING<TAB>START<TAB>END in seconds with the start before the end."
    )
