"""Each section of a long recording: given its text, and cut into pieces."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from functools import lru_cache

import numpy as np

from jogak.storage.arrays import Arrays, Seconds
from jogak.storage.cache import Entry, content_key
from jogak.storage.corpus.records import LongRecording
from jogak.storage.formats import audio
from jogak.storage.formats.audio import Samples
from jogak.storage.formats.long_audio import stream_audio
from jogak.tasks.building.listening import Heard, confirm, load_section
from jogak.tasks.building.readings import reader_key
from jogak.tasks.building.records import Build
from jogak.tasks.cutting import cutter, script, sections
from jogak.tasks.cutting.learning import learn
from jogak.tasks.cutting.pieces import Piece
from jogak.tasks.cutting.script import Script
from jogak.tasks.cutting.subtitles import running_text
from jogak.tasks.features import recognition
from jogak.tasks.features.frames import ANALYSIS_RATE

LEARNING_SECONDS: Seconds = 12 * 60  # more costs time, and keeps no more

_VERSIONS = (audio.VERSION, sections.VERSION, cutter.VERSION)
_LANGUAGE_SECONDS: Seconds = 90


@dataclass(frozen=True)
class Part:
    """One section, with the text that it may say or the utterances that it is known to have."""

    heard: Heard
    number: int
    text: str | None = None
    script: str = ""  # a hash of how that text is read
    times: tuple[tuple[Seconds, Seconds, str], ...] | None = None

    @property
    def span(self) -> tuple[Seconds, Seconds]:
        return self.heard.edges[self.number], self.heard.edges[self.number + 1]

    @property
    def seconds(self) -> Seconds:
        return self.span[1] - self.span[0]

    @property
    def label(self) -> str:
        return f"{self.heard.id} at {self.span[0] // 60:.0f} min"

    @property
    def key(self) -> str:
        """The model is no part of it, so that a new chapter leaves the others as they are."""
        return content_key(self.heard.digest, self.number, self.script, self.times, _VERSIONS)


def spoken_language(recordings: Sequence[LongRecording], recogniser: str) -> str:
    """From the middle of the longest, since an opening may be music or in another language."""
    longest = max(recordings, key=lambda recording: recording.seconds)
    start = max(longest.seconds - _LANGUAGE_SECONDS, 0) / 2
    samples = _samples(longest.audio, start, start + _LANGUAGE_SECONDS)
    return recognition.detect_language(samples, ANALYSIS_RATE, recogniser)


def transcript_entry(part: Part, build: Build) -> Entry:
    key = content_key(
        part.heard.digest, part.span, build.language_code, build.recogniser, recognition.VERSION
    )
    return build.entry("transcripts", key)


def transcribe(part: Part, build: Build) -> str:
    entry = transcript_entry(part, build)
    if (text := entry.read_json()) is None:
        samples = _samples(part.heard.audio, *part.span)
        confirm(part.heard.audio, part.heard.digest, build)
        model = str(build.recogniser)
        text = running_text(
            recognition.transcribe(samples, ANALYSIS_RATE, build.language_code, model)
        )
        entry.write_json(text)
    return str(text)


def script_entry(text: str, build: Build) -> Entry:
    return build.entry("scripts", content_key(text, reader_key(build), script.VERSION))


def store_script(text: str, build: Build) -> str:
    """A hash of it, so that the cuts depend only on those entries of a dictionary that it uses."""
    digest = hashlib.sha256()
    for values in _load_script(text, build).to_arrays().values():
        digest.update(values.tobytes())
    return digest.hexdigest()[:32]


def learning_sample(parts: Iterable[Part]) -> list[Part]:
    """The long sections first, in an order that is random and yet independent of their names."""
    sample: list[Part] = []
    seconds = 0.0
    for part in sorted(parts, key=lambda part: (-min(part.seconds // 15, 4), part.key)):
        if part.script and seconds < LEARNING_SECONDS:
            sample.append(part)
            seconds += part.seconds
    return sample


def model_entry(sample: Sequence[Part], build: Build) -> Entry:
    return build.entry("readers", content_key([part.key for part in sample]))


def learn_reader(sample: Sequence[Part], build: Build) -> Arrays | None:
    entry = model_entry(sample, build)
    if (model := entry.read_arrays()) is None:
        pairs = [
            (load_section(part.heard, part.number, build), _load_script(str(part.text), build))
            for part in sample
        ]
        entry.write_arrays(model := learn(pairs, build.language.phones) or {})
    return model or None


def pieces_entry(part: Part, build: Build) -> Entry:
    return build.entry("pieces", part.key)


def recall(part: Part, build: Build) -> list[Piece] | None:
    rows = None if build.full else pieces_entry(part, build).read_json()
    return None if rows is None else [Piece.from_row(row) for row in rows]


def cut(part: Part, build: Build, model: Arrays | None) -> list[Piece]:
    section = load_section(part.heard, part.number, build)
    if part.times is None:
        words = _load_script(str(part.text), build)
        pieces = cutter.cut_by_text(section, words, model, build.language.phones)
    else:
        pieces = cutter.cut_by_times(section, part.times)
    pieces_entry(part, build).write_json([astuple(piece) for piece in pieces])
    return pieces


@lru_cache(maxsize=2)
def _load_script(text: str, build: Build) -> Script:
    entry = script_entry(text, build)
    if not (arrays := entry.read_arrays()):
        entry.write_arrays(arrays := script.read_script(text, build.language).to_arrays())
    return Script(**arrays)


def _samples(location: str, start: Seconds, end: Seconds) -> Samples:
    blocks = stream_audio(location, ANALYSIS_RATE, start=start, end=end)
    return np.concatenate([np.zeros(0, np.float32), *(samples for samples, _ in blocks)])
