"""One text file for each recording, beside it or in a parallel folder."""

import re

from jogak.storage.corpus.audio_index import AudioIndex
from jogak.storage.corpus.baker import split_pinyin
from jogak.storage.corpus.listing import SIDECAR_SUFFIXES, File
from jogak.storage.corpus.transcripts import Fidelity, Transcript
from jogak.storage.formats import writing

LAYOUT = "text files"

_VERSION = re.compile(r"\.(?:normali[sz]ed|original)$", re.IGNORECASE)  # LibriTTS
_SPOKEN = re.compile(r"(?:^|/)(?:transcript(?:ion)?s?|normali[sz]ed|전사)/|\.normali[sz]ed\.", re.I)
_WRITTEN = re.compile(r"(?:^|/)(?:scripts?|대본)/|\.original\.", re.IGNORECASE)
_TIMED_LABELS = re.compile(r"(?:^[\d.]+[ \t]+[\d.]+[ \t]+\S.*\n?){2}", re.MULTILINE)


def recordings_named(file: File, index: AudioIndex) -> list[File]:
    """The recordings that a text file is named after: one, if it is a recording's own."""
    if file.suffix not in SIDECAR_SUFFIXES:
        return []
    return index.find(_VERSION.sub("", file.stem) + ".wav", file.folder) or index.find(
        file.stem, file.folder
    )


def parse_sidecar(file: File, audio: File, content: str) -> Transcript | None:
    """The transcript in a recording's own file, or None if that holds timed labels."""
    if _TIMED_LABELS.search(content):
        return None
    content, pinyin = split_pinyin(content)
    lines = [line for line in content.split("\n") if line.strip() and not line.startswith("```")]
    if pinyin:  # THCHS-30 adds a line of phones
        lines = [line for line in lines if writing.has_native(line)]
    text = "\n".join(lines).strip()
    # A file cut from a manifest repeats its id. A word or a short number may be the text's own.
    speakable = audio.stem.isalpha() or (audio.stem.isdigit() and len(audio.stem) < 4)
    gap = r"[\t|:]" if speakable else r"[\t|:, ]"
    if text.startswith(audio.stem) and not writing.has_native(audio.stem):
        rest = text.removeprefix(audio.stem)
        if repeated := re.match(rf"(?:\.[A-Za-z]\w+)?{gap}", rest):
            text = rest[repeated.end() :]
    return Transcript(
        audio,
        " ".join(text.split()),
        file,
        LAYOUT,
        pronunciation=" ".join(pinyin.values()) if len(pinyin) == len(lines) > 0 else None,
        fidelity=fidelity(file),
    )


def fidelity(file: File) -> Fidelity:
    if _SPOKEN.search(file.path):
        return Fidelity.SPOKEN
    return Fidelity.WRITTEN if _WRITTEN.search(file.path) else Fidelity.UNSTATED
