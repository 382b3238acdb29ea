"""Files that give the text of many recordings. The recordings' names show how to read them."""

import posixpath
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from jogak.storage.corpus import line_formats, sidecars
from jogak.storage.corpus.audio_index import AudioIndex, has_audio_suffix
from jogak.storage.corpus.baker import split_pinyin
from jogak.storage.corpus.listing import File
from jogak.storage.corpus.records import Problem
from jogak.storage.corpus.transcripts import Fidelity, Gathered, Transcript, excerpt
from jogak.storage.formats import writing
from jogak.storage.formats.columns import choose_columns
from jogak.storage.formats.delimited import SEPARATORS, parse_delimited
from jogak.storage.formats.festival import parse_prompts
from jogak.storage.formats.headers import is_header
from jogak.storage.formats.json_rows import looks_like_json, parse_json
from jogak.storage.formats.rows import Row, Table

_LAYOUTS = {"\t": "TSV", "|": "LJSpeech", ";": "CSV", ",": "CSV"}
_VERBATIM = (*line_formats.PATTERNS, "Festival")  # no spreadsheet writes these
_MAX_LISTED = 20  # lines without audio that get a message each
_MAX_ID_COLUMNS = 30


@dataclass(frozen=True)
class Manifest:
    file: File
    table: Table
    layout: str
    id_column: int
    matches: int  # rows that name a recording
    pinyin: dict[int, str] = field(default_factory=dict)  # by line

    @property
    def numbers(self) -> bool:
        """Whether a spreadsheet may have dropped the ids' leading zeros."""
        return self.layout not in _VERBATIM


def match_table(file: File, table: Table, layout: str, index: AudioIndex) -> Manifest:
    """The table as a manifest, with its ids in the column that names the most recordings."""
    numbers = layout not in _VERBATIM
    named: dict[int, set[str]] = {}
    evidence: Counter[int] = Counter()
    width = min(max((len(row.cells) for row in table.rows), default=0), _MAX_ID_COLUMNS)
    for column in range(width if numbers else 1):
        cells = {row.cells[column] for row in table.rows if column < len(row.cells)}
        if found := {cell for cell in cells if index.knows(cell, numbers=numbers)}:
            named[column] = found
            # A column of row numbers can fit recordings named 1, 2, 3 by chance.
            evidence[column] = sum(4 if has_audio_suffix(c) else 1 + index.knows(c) for c in found)
    column = min(evidence, key=lambda column: (-evidence[column], column), default=0)
    matches = sum(row.cell(column) in named.get(column, ()) for row in table.rows)
    return Manifest(file, table, layout, column, matches)


def parse_manifest(file: File, content: str, index: AudioIndex, gathered: Gathered) -> Manifest:
    """Of the ways to split a file into rows, the one that names the most recordings."""
    if looks_like_json(content):
        table, errors = parse_json(content, file.name)
        manifest = match_table(file, table, "JSON", index)
        for error in errors[:_MAX_LISTED] if manifest.matches or not table.rows[1:] else ():
            gathered.report(file, str(error))
        return manifest
    if prompts := parse_prompts(content):
        return match_table(file, prompts, "Festival", index)
    content, pinyin = split_pinyin(content)
    best = Manifest(file, Table(()), "", 0, 0)
    for table, layout in _tables(content):
        manifest = match_table(file, table, layout, index)
        if _with_text(manifest, index) > _with_text(best, index):
            best = manifest
            if best.matches >= len(table.rows) - 1 and _with_text(best, index) == best.matches > 2:
                break
    marked = pinyin or writing.without_marks(content) != content
    layout = "Baker" if marked and best.layout == "TSV" else best.layout
    return Manifest(file, best.table, layout, best.id_column, best.matches, pinyin)


def read_manifest(manifest: Manifest, index: AudioIndex, gathered: Gathered) -> bool:
    """Add a manifest's transcripts and problems. False if it has no text for any recording."""
    file, table, id_column = manifest.file, manifest.table, manifest.id_column
    numbers = manifest.numbers
    known = [index.knows(row.cell(id_column), numbers=numbers) for row in table.rows]
    matched = [row for row, found in zip(table.rows, known, strict=True) if found]
    if not matched:
        return False
    above = table.rows[: known.index(True)]
    header = table.rows[0] if table.keyed else next(filter(is_header, above), None)
    columns = choose_columns(table, matched, header, id_column)
    if columns is None:
        return False
    if warning := columns.describe_rival(file.name):
        gathered.report(file, warning)
    fidelity = Fidelity.SPOKEN if columns.as_spoken else sidecars.fidelity(file)
    layout = (
        "KSS" if manifest.layout == "LJSpeech" and len(matched[0].cells) == 6 else manifest.layout
    )
    unpaired = []
    for row in table.rows:
        reference = row.cell(id_column)
        found = index.find(reference, file.folder, numbers=numbers)
        if len(found) == 1:
            text, pronunciation = columns.read(row)
            pronunciation = manifest.pinyin.get(row.line, pronunciation)
            gathered.transcripts.append(
                Transcript(found[0], text, file, layout, row.line, pronunciation, fidelity)
            )
        elif found:
            gathered.report(file, ambiguity(f"{file.name}, line {row.line}", reference, found))
        elif not _is_heading(row, header, matched[0], id_column):
            unpaired.append(row)
    _report_unpaired(manifest, unpaired, gathered)
    return True


def ambiguity(source: str, reference: str, found: list[File]) -> str:
    return (
        f"{source}: duplicate id {posixpath.basename(reference)} could mean {found[0].name} or "
        f"{found[1].name}. Rename the recordings, or give their folders with the text."
    )


def _tables(content: str) -> Iterator[tuple[Table, str]]:
    for separator in SEPARATORS:
        if separator in content:
            yield parse_delimited(content, separator), _LAYOUTS[separator]
    for layout, sign in zip(line_formats.PATTERNS, ("[:：]", r"\S[\s，]"), strict=True):
        if re.search(sign, content):
            yield line_formats.parse_lines(content, layout)


def _with_text(manifest: Manifest, index: AudioIndex) -> int:
    """How many rows name a recording and have something else too."""
    bare = (row for row in manifest.table.rows if len(row.cells) == 1)
    return manifest.matches - sum(index.knows(r.cell(0), numbers=manifest.numbers) for r in bare)


def _is_heading(row: Row, header: Row | None, first: Row, id_column: int) -> bool:
    """Whether a row that names no recording is a title, a header or a comment."""
    if row.cell(0).startswith(("#", "//")) or (header and row.cells == header.cells):
        return True
    if not any(map(str.isalnum, "".join(row.cells))):
        return True
    reference = row.cell(id_column)
    numbered = bool(re.search(r"\d", reference)) and " " not in reference and len(row.cells) > 1
    return row.line < first.line and not (numbered or has_audio_suffix(reference))


def _report_unpaired(manifest: Manifest, rows: list[Row], gathered: Gathered) -> None:
    file = manifest.file
    names = [excerpt(row.cell(manifest.id_column) or " ".join(row.cells).strip()) for row in rows]
    messages = [
        f"{file.name}, line {row.line}: '{name}' has no recording. "
        "Add its audio, or correct or remove the line."
        for row, name in zip(rows[:_MAX_LISTED], names, strict=False)
    ]
    if len(rows) > _MAX_LISTED:
        messages = [
            f"{file.name}: {len(rows):,} lines have no recording ({', '.join(names[:3])} and "
            f"others, from line {rows[0].line}). Add their audio, or ignore this."
        ]
    gathered.unpaired += [Problem(file.name, message) for message in messages]
