"""The sentences on offer: running prose, or a table with ids."""

import contextlib
import posixpath
import re
from collections.abc import Sequence
from typing import NamedTuple

from jogak.storage.corpus.baker import split_pinyin
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats import writing
from jogak.storage.formats.batch_file import read_batch
from jogak.storage.formats.delimited import read_rows
from jogak.storage.formats.festival import parse_prompts
from jogak.storage.formats.headers import is_header
from jogak.storage.formats.rows import Row
from jogak.storage.formats.text_files import read_text, source_name
from jogak.storage.formats.writing import ALPHABETIC, CJK, Script
from jogak.tasks.text.detection import detect_language
from jogak.tasks.text.sentences import split_sentences
from jogak.tasks.text.wrapping import join_lines

_TABLES = (".csv", ".xlsx", ".json", ".jsonl", ".ndjson")
_WITH_ID = re.compile(r"(?:[!-~]*/)?(\w[\w.-]*?)(?:\.wav)? *[\t|](.*)")
_SAMPLE_LINES = 1000


class Sentence(NamedTuple):
    id: str
    text: str


def read_sentences(location: Location, foreign: list[str] | None = None) -> list[Sentence]:
    """Each distinct sentence. One without an id of its own is named after the file.

    Those that are not in the same script as the rest are left out, and added to `foreign`.
    """
    stem = posixpath.splitext(posixpath.basename(location))[0]
    prefix = re.sub(r"\W+", "_", stem).strip("_") or "text"
    ids: dict[str, str] = {}
    taken = set()
    entries = _entries(location)
    script = _script([cells for _, cells in entries])
    texts = [(name, _wording(name, cells, script)) for name, cells in entries]
    if foreign is not None:
        lines = (" ".join(cells) for _, cells in entries if not any(map(script.has, cells)))
        foreign += [line.strip() for line in lines if any(map(str.isalpha, line))]
    code = None
    with contextlib.suppress(InputError):  # the caller names the language, or tells of this
        code = detect_language(text for _, text in texts[:: 1 + len(texts) // _SAMPLE_LINES])
    for name, text in texts:
        text = " ".join(writing.without_marks(writing.without_language_tags(text)).split())
        for sentence in [text] if name else split_sentences([text], code):
            if script.has(sentence) and sentence not in ids:
                free = name and name.casefold() not in taken
                ids[sentence] = name if free else f"{name or prefix}_{len(ids) + 1:05}"
                taken.add(ids[sentence].casefold())
            elif foreign is not None and sentence not in ids and any(map(str.isalpha, sentence)):
                foreign.append(sentence)
    if not ids:
        raise InputError(
            f"{source_name(location)} has no sentences. "
            "Give a file of prose, or of ID<TAB>TEXT lines."
        )
    return [Sentence(name, text) for text, name in ids.items()]


def _entries(location: Location) -> list[tuple[str, Sequence[str]]]:
    """Each line's cells after its id, which is empty where the file has none."""
    if location.lower().endswith(_TABLES):
        with contextlib.suppress(InputError):  # unlike a batch, a table here needs no ids
            return [(name, [text]) for name, text in read_batch(location)]
        return [("", row.cells) for row in read_rows(location)]
    text = split_pinyin(read_text(location))[0]
    if prompts := parse_prompts(text):
        return [(row.cell(0), row.cells[1:]) for row in prompts.rows]
    entries: list[tuple[str, Sequence[str]]] = []
    for line in unwrapped(text).split("\n"):
        if not (match := _WITH_ID.fullmatch(line)):
            entries.append(("", [line]))
        elif entries or not is_header(Row.of(0, re.split(r"[\t|]", line))):
            entries.append((match[1], re.split(r"[\t|]", match[2])))
    return entries


def unwrapped(text: str) -> str:
    """Joins the lines if many break off in mid-sentence, as those of a plain-text book do."""
    broken = len(re.findall(r"(?m)^[^\t|\n]{40,}[a-z,]\n[a-z]", text))
    is_wrapped = broken * 5 > text.count("\n") and re.search(r"[a-z]\. +[A-Z]", text)
    return "".join(join_lines([text])) if is_wrapped else text


def _script(rows: list[Sequence[str]]) -> Script:
    """Lines of prose differ too much in length to be all that is counted."""
    text = " ".join(cell for row in rows[:: 1 + len(rows) // _SAMPLE_LINES] for cell in row)
    return CJK if 2 * len(CJK.units(text)) >= len(text.split()) else writing.script_of(rows)


def _wording(name: str, cells: Sequence[str], script: Script) -> str:
    """The version that is closest to speech or, with no id, all the clauses that commas split."""
    worded = [cell for cell in cells if script.has(cell)]
    if not name:
        return ", ".join(worded)
    if script is ALPHABETIC:  # which also spells a speaker's name and phones
        worded = [cell for cell in worded if not writing.is_arpabet(cell)] or worded
        longest = max(map(len, worded), default=0)
        worded = [cell for cell in worded if 2 * len(cell) >= longest]
    return min(worded, key=script.count_unspelled, default="")
