"""A text that some file offers for a recording, and the choice among several."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

from jogak.storage import writing
from jogak.storage.corpus.listing import File
from jogak.storage.corpus.records import Problem


class Fidelity(IntEnum):
    """How close to the speech a corpus says that a text is."""

    SPOKEN = 0
    UNSTATED = 1
    WRITTEN = 2


@dataclass(frozen=True, slots=True)
class Transcript:
    audio: File
    text: str
    file: File
    layout: str
    line: int | None = None
    pronunciation: str | None = None
    fidelity: Fidelity = Fidelity.UNSTATED
    error: str | None = None  # why the file could not be read

    @property
    def source(self) -> str:
        return self.file.name if self.line is None else f"{self.file.name}, line {self.line}"


@dataclass
class Findings:
    """What the readers of the layouts have found so far."""

    transcripts: list[Transcript] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    ids: dict[File, str] = field(default_factory=dict)  # where a corpus names its recordings

    def report(self, file: File, message: str) -> None:
        self.problems.append(Problem(file.name, message))


def choose(offers: Sequence[Transcript]) -> tuple[Transcript, str | None]:
    """The text closest to the speech, and a remark on the others if they call for one.

    The text has an `error` where the offers contradict each other and nothing decides.
    """
    if len(offers) == 1:
        return offers[0], None
    best, *others = sorted(offers, key=_preference)
    remark = None
    for other in others:
        if other.error or not other.text:
            if other.fidelity < best.fidelity:
                cause = other.error or f"{other.source} is empty."
                remark = f"{cause} {best.source} is used instead."
        elif other.file == best.file and other.line != best.line:
            duplicate = f"{best.source}: duplicate id {best.audio.stem}, also on line {other.line}"
            if _words(other.text) != _words(best.text):
                return replace(
                    best, error=f"{duplicate} with another text. Keep the right one."
                ), None
            remark = f"{duplicate}. Remove one."
        elif writing.has_han(best.text) and (
            writing.is_pinyin(other.text) or writing.is_kana(other.text)
        ):
            best = replace(best, pronunciation=best.pronunciation or other.text)
        elif writing.is_kana(best.text) and writing.has_han(other.text):
            best = replace(other, pronunciation=best.text)
        elif writing.has_native(other.text):
            shared = max(
                writing.overlap(other.text, best.text),
                writing.overlap(best.text, other.text) if other.fidelity == best.fidelity else 0,
            )
            if shared < 0.25 and not writing.is_kana(best.text):
                error = (
                    f"{best.source} ('{excerpt(best.text)}') and {other.source} "
                    f"('{excerpt(other.text)}') give different texts for {best.audio.name}. "
                    "One may be an editor's note; correct or remove it."
                )
                return replace(best, error=error), None
            if _preference(other)[:4] == _preference(best)[:4] and _words(other.text) != _words(
                best.text
            ):
                remark = (
                    f"{best.source} and {other.source} differ on the text of {best.audio.name}. "
                    "The first is used; correct or remove the other."
                )
    return best, remark


def excerpt(text: str) -> str:
    return text if len(text) <= 30 else text[:30] + "…"


def _preference(offer: Transcript) -> tuple[int, ...]:
    unusable = bool(offer.error) or not offer.text
    # A note in a transcript must surface; a translation or a phone string must not.
    foreign = not writing.has_native(offer.text) and (
        offer.fidelity != Fidelity.SPOKEN or writing.is_pinyin(offer.text)
    )
    return (
        unusable,
        foreign,
        offer.fidelity,
        writing.count_unspelled(offer.text),
        offer.pronunciation is None,
        "#" not in offer.text,
        offer.line is not None,  # a file of its own is where a user corrects one recording
        offer.file.suffix != ".txt",
    )


def _words(text: str) -> str:
    return "".join(filter(str.isalnum, writing.without_marks(text)))
