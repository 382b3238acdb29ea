"""A recording script, and what it would add to a voice."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import from_column
from jogak.storage.errors import InputError
from jogak.storage.voice.snapshots import Snapshot
from jogak.tasks.reports.script import contexts
from jogak.tasks.reports.script.contexts import KINDS, Contexts
from jogak.tasks.reports.script.cover import Pool
from jogak.tasks.reports.script.texts import Sentence
from jogak.tasks.text.detection import check_language
from jogak.tasks.text.language import Language
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable
from jogak.tasks.text.reading import Reading

MAX_PHONES = 120  # about ten seconds; longer takes go wrong, and would always add the most

_REASONS = {"language": "not {}", "unreadable": "unreadable", "long": "too long to record"}


@dataclass(frozen=True)
class Unfit:
    reason: str  # language, unreadable or long
    part: str = ""  # what could not be read


@dataclass(frozen=True)
class Coverage:
    """Counts of one kind of context."""

    total: int  # in the texts
    before: int
    after: int
    random: float  # with as many random sentences
    random_same_length: float  # with as many syllables of random sentences


@dataclass(frozen=True)
class Plan:
    sentences: list[Sentence]  # the most useful first
    syllables: int
    candidates: int
    passed_over: dict[str, int]  # by reason
    coverage: dict[str, Coverage]  # by kind


def voice_contexts(snapshot: Snapshot, phones: PhoneTable) -> Contexts:
    """The contexts that a voice has recorded, in the ids of today's phone table."""
    stored = PhoneTable.from_arrow(snapshot.table("phones"))
    ids = np.array([phones.ids.get(phone.symbol, PAUSE_ID) for phone in stored])
    units = snapshot.table("units")
    return contexts.of_string(ids[from_column(units["phone"])], from_column(units["tone"]), phones)


def read_candidate(text: str, language: Language) -> Reading | Unfit:
    """What a speaker would say for a sentence, or why it is not one to record."""
    try:
        check_language(text, language.code)
    except InputError:
        return Unfit("language")
    reading = language.reader.read(text)
    if reading.unread or not reading.words:
        return Unfit("unreadable", " ".join(dict.fromkeys(reading.unread)))
    return Unfit("long") if len(reading.phones) > MAX_PHONES else reading


def plan_script(
    sentences: Iterable[Sentence], language: Language, count: int, known: Contexts | None = None
) -> Plan:
    """The `count` sentences that add most to the known contexts; fewer if no more adds any."""
    candidates, found, lengths = [], [], []
    passed_over: Counter[str] = Counter()
    for sentence in sentences:
        reading = read_candidate(sentence.text, language)
        if isinstance(reading, Unfit):
            passed_over[_REASONS[reading.reason].format(language.name)] += 1
        else:
            candidates.append(sentence)
            found.append(contexts.of_reading(reading, language.phones))
            lengths.append(len(reading.syllables))
    if not candidates:
        raise InputError(
            f"None of the sentences can be used: {describe(passed_over)}. "
            f"Give a file of ordinary {language.name} sentences."
        )
    pool = Pool(found, lengths, np.empty(0, np.int64) if known is None else known)
    chosen = pool.choose(count)
    columns = (
        pool.totals,
        pool.coverage([]),
        pool.coverage(chosen),
        pool.random_coverage(chosen, same_length=False),
        pool.random_coverage(chosen, same_length=True),
    )
    return Plan(
        [candidates[number] for number in chosen],
        sum(lengths[number] for number in chosen),
        len(candidates),
        dict(passed_over),
        {
            kind: Coverage(*(column[number].item() for column in columns))
            for number, kind in enumerate(KINDS)
            if pool.totals[number]
        },
    )


def describe(passed_over: dict[str, int]) -> str:
    return ", ".join(f"{number:,} {reason}" for reason, number in passed_over.items())
