"""What there is to record, and which sentence is the most useful now."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from importlib.resources import files

import numpy as np

from jogak.storage.corpus import notes
from jogak.storage.formats import writing
from jogak.tasks.reports.script import contexts
from jogak.tasks.reports.script.contexts import KINDS, Contexts
from jogak.tasks.reports.script.cover import Pool
from jogak.tasks.reports.script.plan import Unfit, read_candidate
from jogak.tasks.text.language import Language

SOURCES = ("phrases", "text", "prompts")  # in the order in which they are recorded
MAX_CHARACTERS = 600  # far more than a sentence that can be recorded has

_NOTHING: Contexts = np.empty(0, np.int64)


@dataclass(frozen=True)
class Line:
    text: str
    contexts: Contexts
    phones: int
    syllables: int


def built_in_prompts(code: str) -> list[str]:
    lines = (files("jogak.studio") / "prompts" / f"{code}.txt").read_text("utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


class Script:
    def __init__(self, language: Language) -> None:
        self.language = language
        self._lines: dict[str, Line | Unfit] = {}
        self._offered: dict[str, dict[str, Line]] = {source: {} for source in SOURCES}
        self.offer("prompts", built_in_prompts(language.code))

    def line(self, text: str) -> Line | Unfit:
        if text not in self._lines:
            self._lines[text] = self._read(text)
        return self._lines[text]

    def offer(self, source: str, texts: Iterable[str]) -> None:
        """Set a source's sentences to those of the texts that can be recorded."""
        lines = map(self.line, texts)
        self._offered[source] = {line.text: line for line in lines if isinstance(line, Line)}

    def source_of(self, text: str) -> str:
        return next((name for name in SOURCES if text in self._offered[name]), "text")

    def spoken(self, text: str) -> str | None:
        """The words to say for a text with digits, since the build will expect just these."""
        spelled = self.language.reader.spell(text) if any(map(str.isdigit, text)) else text
        return None if spelled == text else spelled

    def choose(self, recorded: Collection[str], skipped: Sequence[str]) -> str | None:
        """A phrase, or else what adds most to the recorded. The skipped come after all others."""
        passed = {*recorded, *skipped}
        for source, offered in self._offered.items():
            if not (lines := [line for text, line in offered.items() if text not in passed]):
                continue
            if source == "phrases":
                return lines[0].text
            lengths = [line.syllables for line in lines]
            pool = Pool([line.contexts for line in lines], lengths, self._known(recorded))
            return lines[next(iter(pool.choose(1)), 0)].text
        waiting = (text for text in skipped if text not in recorded)
        return next((t for t in waiting if any(t in own for own in self._offered.values())), None)

    def coverage(self, recorded: Collection[str]) -> float:
        """The share of the built-in prompts' diphones that the recorded sentences have."""
        wanted = self._known(self._offered["prompts"])
        wanted = wanted[contexts.kind_of(wanted) == KINDS.index("diphones")]
        return float(np.isin(wanted, self._known(recorded)).mean())

    def _known(self, texts: Iterable[str]) -> Contexts:
        found = (line.contexts for line in map(self.line, texts) if isinstance(line, Line))
        return np.unique(np.concatenate([_NOTHING, *found]))

    def _read(self, text: str) -> Line | Unfit:
        if len(text) > MAX_CHARACTERS:
            return Unfit("long")
        reading = read_candidate(text, self.language)
        if isinstance(reading, Unfit):
            return reading
        # A build would take these for an editor's, and leave out what the speaker said.
        if notes.clean(text)[0] != text or notes.objection(text):
            return Unfit("note")
        if writing.without_marks(text) != text:
            return Unfit("unreadable", "#")
        found = contexts.of_reading(reading, self.language.phones)
        return Line(text, found, len(reading.phones), len(reading.syllables))
