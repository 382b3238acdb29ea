"""Batch files: one text a line, with the id that names its audio file."""

import re
import warnings
from collections.abc import Sequence

from jogak.storage.errors import InputError, JogakWarning
from jogak.storage.files import Location
from jogak.storage.formats import writing
from jogak.storage.formats.columns import Columns, choose_columns
from jogak.storage.formats.delimited import read_tables
from jogak.storage.formats.headers import id_columns, is_header
from jogak.storage.formats.rows import Row, Table
from jogak.storage.formats.text_files import source_name

_MAX_ID_BYTES = 200
_MAX_REPORTED = 10
_TITLE_ROWS, _SAMPLE_ROWS = 5, 500
_NUMBERED_ID = re.compile(r"(?=.*\d)[!-~]+")
_AUDIO_SUFFIX = re.compile(r"\.(wav|flac|mp3|ogg)$", re.IGNORECASE)
_NOT_IN_NAMES = re.compile(r'[/\\:*?"<>|]|^\.')
# After an id that ends in a number: a tab that an editor turned into spaces, JSUT's colon, or
# what a Chinese or Japanese keyboard types.
_ID_THEN_TEXT = re.compile(
    r"\s*((?a:[A-Za-z][\w.-]*\d|0\d+))(?:\s*[:：，]\s*|\s+)(\S.*)", re.DOTALL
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


def _entries(table: Table, name: str) -> list[tuple[int, str, str]]:
    """The line, id and text of each row below the title and the header."""
    rows = [row for row in table.rows if not _is_comment(row)]
    header = next((row for row in rows[:_TITLE_ROWS] if is_header(row) and id_columns(row)), None)
    if table.keyed and (not rows or header is not rows[0]):
        raise InputError(f'{name} needs the keys "id" and "text" in each object.')
    if header and any(map(_has_id, rows[: rows.index(header)])):
        header = None  # an entry that happens to read like one
    if header:
        rows = [row for row in rows[rows.index(header) :] if row.cells != header.cells]
        # A column of row numbers yields to one of names.
        id_column = min(id_columns(header), key=lambda c: all(r.cell(c).isdigit() for r in rows))
    else:
        rows = _without_title([_mend(row, table.separator) for row in rows], name)
        id_column = int(all(map(_has_id_last, rows)))
        if table.separator in (",", ";") and _is_prose(rows, id_column):
            raise InputError(f"{name} has no ids. Write one ID<TAB>TEXT a line.")
    columns = choose_columns(table, rows, header, id_column)
    is_label = writing.is_label([row.cell(int(not id_column)) for row in rows[:_SAMPLE_ROWS]])
    if columns is None and header and rows and (len(header.cells) > 2 or is_label):
        raise InputError(f"{name}, line {header.line}: no column is named 'text'. Name one so.")
    columns = columns or Columns((int(not id_column),))
    # A spreadsheet pads its rows, so a third cell in only a few is a tab inside their text.
    two_columns = sum(len(row.untrimmed) == 2 for row in rows) * 2 >= len(rows)
    if two_columns and table.separator and not (header or id_column or columns.separator):
        return [(row.line, row.cell(0), " ".join(filter(None, row.cells[1:]))) for row in rows]
    if warning := columns.describe_rival(name):
        warnings.warn(warning, JogakWarning, stacklevel=2)
    return [(row.line, row.cell(id_column), columns.read(row)[0]) for row in rows]


def _has_id(row: Row) -> bool:
    return len(row.cells) > 1 and bool(_NUMBERED_ID.fullmatch(row.cell(0)))


def _has_id_last(row: Row) -> bool:
    swapped = _is_wording(row.cell(0)) and bool(_NUMBERED_ID.fullmatch(row.cell(1)))
    return swapped and len(row.cells) == 2 and row.cell(1)[0] not in "123456789"


def _is_wording(cell: str) -> bool:
    """One plain word is as likely to be an id."""
    return writing.has_cjk(cell) or (writing.has_wording(cell) and writing.is_phrase(cell))


def _is_comment(row: Row) -> bool:
    return row.cell(0).startswith("# ") or (row.cell(0).startswith("#") and len(row.cells) == 1)


def _mend(row: Row, separator: str) -> Row:
    """Split a row whose id is set off by something other than the table's separator."""
    unsplit = len(row.cells) == 1 or separator in (",", ";")
    if unsplit and (match := _ID_THEN_TEXT.fullmatch(row.untrimmed[0])):
        return Row.of(row.line, [*match.groups(), *row.untrimmed[1:]])
    return row


def _without_title(rows: list[Row], name: str) -> list[Row]:
    """Drop a lone first cell, unless it could be a sentence or an id whose other half is lost."""
    if len(rows) > 1 and len(rows[0].cells) == 1 and len(rows[1].cells) > 1:
        title = rows[0].cell(0)
        if not title.endswith(tuple(".?!。？！")) and not _NUMBERED_ID.fullmatch(title):
            message = f"{name}, line {rows[0].line}: '{title[:40]}' is taken for a title."
            warnings.warn(message, JogakWarning, stacklevel=2)
            return rows[1:]
    return rows


def _is_prose(rows: Sequence[Row], id_column: int) -> bool:
    """Whether the ids are really the first clauses of sentences."""

    def is_clause(row: Row) -> bool:
        cell = row.cell(id_column)
        if re.search(r"\d$|_|\.\w+$", cell):
            return False
        runs_on = len(row.cells) == 1 or row.untrimmed[1].startswith(" ")
        return writing.has_cjk(cell) or (runs_on and (" " in cell or cell.istitle()))

    return sum(map(is_clause, rows)) * 2 > len(rows)
