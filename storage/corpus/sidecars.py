"""One text file for each recording, beside it or in a parallel folder."""

import re
from functools import lru_cache

from jogak.storage.corpus.audio_index import AudioIndex
from jogak.storage.corpus.baker import split_pinyin
from jogak.storage.corpus.listing import SIDECAR_SUFFIXES, File
from jogak.storage.corpus.transcripts import Fidelity, Transcript
from jogak.storage.formats import writing
from jogak.storage.formats.timed_text import is_labels

LAYOUT = "text files"

_VERSION = re.compile(r"\.(?:normali[sz]ed|original)$", re.IGNORECASE)  # LibriTTS
_SPOKEN = re.compile(r"(?:^|/)(?:transcript(?:ion)?s?|normali[sz]ed|전사)/|\.normali[sz]ed\.", re.I)
_WRITTEN = re.compile(r"(?:^|/)(?:scripts?|대본)/|\.original\.", re.IGNORECASE)
# Lines of times and phones, or HTS's full contexts.
_LABELS = re.compile(
    r"(?:^[ \t]*+[\d.]++[ \t]++[\d.]++[ \t]++\S.*\n?){2}|^\w+\^\w+-\w+\+", re.MULTILINE
)
_UNNAMED = ("text", "transcript", "transcription", "prompt", "sentence", "script", "label")


def recordings_named(file: File, index: AudioIndex) -> list[File]:
    """The recordings that a text file is named after: one, if it is a recording's own."""
    if file.suffix not in SIDECAR_SUFFIXES:
        return []
    name = _VERSION.sub("", file.stem) if "." in file.stem else file.stem
    return index.find(name + ".wav", file.folder) or index.find(file.stem, file.folder)


def sentence_of_folder(file: File, index: AudioIndex) -> list[File]:
    """For `0001/text.txt`, the stand-in for the takes beside it."""
    if file.stem.lower() not in _UNNAMED or file.suffix not in SIDECAR_SUFFIXES:
        return []
    parent, _, name = file.folder.rpartition("/")
    return [audio for audio in index.find(name + ".wav", parent) if not audio.location]


def parse_sidecar(file: File, audio: File, content: str) -> Transcript | None:
    """The transcript in a recording's own file, or None if that holds timed labels."""
    text, pronunciation = content.strip(), None
    if "\n" in text or "^" in text or "```" in text or "\t" in text:
        if _LABELS.search(content) or (text[0].isdigit() and is_labels(content)):
            return None
        content, pinyin = split_pinyin(content)
        lines = [line for line in content.split("\n") if line.strip() and line[:3] != "```"]
        if pinyin:  # THCHS-30 adds a line of phones
            lines = [line for line in lines if writing.has_cjk(line)]
        text = "\n".join(lines).strip()
        pronunciation = " ".join(pinyin.values()) if len(pinyin) == len(lines) > 0 else None
    if text.startswith(audio.stem):
        text = _without_id(text, audio.stem)
    text = " ".join(text.split())
    return Transcript(audio, text, file, LAYOUT, None, pronunciation, fidelity(file))


def _without_id(text: str, stem: str) -> str:
    """A file cut from a manifest repeats its id. Words or a short number may be the text's own."""
    if writing.has_cjk(stem):
        return text
    rest = text.removeprefix(stem)
    if re.search(r"[\d_]", stem) and " " not in stem:
        gap = r"[\t|]|:(?!\d\d\b)" if stem.isdigit() and len(stem) < 4 else r"[\t|:, ]"
    else:
        gap = r"[\t|:]" if writing.has_cjk(rest) else r"[\t|]"
    repeated = re.match(rf"(?:\.[A-Za-z]\w+)?(?:{gap})", rest)
    return rest[repeated.end() :] if repeated else text


def fidelity(file: File) -> Fidelity:
    versions = file.stem[file.stem.index(".") :] if "." in file.stem else ""
    return _fidelity(f"{file.folder}/{versions}.")


@lru_cache(maxsize=4096)
def _fidelity(path: str) -> Fidelity:
    if _SPOKEN.search(path):
        return Fidelity.SPOKEN
    return Fidelity.WRITTEN if _WRITTEN.search(path) else Fidelity.UNSTATED
