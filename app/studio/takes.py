"""A speaker's takes on disk. Each is written once, and after that only moves.

The take in use for a sentence lies in the corpus, beside its text. The others lie in a hidden
folder, which a build passes over. Where a file lies is the only record of which is in use.
"""

import contextlib
import io
import json
import re
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
import soundfile

from jogak.storage import files
from jogak.studio.checks import Measures, Verdict

OWN_FOLDER = ".studio"

_NAME = re.compile(r"studio_(\d{4,9})_take(\d{1,9})")
_FULL_SCALE = 1 << 23


@dataclass(frozen=True)
class Take:
    id: str
    text: str
    order: int  # among all the takes
    token: str  # the browser's name for it, so that one sent twice is stored once
    measures: Measures
    findings: tuple[str, ...]


class Takes:
    def __init__(self, corpus: Path) -> None:
        self._corpus = corpus
        self._spare, self._notes = corpus / OWN_FOLDER / "spare", corpus / OWN_FOLDER / "notes"
        self._spare.mkdir(parents=True, exist_ok=True)
        noted = filter(None, map(_read_note, self._notes.glob("*.json")))
        self._takes = {take.id: take for take in sorted(noted, key=lambda take: take.order)}
        for take in self.all():  # a crash may have come between a sound's move and its text's
            self._move(take, self.path(take).parent)

    def all(self) -> list[Take]:
        """Oldest first, without any that the user has removed."""
        there = _sounds(self._corpus) | _sounds(self._spare)
        return [take for take in self._takes.values() if take.id in there]

    def in_use(self) -> list[Take]:
        there = _sounds(self._corpus)
        return [take for take in self._takes.values() if take.id in there]

    def path(self, take: Take) -> Path:
        chosen = self._corpus / f"{take.id}.wav"
        return chosen if chosen.exists() else self._spare / chosen.name

    def add(self, text: str, token: str, verdict: Verdict) -> Take:
        """Store a spare take. Once this returns, it survives a power cut."""
        order = 1 + max((take.order for take in self._takes.values()), default=0)
        take = Take(self._free_id(text), text, order, token, verdict.measures, verdict.findings)
        for path, data in (
            (self._notes / f"{take.id}.json", json.dumps(asdict(take)).encode()),
            (self._spare / f"{take.id}.txt", f"{text}\n".encode()),
            (self._spare / f"{take.id}.wav", _as_wav(verdict)),  # last, since this makes it a take
        ):
            files.write_bytes(str(path), data, durable=True)
        self._takes[take.id] = take
        return take

    def use(self, chosen: Take) -> None:
        """Make this the one take of its sentence that a build reads."""
        for take in self.in_use():
            if take.text == chosen.text and take != chosen:
                self._move(take, self._spare)
        self._move(chosen, self._corpus)

    def set_aside(self, take: Take) -> None:
        self._move(take, self._spare)

    def _move(self, take: Take, folder: Path) -> None:
        other = self._spare if folder == self._corpus else self._corpus
        for name in (f"{take.id}.wav", f"{take.id}.txt"):
            if (other / name).exists() and not (folder / name).exists():
                files.move(str(other / name), str(folder / name))

    def _free_id(self, text: str) -> str:
        """Numbered past every file, noted or not, so that no name is ever used twice."""
        paths = (p for folder in (self._corpus, self._spare, self._notes) for p in folder.glob("*"))
        names = (_NAME.fullmatch(path.stem.lower()) for path in paths)
        used = {(int(name[1]), int(name[2])) for name in names if name}
        same = (_NAME.fullmatch(take.id) for take in self._takes.values() if take.text == text)
        sentence = next((int(name[1]) for name in same if name), max(used, default=(0,))[0] + 1)
        number = 1 + max((take for of, take in used if of == sentence), default=0)
        return f"studio_{sentence:04}_take{number}"


def _sounds(folder: Path) -> set[str]:
    return {path.stem for path in folder.glob("studio_*.wav")}


def _read_note(path: Path) -> Take | None:
    """A take whose note is damaged stays where it is, as a recording from anywhere else would."""
    with contextlib.suppress(ValueError, TypeError, KeyError):
        note = json.loads(path.read_bytes())
        parts = {"measures": Measures(**note["measures"]), "findings": tuple(note["findings"])}
        return Take(**note | parts | {"id": path.stem})
    return None


def _as_wav(verdict: Verdict) -> bytes:
    """24 bits hold all that any microphone's converter gives."""
    whole = np.rint(verdict.samples * _FULL_SCALE).clip(-_FULL_SCALE, _FULL_SCALE - 1)
    stream = io.BytesIO()
    rate = verdict.measures.rate
    soundfile.write(stream, whole.astype(np.int32) << 8, rate, "PCM_24", format="WAV")
    return stream.getvalue()
