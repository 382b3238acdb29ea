"""A corpus's files, sorted by what they can be."""

import os
import re
import unicodedata
from dataclasses import dataclass, field
from functools import cached_property

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location
from jogak.storage.formats.text_files import decode_text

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

_VOICE_FILE = re.compile(r"(|.*/)snapshots/[0-9a-f]+/manifest\.json")
_HIDDEN = re.compile(r"(?:^|/)(?:\.|~\$|__MACOSX/|@eaDir/|\$RECYCLE\.BIN/)")
_ABOUT = re.compile(r"(?:read_?me|licen[cs]e|copying|changelog|citation)(?:[\W_]\D*)?")


@dataclass(frozen=True)
class File:
    location: Location
    path: str  # below the corpus's folder, in NFC

    @cached_property
    def stem(self) -> str:
        return os.path.splitext(self.path.rpartition("/")[2])[0]

    @cached_property
    def suffix(self) -> str:
        return os.path.splitext(self.path)[1].lower()

    @property
    def folder(self) -> str:
        return self.path.rpartition("/")[0]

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


def list_corpus(root: Location) -> Listing:
    """The files that matter: not hidden ones, READMEs, or a voice built inside the corpus."""
    paths = [path for path in files.list_files(root) if not _HIDDEN.search(path)]
    voices = tuple({match[1] for path in paths if (match := _VOICE_FILE.fullmatch(path))})
    listing = Listing(root)
    for path in paths:
        if any(voice and path.startswith(voice) for voice in voices):
            continue
        file = File(files.join(root, path), unicodedata.normalize("NFC", readable(path)))
        name = (file.stem + file.suffix).lower()
        if file.suffix in AUDIO_SUFFIXES or file.suffix in UNSUPPORTED_SUFFIXES:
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
    return listing


def readable(path: str) -> str:
    """A path as text, although an archive from Windows left its names in a legacy encoding."""
    if not re.search("[\udc80-\udcff]", path):
        return path
    return "/".join(map(_readable_name, path.split("/")))


def _readable_name(name: str) -> str:
    data = os.fsencode(name)
    try:
        return decode_text(data, name)
    except InputError:
        return data.decode("utf-8", "replace")
