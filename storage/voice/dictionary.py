"""A user's dictionary: written forms and their pronunciations, in a table of two columns."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.rows import Row, Table
from jogak.storage.formats.text_files import read_input, source_name, tidy
from jogak.storage.locks import editing
from jogak.storage.voice.archive import read_edited, refuse_export

FILE_NAME = "dictionary.tsv"

_WRITTEN_HEADER = re.compile(
    r"(?i)(written|word|text|term|surface|spelling|grapheme|original|from)s?([ _]form)?"
    "|표기|단어|낱말|원문|철자|용어|표제어|[单單]?[词詞][语語]?|[汉漢]字|文本|単語|表記|表層形"
)
_SPOKEN_HEADER = re.compile(
    r"(?i)(pronunciation|pronounced|reading|spoken|phoneme|alias|pinyin|kana|yomi|to)s?([ _]form)?"
    "|ipa|arpabet|phones|respelling|replacement|sounds?[ _]like|(say|said|read)[ _]as"
    "|발음|읽기|읽는 ?법|독음|拼音|[读讀发發]音|読み方?|よみ|発音|カナ"
)
_HEADER_ROWS = 6  # a header may follow a few lines of title
# How people separate a pair when they type a list by hand.
_SIGNED_PAIR = re.compile(r"(.+?)(?: ?(?:->|=>|→|=) ?|: )(.+)|(.+?) ?[＝：，] ?(.+)")
# Without a sign, the pronunciation shows by its notation: ARPAbet with stress, or IPA in slashes.
_PHONETIC_PAIR = re.compile(
    r"(\S+(?: (?![A-Z]{1,2}[012]?(?: |-|$))\S+){0,9}) "
    r"(/[^/]+/|\[[^][]+\]|(?=.*[A-Z][012])[A-Z]{1,2}[012]?(?:[ -][A-Z]{1,2}[012]?)*)"
)
_TYPED_PAIR = re.compile(
    f"{_SIGNED_PAIR.pattern}|{_PHONETIC_PAIR.pattern}"
    r"|(\S+) (\S+)|([ -~]+) ([\u1100-\u11ff\u3000-\U0003ffff].*)|([^ -~]+) ([a-zü]+[1-5] .*)"
)


@dataclass(frozen=True)
class Entry:
    line: int
    written: str
    pronunciation: str


@dataclass(frozen=True)
class _Layout:
    first_line: int = 0  # where the entries begin
    written: int = 0
    spoken: int = 1
    width: int = 0  # of the header, if there is one


def read_dictionary(location: Location) -> dict[str, str]:
    return {entry.written: entry.pronunciation for entry in read_entries(location)}


def voice_dictionary(voice: Location) -> dict[str, str]:
    """The dictionary that a voice keeps, which is empty until the user adds to it."""
    entries = _parse(read_edited(voice, FILE_NAME), files.join(voice, FILE_NAME))
    return {entry.written: entry.pronunciation for entry in entries}


def read_entries(location: Location) -> list[Entry]:
    """The entries of a text file or a workbook, without its title, header and comments."""
    return _parse(read_input(location), source_name(location))


def _parse(data: bytes, name: str) -> list[Entry]:
    entries: dict[str, Entry] = {}
    for table in _tables(data, name):
        for entry in _entries(table, _layout(table.rows), name):
            first = entries.setdefault(entry.written, entry)
            if first.pronunciation != entry.pronunciation:
                raise InputError(
                    f"{name}, line {entry.line}: '{entry.written}' is '{entry.pronunciation}' "
                    f"here but '{first.pronunciation}' on line {first.line}. Remove one of them."
                )
    return list(entries.values())


def edit_dictionary(voice: Location, changes: Mapping[str, str | None]) -> None:
    """Set pronunciations in a voice's dictionary; None removes one. Comments and notes stay."""
    location = files.join(voice, FILE_NAME)
    refuse_export(voice)
    with editing(voice):
        edited = _edited(read_edited(voice, FILE_NAME), location, changes)
        files.write_bytes(location, edited.encode(), durable=True)


