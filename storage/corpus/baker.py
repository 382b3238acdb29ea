"""Baker's format: a line `ID<TAB>text with #1 to #4`, then perhaps an indented line of pinyin."""

import re

from jogak.storage.formats import writing


def split_pinyin(text: str) -> tuple[str, dict[int, str]]:
    """The text with its pinyin lines blanked, and those by the number of the line they follow."""
    if not writing.has_han(text):
        return text, {}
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
        if writing.has_cjk(line):
            previous = index + 1 if writing.has_han(line) else None
        elif previous and writing.is_pinyin(bare) and not re.search(r"[\t|]", bare):
            pinyin[previous] = " ".join(bare.split())
            lines[index], previous = "", None
    return "\n".join(lines), pinyin
