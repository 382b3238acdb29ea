"""Rows of cells from a user's file: delimited text, an xlsx workbook or JSON Lines."""

import re
from collections.abc import Iterator
from functools import cache

from jogak.storage.files import Location
from jogak.storage.formats.festival import parse_prompts
from jogak.storage.formats.headers import is_header
from jogak.storage.formats.json_rows import looks_like_json, parse_json
from jogak.storage.formats.rows import Row, Table
from jogak.storage.formats.text_files import decode_text, read_input, source_name
from jogak.storage.formats.workbooks import is_workbook, read_workbook
from jogak.storage.formats.writing import CJK, Script, script_of

SEPARATORS = ("\t", "|", ";", ",")  # the less common in prose, the earlier

_DECLARATION = re.compile(r'\A"?sep=(.)"?[ ]*$', re.MULTILINE)  # Excel's hint
_DECORATION = re.compile(r"```\w*|(?=.*---)[-=|:+ ]++")  # code fences and rules
_SAMPLE_LINES, _SAMPLE_ROWS = 200, 500


def read_rows(location: Location) -> list[Row]:
    """Every row that is not empty, titles and headers included. `-` is standard input."""
    return [row for table in read_tables(location) for row in table.rows]


def read_tables(location: Location) -> list[Table]:
    return parse_tables(read_input(location), source_name(location))


def parse_tables(data: bytes, name: str) -> list[Table]:
    """The one table of a text file, or each sheet of a workbook that has several columns."""
    if is_workbook(data):
        sheets = read_workbook(data, name)
        return [s for s in sheets if any(len(row.cells) > 1 for row in s.rows)] or sheets
    text = decode_text(data, name)
    if looks_like_json(text):
        table, errors = parse_json(text, name)
        if errors:
            raise errors[0]
        return [table]
    return [parse_prompts(text) or parse_delimited(text, guess_separator(text))]


def guess_separator(text: str) -> str:
    """The separator that the file declares, or else the first that most of its lines have."""
    if declared := _DECLARATION.match(text):
        return declared[1]
    sample = re.sub(r'"[^"\n]*"', "_", text[:100_000]).split("\n")
    lines = [line for line in sample if line.strip() and not line.startswith(("#", ";;;"))]
    del lines[_SAMPLE_LINES:]
    counts = {s: sum(s in line.strip() for line in lines) for s in SEPARATORS}
    if counts["\t"] * 4 >= len(lines):  # prose has no tabs, so a few are evidence enough
        return "\t"
    most = max(counts.values())
    if most * 2 < len(lines):
        return "\t"
    return next(separator for separator in SEPARATORS if counts[separator] >= 0.8 * most)


def parse_delimited(text: str, separator: str) -> Table:
    """Split text into rows, honouring quotes only where they enclose a whole cell.

    The csv module would swallow every line after an unbalanced quote, and transcripts such as
    LJSpeech's are full of those.
    """
    text = _DECLARATION.sub("", text)
    has_decoration = "---" in text or "```" in text
    rows = [
        Row.of(line, cells)
        for line, cells in _split(text, separator)
        if not (has_decoration and _DECORATION.fullmatch(separator.join(cells).strip()))
    ]
    return Table.of(_rejoin_clauses(rows) if separator == "," else rows, separator)


def _rejoin_clauses(rows: list[Row]) -> list[Row]:
    """In a row with too many cells, a comma and a space after a word is punctuation.

    That does not hold for a file that puts a space after every comma.
    """
    filled = [row for row in rows if len(row.cells) > 1]
    sample = filled[:: max(1, len(filled) // _SAMPLE_ROWS)]
    spaced = sum(all(c.startswith(" ") for c in row.untrimmed[1:] if c) for row in sample)
    if spaced * 2 >= len(sample):
        return rows
    script = script_of(row.cells for row in sample)
    width = sorted(len(_narrowed(row, 0, script).untrimmed) for row in sample)[len(sample) // 4]
    first = filled[0]
    if not CJK.has("".join(first.cells)) if script is CJK else _is_plain_header(first):
        width = max(width, len(first.untrimmed))
    return [_narrowed(row, width, script) if len(row.untrimmed) > width else row for row in rows]


def _is_plain_header(row: Row) -> bool:
    return is_header(row) and not any(cell.startswith(" ") for cell in row.untrimmed)


def _narrowed(row: Row, width: int, script: Script) -> Row:
    excess = len(row.untrimmed) - width
    cells: list[list[str]] = []
    for cell in row.untrimmed:
        if excess and cells and cell.startswith(" ") and _continues(cells, cell, script):
            cells[-1].append(cell)
            excess -= 1
        else:
            cells.append([cell])
    return Row.of(row.line, [",".join(pieces) for pieces in cells])


def _continues(cells: list[list[str]], cell: str, script: Script) -> bool:
    if script is CJK:
        return CJK.has(cell) and CJK.has(cells[-1][-1])
    return bool(cell.strip()) and (len(cells) > 1 or script.has(cells[0][0]))


def _split(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    position, line = 0, 1
    while position < len(text):
        end = text.find("\n", position)
        end = len(text) if end < 0 else end
        if text.find('"', position, end) < 0:
            cells = text[position:end].split(separator)
        else:
            cells, end = _split_quoted(text, position, separator)
        yield line, cells
        line += 1 + text.count("\n", position, end)
        position = end + 1


def _split_quoted(text: str, position: int, separator: str) -> tuple[list[str], int]:
    """The cells of the row that starts at a position, and where it ends."""
    quoted, plain, next_row = _patterns(separator)
    cells = []
    while True:
        match = quoted.match(text, position)
        if match and not next_row.search(match[2]):
            cells.append(match[1] + match[2].replace('""', '"'))
        else:
            match = plain.match(text, position)
            assert match  # it also matches nothing
            cells.append(match[0])
        if not text.startswith(separator, match.end()):
            return cells, match.end()
        position = match.end() + 1


@cache
def _patterns(separator: str) -> tuple[re.Pattern[str], re.Pattern[str], re.Pattern[str]]:
    """A quoted cell, a plain cell, and a line inside quotes that is really the next row."""
    mark = re.escape(separator)
    first_cell = r"[!#-+\--:<-~]+ *" if separator in ",;" else rf"[^\n{mark}]*"
    return (
        re.compile(rf'( *)"((?:[^"]|"")*+)" *(?={mark}|\n|\Z)'),
        re.compile(rf"[^{mark}\n]*"),
        re.compile(rf"\n{first_cell}{mark}"),
    )
