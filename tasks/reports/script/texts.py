"""The sentences on offer: running prose, or a table with ids."""

import contextlib
import posixpath
import re
from typing import NamedTuple

from jogak.storage.corpus.baker import split_pinyin
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats import writing
from jogak.storage.formats.batch_file import read_batch
from jogak.storage.formats.delimited import read_rows
from jogak.storage.formats.text_files import read_text, source_name
from jogak.tasks.text.sentences import split_sentences

_TABLES = (".csv", ".xlsx", ".json", ".jsonl", ".ndjson")
_WITH_ID = re.compile(r"(?:[!-~]*/)?(\w[\w.-]*?)(?:\.wav)? *[\t|](.*)")


class Sentence(NamedTuple):
    id: str
    text: str


def read_sentences(location: Location) -> list[Sentence]:
    """Each distinct sentence. One without an id of its own is named after the file."""
    stem = posixpath.splitext(posixpath.basename(location))[0]
    prefix = re.sub(r"\W+", "_", stem).strip("_") or "text"
    ids: dict[str, str] = {}
    taken = set()
    for name, text in _entries(location):
        text = " ".join(writing.without_marks(text).split())
        for sentence in [text] if name else split_sentences([text]):
            if writing.has_native(sentence) and sentence not in ids:
                free = name and name.casefold() not in taken
                ids[sentence] = name if free else f"{name or prefix}_{len(ids) + 1:05}"
                taken.add(ids[sentence].casefold())
    if not ids:
        raise InputError(
            f"{source_name(location)} has no Korean, Mandarin or Japanese sentences. "
            "Give a file of prose, or of ID<TAB>TEXT lines."
        )
    return [Sentence(name, text) for text, name in ids.items()]


def _entries(location: Location) -> list[tuple[str, str]]:
    """Texts after their ids, which are empty where the file has none."""
    if location.lower().endswith(_TABLES):
        with contextlib.suppress(InputError):  # unlike a batch, a table here needs no ids
            return read_batch(location)
        rows = read_rows(location)
        return [("", ", ".join(filter(writing.has_native, row.cells))) for row in rows]
    entries = []
    for line in split_pinyin(read_text(location))[0].split("\n"):
        match = _WITH_ID.fullmatch(line)
        name, rest = match.groups() if match else ("", line)
        cells = filter(writing.has_native, re.split(r"[\t|]", rest))
        entries.append(
            (name, min(cells, key=writing.count_unspelled, default="") if name else rest)
        )
    return entries
