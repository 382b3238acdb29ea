"""A corpus's files, sorted by what they can be."""

import os
import re
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.text_files import decode_text
from jogak.storage.formats.timed_text import SUBTITLE_SUFFIXES

# The best first, for a recording that comes in several formats.
AUDIO_SUFFIXES = (
    ".wav", ".flac", ".aiff", ".aif", ".wave", ".bwf", ".rf64", ".w64", ".aifc", ".au", ".wv",
    ".ape", ".ogg", ".oga", ".opus", ".mp3", ".caf", ".m4a", ".m4b", ".aac", ".mka", ".weba",
    ".webm", ".wma", ".mp2", ".mpga", ".ac3", ".spx", ".amr", ".awb", ".3ga", ".3gp", ".3gpp",
    ".3g2", ".mp4", ".m4v", ".mov", ".qta", ".mkv", ".ogv", ".avi", ".wmv", ".flv", ".mts",
    ".m2ts", ".mpg", ".mpeg",
)  # fmt: skip
UNSUPPORTED_SUFFIXES = (".pcm",)  # bare samples, whose rate and depth nothing states
SIDECAR_SUFFIXES = (".txt", ".lab", ".trn")
MANIFEST_SUFFIXES = (
    ".txt", ".csv", ".tsv", ".psv", ".tab", ".list", ".data", ".jsonl", ".ndjson", ".json",
    ".xlsx", ".xls",
)  # fmt: skip
DOCUMENT_SUFFIXES = (".epub", ".html", ".xhtml", ".htm", ".xml", ".md", ".smil", ".opf")

_AUDIO = frozenset(AUDIO_SUFFIXES + UNSUPPORTED_SUFFIXES)
_VOICE_FILE = re.compile(r"(|.*/)snapshots/[0-9a-f]+/manifest\.json")
_HIDDEN = re.compile(r"/(?:\.|~\$|__MACOSX/|@eaDir/|\$RECYCLE\.BIN/)")
_ABOUT = re.compile(r"(?:read_?me|licen[cs]e|copying|changelog|citation)(?:[\W_]\D*)?")


class File(NamedTuple):
    """A tuple, because a large corpus hashes these a million times."""

    location: Location
    path: str  # below the corpus's folder, in NFC
    folder: str
    stem: str
    suffix: str  # in lower case

    @classmethod
    def at(cls, location: Location, path: str) -> "File":
        folder, _, name = path.rpartition("/")
        stem = name.rpartition(".")[0] or name
        return cls(location, path, folder, stem, name[len(stem) :].lower())

    @property
    def name(self) -> str:
        """What to call it in a message."""
        return readable(self.location)


@dataclass
class Listing:
    root: Location
    audio: list[File] = field(default_factory=list)  # formats that cannot be decoded included
    texts: list[File] = field(default_factory=list)  # of one recording or of many
    kaldi_tables: list[File] = field(default_factory=list)  # wav.scp and segments
    textgrids: list[File] = field(default_factory=list)
    subtitles: list[File] = field(default_factory=list)
    documents: list[File] = field(default_factory=list)  # books, and what comes with them
    has_others: bool = False  # its folder has recordings that are no part of the corpus
    is_chosen: bool = False  # its one text was named by the user


def list_corpus(root: Location, paths: list[str] | None = None) -> Listing:
    """The files that matter: not hidden ones, READMEs, or a voice built inside the corpus."""
    paths = files.list_files(root) if paths is None else paths
    paths = [path for path in paths if not _HIDDEN.search("/" + path)]
    manifests = (_VOICE_FILE.fullmatch(path) for path in paths if path.endswith(".json"))
    voices = tuple({match[1] for match in manifests if match and match[1]})
    listing, prefix = Listing(root), files.join(root, "")
    for path in paths:
        if path.startswith(voices):
            continue
        file = File.at(prefix + path, unicodedata.normalize("NFC", readable(path)))
        name = file.stem.lower() + file.suffix
        if file.suffix in _AUDIO:
            listing.audio.append(file)
        elif name in ("wav.scp", "segments"):
            listing.kaldi_tables.append(file)
        elif file.suffix == ".textgrid":
            listing.textgrids.append(file)
        elif _ABOUT.fullmatch(file.stem.lower()):
            continue
        elif (
            name in ("text", "transcript", "metadata")
            or file.suffix in SIDECAR_SUFFIXES + MANIFEST_SUFFIXES
        ):
            listing.texts.append(file)
        elif file.suffix in SUBTITLE_SUFFIXES:
            listing.subtitles.append(file)
        elif file.suffix in DOCUMENT_SUFFIXES:
            listing.documents.append(file)
    return listing


def natural(path: str) -> list[tuple[str, int]]:
    """A key by which chapter 2 comes before chapter 10."""
    return [(word, int(n or -1)) for word, n in re.findall(r"(\D*)(\d{0,18})", path.casefold())]


def ancestors(folder: str) -> list[str]:
    """A folder and those above it, up to the corpus's own."""
    parts = folder.split("/") if folder else []
    return ["/".join(parts[:depth]) for depth in range(len(parts), -1, -1)]


def readable(path: str) -> str:
    """A path as text, although an archive from Windows left its names in a legacy encoding."""
    if path.isascii() or not re.search("[\udc80-\udcff]", path):
        return path
    return "/".join(map(_readable_name, path.split("/")))


def _readable_name(name: str) -> str:
    data = os.fsencode(name)
    try:
        return decode_text(data, name)
    except InputError:
        return data.decode("utf-8", "replace")
