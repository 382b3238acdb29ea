"""Talking books whose SMIL files say when each part of the text is read: DAISY and EPUB 3."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import unquote

from jogak.storage.corpus.audio_index import AudioIndex
from jogak.storage.corpus.listing import File, Listing
from jogak.storage.corpus.loose_texts import seconds_to_read
from jogak.storage.corpus.timed_texts import Timed
from jogak.storage.errors import InputError
from jogak.storage.formats import books, markup, writing
from jogak.storage.formats.cues import Cue
from jogak.storage.formats.text_files import read_limited

_CLOCK = re.compile(r"(?:npt=)?(?:(?:(\d{1,3}):)?(\d\d?):)?(\d{1,9}(?:\.\d+)?)(h|min|s|ms)?")
_UNITS = {"h": 3600, "min": 60, "s": 1, "ms": 0.001, None: 1}
_LONGEST_CUE = 30.0  # seconds; the book itself serves better than times for whole pages


class _Clip(NamedTuple):
    document: str
    fragment: str
    audio: File
    start: float
    end: float


def is_sign(file: File) -> bool:
    """Whether a file shows that the recordings beside it are a book's, however short they are."""
    return file.suffix in (".smil", ".opf", ".epub") or file.stem.lower() == "ncc"


def read_overlays(listing: Listing, index: AudioIndex) -> dict[File, Timed]:
    """The recordings whose text the SMIL files time closely. The others need the whole book."""
    documents = {f.path.lower(): f for f in listing.documents if f.stem.lower() != "ncc"}
    clips: dict[File, list[_Clip]] = defaultdict(list)
    for smil in (file for file in listing.documents if file.suffix == ".smil"):
        for clip in _clips(smil, index):
            if document := documents.get(clip.document.lower()):
                clips[document].append(clip)
    cues: dict[File, list[Cue]] = defaultdict(list)
    sources = {}
    for document, found in clips.items():
        texts = _fragments(_read(document), {clip.fragment for clip in found})
        for clip in found:
            if clip.audio.location and (text := texts.get(clip.fragment)):
                cues[clip.audio].append(Cue(clip.start, clip.end, text))
                sources[clip.audio] = document.name
    return {
        audio: Timed(sources[audio], tuple(sorted(found)), exact=False)
        for audio, found in cues.items()
        if _are_close(found)
    }


def _read(file: File) -> str:
    try:
        return markup.decode_markup(read_limited(file.location, books.MAX_BYTES), file.name)
    except InputError:  # the book is tried instead, and says what is wrong with it
        return ""


def _clips(smil: File, index: AudioIndex) -> Iterator[_Clip]:
    """One for each `par`, which may play several stretches of sound in a row."""
    link = ""
    sounds: list[dict[str, str]] = []
    for tag, attributes in markup.tags(_read(smil)):
        if tag == "par":
            link, sounds = "", []
        elif tag == "text":
            link = attributes.get("src", "")
        elif tag == "audio":
            sounds.append({name.replace("-", ""): value for name, value in attributes.items()})
        elif tag == "/par" and link and sounds:
            found = index.find(unquote(sounds[0].get("src", "")), smil.folder)
            is_known = len(found) == 1 and sounds[0].get("src") == sounds[-1].get("src")
            start, end = (
                _time(sounds[0].get("clipbegin", "0")),
                _time(sounds[-1].get("clipend", "")),
            )
            audio = index.original(found[0]) if is_known and 0 <= start < end else File.at("", "")
            fragment = unquote(link.partition("#")[2])
            yield _Clip(books.resolve(link, smil.folder), fragment, audio, start, end)
            link = ""


def _time(clock: str) -> float:
    if not (found := _CLOCK.fullmatch(clock.strip())):
        return -1.0
    return int(found[1] or 0) * 3600 + int(found[2] or 0) * 60 + float(found[3]) * _UNITS[found[4]]


def _fragments(content: str, ids: set[str]) -> dict[str, str]:
    """The text of each of these elements, as far as the next of them."""
    pieces = list(markup.pieces(content))
    starts = [number for number, piece in enumerate(pieces) if piece.id and piece.id in ids]
    texts = {}
    for first, last in pairwise([*starts, len(pieces)]):
        end = next((n for n in range(first, last) if pieces[n].depth < pieces[first].depth), last)
        texts[pieces[first].id] = writing.joined(markup.paragraphs_of(pieces[first:end]))
    return texts


def _are_close(cues: list[Cue]) -> bool:
    def is_close(cue: Cue) -> bool:
        length = cue.end - cue.start
        return length < _LONGEST_CUE and length / 3 - 2 < seconds_to_read(cue.text) < 2 * length + 1

    close = sum(cue.end - cue.start for cue in cues if is_close(cue))
    return close > 0.8 * sum(cue.end - cue.start for cue in cues)
