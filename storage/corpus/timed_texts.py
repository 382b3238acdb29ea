"""Pairing subtitles, label tracks and TextGrids with their recordings."""

import re
from collections import defaultdict
from typing import NamedTuple

from jogak.storage.corpus.audio_index import AudioIndex
from jogak.storage.corpus.listing import SIDECAR_SUFFIXES, File, readable
from jogak.storage.corpus.loose_texts import LEAST_SHARE, seconds_to_read
from jogak.storage.errors import InputError
from jogak.storage.formats import timed_text
from jogak.storage.formats.cues import Cue
from jogak.storage.formats.text_files import decode_text, read_limited
from jogak.storage.formats.timed_text import SUBTITLE_SUFFIXES

# The most exact first. WebVTT can name speakers, where SRT cannot.
_SUFFIXES = (".textgrid", *SIDECAR_SUFFIXES, ".tsv", ".csv", ".vtt", ".srt", ".sbv")
_LANGUAGES = {
    "en": "en|eng|english",
    "ko": "ko|kor?|kr|korean|한국어",
    "zh": "zh|zho|chi|ch[st]|cmn|cn|chinese|中文",
    "ja": "ja|jpn?|japanese|日本語",
}
_QUALIFIER = re.compile(
    rf"(?i)(?:\.[^.]{{1,24}}|[-_ ]{{1,3}}[(\[]?(?:{'|'.join(_LANGUAGES.values())}|labels?|subs?"
    r"|subtitles?|captions?|transcript)(?:[-_][a-z]{2,4})?[)\]]?)$"
)


class Timed(NamedTuple):
    source: str
    cues: tuple[Cue, ...]
    exact: bool

    def is_speech(self, seconds: float) -> bool:
        """Whether the cues of a recording this long have words enough, unlike chapter titles."""
        covered = sum(min(cue.end, seconds) - cue.start for cue in self.cues)
        return sum(seconds_to_read(cue.text) for cue in self.cues) >= LEAST_SHARE * covered


def by_recording(texts: list[File], index: AudioIndex) -> tuple[dict[File, list[File]], list[File]]:
    """The files that are named after each recording, as `talk.en.srt` is, and the others."""
    named, strays = defaultdict(list), []
    for text in (file for file in texts if file.suffix in _SUFFIXES):
        stem = text.stem
        while not (found := index.find(stem + ".wav", text.folder)):
            stem, shortened = _QUALIFIER.subn("", stem)
            if not shortened:
                break
        if len(found) == 1:
            named[index.original(found[0])].append(text)
        else:
            strays.append(text)
    return named, strays


def has_times(file: File) -> bool:
    if file.suffix in (*SUBTITLE_SUFFIXES, ".textgrid"):
        return True
    try:
        content = decode_text(read_limited(file.location, timed_text.MAX_BYTES), file.name)
    except InputError:  # reported when the file is read as a transcript
        return False
    return timed_text.is_labels(content) or timed_text.is_subtitles(content)


def choose(candidates: list[File], audio: File, language: str | None) -> Timed | None:
    """The best of a recording's timed texts that has words. Translations are not guessed at."""
    if language in _LANGUAGES:
        tag = re.compile(rf"(?i)(?<![^\W_])(?:{_LANGUAGES[language]})(?![^\W_])")
        tagged = [file for file in candidates if tag.search(file.stem.removeprefix(audio.stem))]
    else:
        tagged = []
    plain = [file for file in candidates if file.stem.lower() == audio.stem.lower()]
    read: list[tuple[File, list[Cue]]] = []
    for file in sorted(tagged or plain or candidates, key=lambda f: _SUFFIXES.index(f.suffix)):
        if read and (tagged or file.stem == read[0][0].stem):
            continue
        try:
            if cues := timed_text.read_cues(file.location):
                read.append((file, cues))
        except InputError as error:
            raise InputError(readable(str(error))) from error
    if not read:
        return None
    (best, cues), *others = read
    if rival := next((file for file, other in others if other != cues), None):
        raise InputError(
            f"{best.name} and {rival.name} could each be the text of {audio.name}. "
            "Choose with --language, or remove the one that is not what is said."
        )
    return Timed(best.name, tuple(cues), best.suffix not in SUBTITLE_SUFFIXES)
