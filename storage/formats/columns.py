"""Which columns of a table hold the text: by its header if it has one, or else by their content."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from jogak.storage.formats import headers, writing
from jogak.storage.formats.rows import Row, Table
from jogak.storage.formats.writing import ALPHABETIC, CJK, Script

_UNPHONETIC = re.compile("[\u3041-\u3096\u3400-\u9fff]")  # hiragana too: は may be ワ
_SAME_SENTENCE = 0.7  # of `Script.overlap`
_SAMPLE_ROWS = 500


@dataclass(frozen=True)
class Columns:
    texts: tuple[int, ...]  # versions of one sentence, the closest to speech first
    pronunciation: int | None = None
    as_spoken: bool = False  # the table tells the spoken words from the written
    rival: int | None = None  # another column of text, which only a header could rule out
    separator: str = ""  # where it may also be punctuation inside the text
    width: int | None = None  # cells in a well-formed row; none if the text runs to the row's end
    script: Script = CJK

    def describe_rival(self, name: str) -> str | None:
        """What to tell the user where the choice of column was a guess."""
        if self.rival is None:
            return None
        return (
            f"{name} has text in columns {self.texts[0] + 1} and {self.rival + 1}. "
            "The first is used; to choose, add a header row with 'text' over the spoken words."
        )

    def read(self, row: Row) -> tuple[str, str | None]:
        """A row's text, which may be empty, and its pronunciation."""
        if self.separator and len(row.cells) > (self.width or 0):
            row = self._rejoin(row)
        text = next(filter(None, map(row.cell, self.texts)), "")
        pronunciation = "" if self.pronunciation is None else row.cell(self.pronunciation)
        return (text, pronunciation or None) if text else (pronunciation, None)

    def _rejoin(self, row: Row) -> Row:
        """Undo the splits at commas that nobody quoted."""
        first, cells = min(self.texts), list(row.untrimmed[: len(row.cells)])
        if self.width is None:
            while len(cells) > first + 1 and re.fullmatch(r"[!-~]*", cells[-1]):
                if self.script.has(cells[-1]):
                    break
                if re.search(r"\d$", cells[-2]) and re.match(r"\d{3}\b", cells[-1]):
                    break  # thousands
                cells.pop()
        excess = len(cells) - (self.width or first + 1)
        # Each version of the sentence has the same commas.
        versions = sorted({*self.texts, self.pronunciation or first})
        shared = excess % len(versions) == 0
        extra = excess // len(versions) if shared else excess
        for column in versions if shared else [first]:
            pieces = slice(column, column + max(extra, 0) + 1)
            cells[pieces] = [self.separator.join(cells[pieces])]
        return Row.of(row.line, cells)


