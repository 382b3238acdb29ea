"""One corpus in the studio: its settings, its script and its takes, as the page sees them."""

import contextlib
import json
import threading
import uuid
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from statistics import median
from typing import Any

from jogak.storage import files
from jogak.storage.arrays import Seconds
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.errors import InputError
from jogak.storage.formats import writing
from jogak.storage.formats.long_audio import audio_seconds
from jogak.studio.checks import LASTING, REMEMBERED, judge
from jogak.studio.script import Line, Script
from jogak.studio.takes import OWN_FOLDER, Take, Takes
from jogak.studio.trimming import Capture
from jogak.tasks.reports.script.plan import Unfit
from jogak.tasks.text.detection import LANGUAGE_NAMES, detect_language
from jogak.tasks.text.language import load_language

MAX_SENTENCES = 5_000  # of the speaker's own, of each kind

_ACCEPTED = 3  # takes in a row that are used despite a finding
_USUAL_PACE: Seconds = 0.08  # for each phone, until the speaker's own is known


@dataclass(frozen=True)
class Saved:
    # Tells this corpus from another on the same port, whose takes the browser may still hold.
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    language: str | None = None
    phrases: list[str] = field(default_factory=list)
    text: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


class Session:
    """Whoever calls a method holds the `lock`."""

    def __init__(self, corpus: Path) -> None:
        self.corpus, self.lock, self.takes = corpus, threading.Lock(), Takes(corpus)
        self._file = corpus / OWN_FOLDER / "studio.json"
        self.saved = self._load()
        self._script: Script | None = None
        self._other_texts, self._other_seconds = self._read_others()
        self._save()

    @property
    def script(self) -> Script:
        if self._script is None:
            raise InputError("Choose the language first.")
        return self._script

    def open(self, language: str | None, samples: Sequence[str] = ()) -> None:
        """Settle the language: as given, as before, or that of any text. Else the page asks."""
        recorded = self.saved.language if self.takes.all() else None
        if recorded and language not in (None, recorded):
            raise InputError(
                f"{self.corpus} is being recorded in {LANGUAGE_NAMES[recorded]}. "
                "Give a new folder for another language."
            )
        language = language or self.saved.language
        if language is None and (texts := [*self._other_texts, *samples]):
            with contextlib.suppress(InputError):
                language = detect_language(texts)
        if language:
            self._script = Script(load_language(language))
            self._save(language=language)

    def add_sentences(self, source: str, texts: Sequence[str]) -> tuple[int, dict[str, Unfit]]:
        """How many of these phrases or sentences are new, and those that are refused."""
        own: list[str] = getattr(self.saved, source)
        new = dict.fromkeys(text for text in map(str.strip, texts) if text)
        for text in own:
            new.pop(text, None)
        if len(own) + len(new) > MAX_SENTENCES:
            raise InputError(
                f"That makes {len(own) + len(new):,} sentences, and the limit is "
                f"{MAX_SENTENCES:,}. Give a shorter text, or pick from it with jogak script."
            )
        refused = {t: line for t in new if isinstance(line := self.script.line(t), Unfit)}
        self._save(**{source: [*own, *(text for text in new if text not in refused)]})
        return len(new) - len(refused), refused

    def remove_sentence(self, text: str) -> None:
        """Stop offering one of the speaker's own. Any takes of it stay."""
        own = {"phrases": self.saved.phrases, "text": self.saved.text}
        self._save(**{source: [t for t in texts if t != text] for source, texts in own.items()})

    def skip(self, text: str) -> None:
        self._line(text)
        self._save(skipped=[*(other for other in self.saved.skipped if other != text), text])

    def add_take(self, text: str, token: str, microphone: str, capture: Capture) -> Take:
        """Store a take, and use it unless something is wrong with it."""
        takes, in_use = self.takes.all(), self.takes.in_use()
        if take := next((take for take in takes if take.token == token), None):
            # Sent again, because a crash came before the answer and maybe before the choice.
            is_superseded = any(t.text == take.text and t.order > take.order for t in in_use)
        else:
            earlier = [other.measures for other in in_use]
            verdict = judge(capture, self._line(text).phones, microphone, earlier)
            take, is_superseded = self.takes.add(text, token, verdict), False
        # A weak voice or a loud street is not to be mended, and need not be accepted every time.
        latest = in_use[-_ACCEPTED:] if len(in_use) >= _ACCEPTED else []
        borne = LASTING.intersection(*(other.findings for other in latest)) if latest else ()
        if not set(take.findings).difference(borne) and not is_superseded:
            self.takes.use(take)
        return take

    def state(self) -> dict[str, Any]:
        about = {"corpus": self.saved.id, "folder": str(self.corpus)}
        if self._script is None:
            return about | {"language": None}
        in_use = self.takes.in_use()
        recorded = {*self._other_texts, *(take.text for take in in_use)}
        following = self.script.choose(recorded, self.saved.skipped)
        latest = in_use[-1].measures if in_use else None
        return about | {
            "language": self.saved.language,
            "seconds": self._other_seconds + sum(take.measures.seconds for take in in_use),
            "sentences": len(self._other_texts) + len(in_use),
            "coverage": self.script.coverage(recorded),
            "has_takes": bool(self.takes.all()),
            "microphone": latest and {"name": latest.microphone, "rate": latest.rate},
            "next": following and self.sentence(following),
        }

    def sentence(self, text: str) -> dict[str, Any]:
        in_use = self.takes.in_use()
        paces = [take.measures.pace for take in in_use[-REMEMBERED:]]
        return {
            "text": text,
            "source": self.script.source_of(text),
            "spoken": self.script.spoken(text),
            "seconds": self._line(text).phones * median(paces or [_USUAL_PACE]),
            "takes": [
                {"id": take.id, "findings": take.findings, "used": take in in_use}
                for take in self.takes.all()
                if take.text == text
            ],
        }

    def history(self) -> list[dict[str, Any]]:
        """Each sentence that has a take, in the order of their first takes."""
        used = {take.text for take in self.takes.in_use()}
        texts = dict.fromkeys(take.text for take in self.takes.all())
        return [{"text": text, "used": text in used} for text in texts]

    def _line(self, text: str) -> Line:
        if isinstance(line := self.script.line(text), Unfit):
            raise InputError("That sentence cannot be recorded. Add it in the page to see why.")
        return line

    def _read_others(self) -> tuple[list[str], Seconds]:
        """The texts and the length of the recordings that the corpus has from elsewhere."""
        own, texts, seconds = {take.id for take in self.takes.all()}, [], 0.0
        with contextlib.suppress(InputError):  # there are none
            for recording in read_corpus(str(self.corpus)).recordings:
                with contextlib.suppress(InputError):  # a build says what is wrong with it
                    if recording.id not in own:
                        seconds += audio_seconds(recording.audio)
                        texts.append(writing.without_marks(recording.text))
        return texts, seconds

    def _load(self) -> Saved:
        try:
            return Saved(**json.loads(self._file.read_bytes())) if self._file.exists() else Saved()
        except (ValueError, TypeError) as error:
            raise InputError(
                f"{self._file} is damaged. Remove it; it holds your own text, but no recording."
            ) from error

    def _save(self, **changes: Any) -> None:
        saved = replace(self.saved, **changes)
        data = json.dumps(asdict(saved), ensure_ascii=False, indent=1).encode()
        files.write_bytes(str(self._file), data, durable=True)
        self.saved = saved
        if self._script:
            self._script.offer("phrases", saved.phrases)
            self._script.offer("text", saved.text)
