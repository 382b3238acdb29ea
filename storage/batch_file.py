"""Batch files: one text a line, with the id that names its audio file."""

import re
from collections.abc import Iterator, Sequence

from jogak.storage import writing
from jogak.storage.columns import Columns, choose_columns, id_columns, is_header
from jogak.storage.delimited import read_tables
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.rows import Row, Table
from jogak.storage.text_files import source_name

_MAX_ID_BYTES = 200
_MAX_REPORTED = 10
_TITLE_ROWS = 5
_AUDIO_SUFFIX = re.compile(r"\.(wav|flac|mp3|ogg)$", re.IGNORECASE)
_NOT_IN_NAMES = re.compile(r'[/\\:*?"<>|]|^\.')
# A tab that an editor turned into spaces, or JSUT's colon, after an id that ends in a number.
_ID_THEN_TEXT = re.compile(
    r"\s*([A-Za-z][\w.-]*\d|0\d+)(?:\s*:\s*|\s+)(\S.*)", re.ASCII | re.DOTALL
)


def read_batch(location: Location) -> list[tuple[str, str]]:
    """The ids and texts of a batch, in order. The location `-` is standard input.

    Ids become file names, so they are distinct even without case and never hold a path.
    """
    name = source_name(location)
    batch, mistakes = [], []
    lines: dict[str, int] = {}
    for table in read_tables(location):
        for line, given_id, text in _entries(table, name):
            identifier = _AUDIO_SUFFIX.sub("", given_id)
            if mistake := _mistake(identifier, text, lines.get(identifier.casefold())):
                mistakes.append(f"{name}, line {line}: {mistake}")
            lines.setdefault(identifier.casefold(), line)
            batch.append((identifier, text))
    if len(mistakes) > _MAX_REPORTED:
        mistakes[_MAX_REPORTED:] = [f"{len(mistakes) - _MAX_REPORTED} more lines have mistakes."]
    if mistakes:
        raise InputError("\n".join(mistakes))
    if not batch:
        raise InputError(f"{name} has no text. Write one ID<TAB>TEXT a line.")
    return batch


def _mistake(identifier: str, text: str, earlier_line: int | None) -> str | None:
    shown = identifier if len(identifier) <= 40 else identifier[:40] + "…"
    if not text:
        return f"'{shown}' is not an id followed by a text. Write ID<TAB>TEXT."
    if not identifier:
        return "the id is missing. Write ID<TAB>TEXT."
    if _NOT_IN_NAMES.search(identifier) or len(identifier.encode()) > _MAX_ID_BYTES:
        return (
            f"the id '{shown}' cannot be a file name. Keep it short, with no path separator, "
            'no leading dot and none of : * ? " < > |'
        )
    if earlier_line is not None:
        return f"the id '{shown}' is already used on line {earlier_line}. Give each its own id."
    return None


def _entries(table: Table, name: str) -> Iterator[tuple[int, str, str]]:
    """The line, id and text of each row below the title and the header."""
    rows = [row for row in table.rows if not _is_comment(row)]
    top = (n for n, row in enumerate(rows[:_TITLE_ROWS]) if is_header(row))
    start = next((n for n in top if id_columns(rows[n]) or table.keyed), None)
    header = None if start is None else rows[start]
    if start is not None:
        rows = [row for row in rows[start + 1 :] if row.cells != rows[start].cells]
    elif table.keyed and len(rows) > 1:
        raise InputError(f'{name} needs the keys "id" and "text" in each object.')
    else:
        rows = _without_title([_mend(row, table.separator) for row in rows])
    if header and not id_columns(header):
        raise InputError(f'{name} needs the keys "id" and "text" in each object.')
    id_column = _id_column(header, rows)
    if not header and table.separator in (",", ";") and _is_prose(rows):
        raise InputError(f"{name} has no ids. Write one ID<TAB>TEXT a line.")
    columns = choose_columns(table, rows, header, id_column) or Columns((int(not id_column),))
    usual = sorted(len(row.cells) for row in rows)[(len(rows) - 1) // 2] if rows else 0
    for row in rows:
        text = columns.read(row)[0]
        if not columns.separator and not header and usual == 2 and not id_column:
            text = " ".join(cell for cell in row.cells[1:] if cell)  # a tab inside the text
        yield row.line, row.cell(id_column), text


def _id_column(header: Row | None, rows: Sequence[Row]) -> int:
    if header:  # a row number yields to a name
        candidates = id_columns(header)
        return min(candidates, key=lambda column: all(r.cell(column).isdigit() for r in rows))
    swapped = all(
        writing.has_native(r.cell(0))
        and re.fullmatch(r"[\w.-]*\d[\w.]*", r.cell(1), re.ASCII)
        and not r.cell(1).isdigit()
        and len(r.cells) == 2
        and " " in r.cell(0)
        for r in rows
    )
    return int(swapped and len(rows) > 1)


def _is_comment(row: Row) -> bool:
    return row.cell(0).startswith("# ") or (row.cell(0).startswith("#") and len(row.cells) == 1)


def _mend(row: Row, separator: str) -> Row:
    """Split a row whose id is set off by something other than the table's separator."""
    if (
        (len(row.cells) == 1 or separator in (",", ";"))
        and (match := _ID_THEN_TEXT.fullmatch(separator.join(row.untrimmed)))
        and _ID_THEN_TEXT.fullmatch(row.cell(0))
    ):
        return Row.of(row.line, match.groups())
    return row


def _without_title(rows: list[Row]) -> list[Row]:
    """Drop a lone first cell, unless it could be a sentence or an id whose other half is lost."""
    if len(rows) > 1 and len(rows[0].cells) == 1 and len(rows[1].cells) > 1:
        title = rows[0].cell(0)
        if not re.search(r"[.?!。？！]$|^[!-~]*\d[!-~]*$", title):
            return rows[1:]
    return rows


def _is_prose(rows: Sequence[Row]) -> bool:
    """Whether the first cells are sentences' first clauses and not ids."""
    firsts = [row.cell(0) for row in rows]
    clauses = [writing.has_native(cell) and not re.search(r"\d$|_|\.\w+$", cell) for cell in firsts]
    return sum(clauses) * 2 > len(clauses)
