"""The form in which every tabular file is read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Row:
    line: int  # from 1; the row's number in a workbook
    cells: tuple[str, ...]  # trimmed, without empty cells at the end
    untrimmed: tuple[str, ...]

    @classmethod
    def of(cls, line: int, untrimmed: Sequence[str]) -> "Row":
        cells = [" ".join(cell.split()) for cell in untrimmed]
        while cells and not cells[-1]:
            cells.pop()
        return cls(line, tuple(cells), tuple(untrimmed))

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    rows: tuple[Row, ...]
    separator: str = ""  # none where cells cannot run into each other, as in a workbook
    keyed: bool = False  # the first row holds the keys of JSON objects

    @classmethod
    def of(cls, rows: Iterable[Row], separator: str = "") -> "Table":
        """A table without the empty rows, and without empty columns on the left."""
        filled = [row for row in rows if row.cells]
        margin = min((next(n for n, c in enumerate(row.cells) if c) for row in filled), default=0)
        if margin:
            filled = [Row.of(row.line, row.untrimmed[margin:]) for row in filled]
        return cls(tuple(filled), separator)