def _edited(data: bytes, location: Location, changes: Mapping[str, str | None]) -> str:
    tables = _tables(data, location)
    table = tables[0] if tables else Table(())
    layout = _layout(table.rows)
    existing = {entry.line: entry for entry in _entries(table, layout, location)}
    pending = dict(changes)
    lines = []
    for row in table.rows:
        cells, entry = list(row.cells), existing.get(row.line)
        if entry:
            pronunciation = changes.get(entry.written, entry.pronunciation)
            pending.pop(entry.written, None)
            if pronunciation is None:
                continue
            cells = _place(cells, layout, entry.written, pronunciation)
        elif not (layout.width or _is_comment(row)):
            cells[0] = f"# {cells[0]}"  # a title, which other neighbours could turn into an entry
        lines.append(_line(cells))
    for written, pronunciation in pending.items():
        if pronunciation:
            cells = _place([], layout, written, pronunciation)
            if _is_comment(Row.of(0, cells)):
                raise InputError(f"'{written}' would start a comment in {location}. Leave it out.")
            lines.append(_line(cells))
    return "".join(lines)


def normalise(cell: str) -> str:
    """A written form or a pronunciation as it would be read back from a file."""
    return " ".join(tidy(cell).split())


def _tables(data: bytes, name: str) -> list[Table]:
    if not data:
        return []
    from jogak.storage.formats.delimited import parse_tables  # most voices have no dictionary

    return parse_tables(data, name)


def _is_comment(row: Row) -> bool:
    first = row.cell(0)
    return first.startswith(("# ", "//", ";;;")) or (first.startswith("#") and len(row.cells) == 1)


def _layout(rows: Sequence[Row]) -> _Layout:
    for row in rows[:_HEADER_ROWS]:
        written, spoken = (
            [n for n, cell in enumerate(row.cells) if names.fullmatch(cell.strip("#*: "))]
            for names in (_WRITTEN_HEADER, _SPOKEN_HEADER)
        )
        if written and spoken:
            return _Layout(row.line + 1, written[0], spoken[0], len(row.cells))
    return _Layout()


def _entries(table: Table, layout: _Layout, name: str) -> Iterable[Entry]:
    rows = [row for row in table.rows if row.line >= layout.first_line and not _is_comment(row)]
    if not layout.width and _has_title(rows):
        del rows[0]
    usual = layout.width or min((len(row.cells) for row in rows if len(row.cells) > 1), default=2)
    for row in rows:
        cells = row.cells
        if len(cells) == 1 and not layout.width and (pair := _TYPED_PAIR.fullmatch(cells[0])):
            cells = tuple(filter(None, pair.groups()))
        cells += ("",) * (max(layout.written, layout.spoken) + 1 - len(cells))
        written, spoken = cells[layout.written], cells[layout.spoken]
        if not (written and spoken):
            raise InputError(
                f"{name}, line {row.line}: '{' '.join(row.cells)}' needs a written form and a "
                "pronunciation, with a tab between them."
            )
        if len(row.cells) > usual and table.separator == ",":
            raise InputError(
                f"{name}, line {row.line} has more commas than the other lines. "
                "Put double quotes around a cell that has a comma in it."
            )
        if not layout.width and len(row.cells) > 2 and written == str(row.line - rows[0].line + 1):
            raise InputError(
                f"{name}, line {row.line} seems to start with a row number. Add a header line "
                "that names the columns 'written' and 'pronunciation'."
            )
        yield Entry(row.line, written, spoken)


def _has_title(rows: Sequence[Row]) -> bool:
    """Whether the first row is a title, rather than an entry that lacks its tab."""
    if len(rows) < 2 or len(rows[0].cells) > 1:
        return False
    if all(len(row.cells) == 1 for row in rows):  # in a typed list, only a title lacks the sign
        first, *others = (_SIGNED_PAIR.fullmatch(row.cells[0]) for row in rows)
        if first or not all(others):
            return False
    title = rows[0].cells[0]
    if _PHONETIC_PAIR.fullmatch(title):
        return False
    names_itself = re.search(
        "(?i)dictionary|lexicon|export|report|사전|목록|[词詞辞]典|辞書", title
    )
    return bool(names_itself) or rows[1].line > rows[0].line + 1 or title.count(" ") > 1


def _place(cells: list[str], layout: _Layout, written: str, pronunciation: str) -> list[str]:
    cells = cells + [""] * (max(layout.written, layout.spoken) + 1 - len(cells))
    cells[layout.written], cells[layout.spoken] = written, pronunciation
    return cells


def _line(cells: Sequence[str]) -> str:
    quoted = ('"' + cell.replace('"', '""') + '"' if cell[:1] == '"' else cell for cell in cells)
    return "\t".join(quoted) + "\n"
