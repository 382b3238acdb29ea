"""Baker's format: a line `ID<TAB>text with #1 to #4`, then perhaps an indented line of pinyin."""

import re

from jogak.storage import writing
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.text_files import read_text

_ID_THEN_TEXT = re.compile(r"(?:[^\t]*\t|\s*[A-Za-z_-]*\d{3,} )?(.*)")


def split_pinyin(text: str) -> tuple[str, dict[int, str]]:
    """The text with its pinyin lines blanked, and those by the number of the line they follow."""
    lines = text.split("\n")
    pinyin: dict[int, str] = {}
    previous = None
    for index, line in enumerate(lines):
        if not line.strip():
            continue
        # A spreadsheet turns the indent into an empty first cell.
        bare = line.strip(' \t,;|"')
        if line[0].isspace():
            bare = bare.partition("\t")[0]
        if writing.has_native(line):
            previous = index + 1 if writing.has_han(line) else None
        elif previous and writing.is_pinyin(bare) and not re.search(r"[\t|]", bare):
            pinyin[previous] = " ".join(bare.split())
            lines[index], previous = "", None
    return "\n".join(lines), pinyin


def read_break_text(location: Location) -> list[tuple[str, str | None]]:
    """Each break-marked sentence of a file, with its pinyin if it has any."""
    text, pinyin = split_pinyin(read_text(location))
    sentences = [
        (_ID_THEN_TEXT.sub(r"\1", line.rstrip(), count=1).strip(), pinyin.get(number))
        for number, line in enumerate(text.split("\n"), 1)
        if writing.without_marks(line) != line
    ]
    if not sentences:
        raise InputError(
            f"{location} has no break marks. Write one ID<TAB>TEXT a line, with #1 to #4 in it."
        )
    return sentences