def choose_columns(
    table: Table, rows: Sequence[Row], header: Row | None, id_column: int
) -> Columns | None:
    """How to read these rows of a table, or None if they hold no text."""
    rows = rows[:: max(1, len(rows) // _SAMPLE_ROWS)]
    ruled_out = {id_column, *(headers.columns_named(header, headers.OTHER_NAMES) if header else ())}
    script = writing.script_of(
        [cell for column, cell in enumerate(row.cells) if column not in ruled_out] for row in rows
    )
    found = _choose(table, rows, header, ruled_out, id_column, script)
    return found and replace(found, script=script)


def _choose(
    table: Table,
    rows: Sequence[Row],
    header: Row | None,
    ruled_out: set[int],
    id_column: int,
    script: Script,
) -> Columns | None:
    separator = table.separator if table.separator in (",", ";") else ""
    guess = _by_content(rows, ruled_out, script)
    if header and (named := _by_name(header, rows, id_column, guess, script)):
        return replace(named, separator=separator, width=len(header.cells))
    if not separator:
        return guess
    # Cells that only some rows have are the rest of a text with commas, not columns.
    filled = sorted(len(row.untrimmed) for row in rows if len(row.cells) > 1)
    usual = filled[len(filled) // 4] if filled else 0
    found = _by_content([Row.of(r.line, r.untrimmed[:usual]) for r in rows], ruled_out, script)
    if found is None:
        return None
    widths = sorted(len(row.cells) for row in rows)
    text = min(found.texts)
    whole = any(separator in cell for row in rows for cell in row.cells)
    if header or (whole and widths[0] == widths[-1]):
        # Equal rows although some texts have commas: the cells are where they belong.
        width = len(header.cells) if header else widths[0]
        return replace(found, separator=separator, width=width)
    if len(found.texts) > 1 or found.pronunciation or id_column > text or usual == text + 1:
        last = max(*found.texts, found.pronunciation or 0)  # which many rows may leave empty
        return replace(found, separator=separator, width=max(widths[len(widths) // 4], last + 1))
    if any(writing.is_label([row.cell(c) for row in rows]) for c in range(text + 1, widths[0])):
        return replace(found, separator=separator, width=widths[0], rival=None)
    return replace(found, separator=separator, rival=None)


def _by_name(
    header: Row, rows: Sequence[Row], id_column: int, guess: Columns | None, script: Script
) -> Columns | None:
    def filled(pattern: re.Pattern[str]) -> list[int]:
        columns = [
            column for column in headers.columns_named(header, pattern) if column != id_column
        ]
        if guess and script is CJK:  # 'text' may be an English translation
            return [c for c in columns if any(CJK.has(row.cell(c)) for row in rows)]
        return columns

    spoken = filled(headers.SPOKEN_NAMES)
    texts = spoken + [column for pattern in headers.TEXT_NAMES for column in filled(pattern)]
    if not texts:
        return None
    for column in (
        headers.columns_named(header, headers.PRONUNCIATION_NAMES) if script is CJK else ()
    ):
        cells = [row.cell(column) for row in rows if row.cell(column)]
        if _mostly([writing.is_kana(cell) or writing.is_pinyin(cell) for cell in cells]):
            return Columns(tuple(texts), column, as_spoken=True)
        if _mostly([CJK.has(cell) for cell in cells]):
            return Columns((column, *texts), as_spoken=True)
    # Under a name that is not listed, a spoken version still shows by having the numbers spelled.
    if not spoken and guess and texts[0] in guess.texts:
        best = min([*texts, *guess.texts], key=lambda column: _unspelled(rows, column, script))
        texts = list(dict.fromkeys([best, *texts]))
        return Columns(tuple(texts), guess.pronunciation, len(texts) > 1)
    return Columns(tuple(texts), as_spoken=len(texts) > 1)


def _by_content(rows: Sequence[Row], ruled_out: set[int], script: Script) -> Columns | None:
    width = max((len(row.cells) for row in rows), default=0)
    columns = {
        c: [row.cell(c) for row in rows] for c in range(min(width, 100)) if c not in ruled_out
    }
    if script is ALPHABETIC:
        columns = {column: columns[column] for column in _worded(columns)}
    sizes = {
        column: sum(len(script.units(cell)) for cell in cells if script.has(cell))
        for column, cells in columns.items()
    }
    if not any(sizes.values()):
        return None
    varied = [c for c in columns if sizes[c] and not writing.is_label(columns[c])]
    largest = max(sizes[column] for column in varied or columns)
    main, *others = [c for c in varied or columns if sizes[c] * 3 >= largest]

    def pairs(column: int) -> list[tuple[str, str]]:
        return [(a, b) for a, b in zip(columns[main], columns[column], strict=True) if a and b]

    def pronounces(column: int) -> bool:
        readings = [cell for text, cell in pairs(column) if _UNPHONETIC.search(text)]
        if _mostly([writing.is_pinyin(cell) for cell in readings]):
            return True
        long_enough = sizes[column] >= 0.8 * sum(len(CJK.units(a)) for a, _ in pairs(column))
        return long_enough and _mostly([writing.is_kana(cell) for cell in readings])

    def repeats(column: int) -> bool:
        shares = [script.overlap(text, cell) for text, cell in pairs(column)]
        return bool(shares) and fmean(shares) >= _SAME_SENTENCE

    pronunciation = next((c for c in columns if c != main and pronounces(c)), None)
    versions = [c for c in columns if c > main and sizes[c] and c != pronunciation and repeats(c)]
    rivals = [c for c in others if c not in versions and c != pronunciation]
    # With nothing to choose by, the later version is the normalised one, as in LJSpeech and KSS.
    texts = sorted([*versions, main], key=lambda column: _unspelled(rows, column, script))
    as_spoken = bool(versions) or pronunciation is not None
    return Columns(tuple(texts), pronunciation, as_spoken, rivals[0] if rivals else None)


def _worded(columns: dict[int, list[str]]) -> list[int]:
    """An alphabet also spells names, codes and phones, so single words are the last resort."""
    worded = [
        column
        for column, cells in columns.items()
        if not _mostly([writing.is_arpabet(cell) for cell in cells if cell])
    ]
    phrases = [
        column
        for column in worded
        if any(writing.is_phrase(cell) and ALPHABETIC.has(cell) for cell in columns[column])
    ]
    words = [
        column
        for column in worded
        if _mostly([ALPHABETIC.has(cell) for cell in columns[column] if cell])
        and not writing.is_label(columns[column])
    ]
    return [column for column in phrases if not writing.is_label(columns[column])] or (
        words or phrases
    )


def _unspelled(rows: Sequence[Row], column: int, script: Script) -> float:
    cells = [row.cell(column) for row in rows if row.cell(column)]
    return fmean(map(script.count_unspelled, cells)) if cells else float("inf")


def _mostly(flags: Sequence[bool]) -> bool:
    return sum(flags) > 0.7 * len(flags)
