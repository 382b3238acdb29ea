"""A text that some file offers for a recording, and the choice among several."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

from jogak.storage.corpus import notes
from jogak.storage.corpus.listing import File
from jogak.storage.corpus.records import Problem
from jogak.storage.formats import writing
from jogak.storage.formats.writing import ALPHABETIC, CJK, Script

_SAME_SENTENCE = 0.25  # of `Script.overlap`, low enough for a speaker who rephrases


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
class Gathered:
    """What the readers of the layouts have found so far."""

    transcripts: list[Transcript] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    ids: dict[File, str] = field(default_factory=dict)  # where a corpus names its recordings
    unpaired: list[Problem] = field(default_factory=list)  # lines that name no recording
    unused: dict[File, bool] = field(default_factory=dict)  # and whether it is among sidecars
    takes: set[File] = field(default_factory=set)  # recordings with the text of another name

    def report(self, file: File, message: str) -> None:
        self.problems.append(Problem(file.name, message))


def choose(offers: Sequence[Transcript]) -> tuple[Transcript, list[Problem]]:
    """The text closest to the speech, and remarks on the others.

    The text has an `error` where the offers contradict each other and nothing decides.
    """
    if len(offers) == 1:
        return offers[0], []
    distinct, remarks = _one_for_each_file(offers)
    script = CJK if any(CJK.has(offer.text) for offer in distinct) else ALPHABETIC
    best, *others = sorted(distinct, key=lambda offer: _preference(offer, script))
    for other in others:
        if other.error or not other.text or notes.objection(other.text):
            if not best.error and (other.error or other.text or other.fidelity < best.fidelity):
                cause = other.error or f"{other.source} {notes.objection(other.text)}."
                remarks.append(Problem(other.file.name, f"{cause} {best.source} is used instead."))
        elif _pronounces(other, best):
            best = replace(best, pronunciation=best.pronunciation or other.text)
        elif _pronounces(best, other):
            best = replace(other, pronunciation=best.text)
        elif _contradicts(other, best, script):
            error = (
                f"{best.source} ('{excerpt(best.text)}') and {other.source} "
                f"('{excerpt(other.text)}') give different texts for {best.audio.name}. "
                "One may be an editor's note; correct or remove it."
            )
            return replace(best, error=error), []
        elif _standing(other, script) == _standing(best, script) and not _same_words(other, best):
            message = (
                f"{best.source} and {other.source} differ on the text of {best.audio.name}. "
                "The first is used; correct or remove the other."
            )
            remarks.append(Problem(other.file.name, message))
    return best, remarks


def excerpt(text: str) -> str:
    return text if len(text) <= 30 else text[:30] + "…"


def _one_for_each_file(offers: Sequence[Transcript]) -> tuple[list[Transcript], list[Problem]]:
    """A file that repeats an id is only believed if it repeats the text too."""
    kept: dict[File, Transcript] = {}
    remarks: dict[File, Problem] = {}
    for offer in offers:
        first = kept.setdefault(offer.file, offer)
        if first is offer or first.error:
            continue
        duplicate = f"{first.source}: duplicate id {first.audio.stem}, also on line {offer.line}"
        if _same_words(offer, first):
            remarks[offer.file] = Problem(offer.file.name, f"{duplicate}. Remove one.")
        else:
            kept[offer.file] = replace(first, error=f"{duplicate} with another text. Keep one.")
    return list(kept.values()), list(remarks.values())


def _pronounces(offer: Transcript, other: Transcript) -> bool:
    phonetic = writing.is_pinyin(offer.text) or writing.is_kana(offer.text)
    return phonetic and writing.has_han(other.text)


def _contradicts(other: Transcript, best: Transcript, script: Script) -> bool:
    """Whether two texts are not even versions of one sentence."""
    if writing.is_kana(best.text) or _is_aside(other.text, script):
        return False
    shared = script.overlap(other.text, best.text)
    if other.fidelity == best.fidelity:  # either may be the one that spells things out
        shared = max(shared, script.overlap(best.text, other.text))
    return shared < _SAME_SENTENCE


def _is_aside(text: str, script: Script) -> bool:
    """Whether a text is a translation, a romanisation or a string of phones."""
    return not CJK.has(text) if script is CJK else writing.is_arpabet(text)


def _standing(offer: Transcript, script: Script) -> tuple[int, ...]:
    """The reasons to think that one text is more right than another; lower is better."""
    # A note in a transcript must surface; a translation or a phone string must not.
    foreign = _is_aside(offer.text, script) and (
        offer.fidelity != Fidelity.SPOKEN or script is ALPHABETIC or writing.is_pinyin(offer.text)
    )
    unusable = bool(offer.error) or not offer.text
    return unusable, foreign, offer.fidelity, script.count_unspelled(offer.text)


def _preference(offer: Transcript, script: Script) -> tuple[int, ...]:
    return (
        *_standing(offer, script),
        offer.pronunciation is None,
        "#" not in offer.text,
        offer.line is not None,  # a file of its own is where a user corrects one recording
        offer.file.suffix != ".txt",
    )


def _same_words(first: Transcript, second: Transcript) -> bool:
    return _words(first.text) == _words(second.text)


def _words(text: str) -> str:
    bare = writing.without_marks(writing.without_language_tags(text))
    return "".join(filter(str.isalnum, bare)).casefold()
