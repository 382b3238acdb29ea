"""The stage that cuts a corpus's long recordings into utterances."""

import math
import tempfile
import uuid
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, groupby
from operator import attrgetter
from typing import Any, cast

from jogak.flows import segmenting
from jogak.flows.results import BuildLog, CutSummary
from jogak.flows.runtime import progress
from jogak.flows.runtime.inline import InlineSession
from jogak.flows.runtime.session import Session
from jogak.storage.corpus.records import Corpus, LongRecording, Problem, Recording, Span
from jogak.storage.files import Location
from jogak.tasks.batching import Batch, divide
from jogak.tasks.building import clips, cutting, listening, prefect_tasks
from jogak.tasks.building.cutting import Part
from jogak.tasks.building.listening import Heard
from jogak.tasks.building.records import Build, Skipped
from jogak.tasks.cutting import subtitles
from jogak.tasks.cutting.pieces import Piece, Reason
from jogak.tasks.cutting.screening import screen
from jogak.tasks.features.recognition import prepare_recogniser

STAGE = "Cutting recordings"

_SEVERAL_READERS = (
    "The long recordings seem to have several readers, none with most of the speech, so all are "
    "kept. A voice needs one speaker: give it that reader's recordings alone."
)


def into_clips(session: Session, corpus: Corpus, build: Build, log: BuildLog) -> Corpus:
    """The corpus with utterances in place of its long recordings, and their sound in the cache."""
    if not corpus.long:
        return corpus
    with session.stage(STAGE):
        corpus = cut(session, corpus, build, log)
        groups = by_recording(corpus.recordings)
        log.entries += [clips.list_entry(group, build) for group in groups]
        new = [group for group in groups if clips.missing(group, build)]
        run_batches(session, prefect_tasks.store_clips, clip_batches(new), (0.9, 1), build)
    log.require(corpus.recordings, build.corpus_folder)
    return corpus


def try_cutting(
    corpus: Corpus, location: Location, language: str | None, recogniser: str | None
) -> tuple[Corpus, CutSummary | None]:
    """Cut in this process and keep nothing. What is left out joins the corpus's problems."""
    code = segmenting.language_of(corpus, location, language, recogniser)
    session = cast(Session, InlineSession())
    with tempfile.TemporaryDirectory(prefix="jogak-") as cache:
        progress.report(STAGE, 0)
        folder = segmenting.folder_of(location)
        build = Build(uuid.uuid4().hex, folder, cache, cache, code, recogniser=recogniser)
        found = cut(session, corpus, build, log := BuildLog(replace(corpus, problems=()), build))
    names = {one.id: build.file_name(one.audio) for one in corpus.long}
    problems = [Problem(names[skip.id], skip.reason, skip.id) for skip in log.skipped]
    problems += [Problem(location, warning) for warning in log.warnings]
    return replace(found, problems=(*corpus.problems, *problems)), log.cutting


def cut(session: Session, corpus: Corpus, build: Build, log: BuildLog) -> Corpus:
    """The corpus with spans of its long recordings in their place."""
    sources = {one.id: one for one in corpus.long}
    batches = divide(
        [(one.id, one.audio) for one in corpus.long],
        lambda pair: sources[pair[0]].seconds,
        lambda pair: pair[0],
    )
    heard: list[Heard] = log.sift(
        [run_batches(session, prefect_tasks.listen, batches, (0, 0.2), build)]
    )
    parts = _with_scripts(session, _parts(heard, sources), build, log)
    pieces: dict[str, list[Piece]] = defaultdict(list)
    for part, found in zip(parts, _pieces(session, parts, build, log), strict=True):
        pieces[part.heard.id] += found
    screened, has_main = screen([pieces[one.id] for one in heard])
    log.warnings += [_SEVERAL_READERS] * (not has_main)

    recordings = list(corpus.recordings)
    for one, own in zip(heard, screened, strict=True):
        log.entries += listening.entries(one, build)
        kept = {f"{one.id}_{round(p.start * 100):07d}": p for p in own if not p.reason}
        source = sources[one.id].source or build.file_name(one.audio)
        recordings += [
            Recording(name, one.audio, p.text, source, span=Span(p.start, p.end, one.digest))
            for name, p in kept.items()
        ]
        if not kept:
            log.skipped.append(Skipped(one.id, _why_nothing(sources[one.id], own, build)))
    log.cutting = _summarise(heard, [*chain.from_iterable(screened)])
    return replace(corpus, recordings=tuple(sorted(recordings, key=attrgetter("id"))), long=())


def by_recording(recordings: Sequence[Recording]) -> list[list[Recording]]:
    """The spans among these, a list for each long recording, in the order of their starts."""
    spans = sorted((one.audio, one.span.start, one.id, one) for one in recordings if one.span)
    return [[row[-1] for row in rows] for _, rows in groupby(spans, lambda row: row[0])]


def clip_batches(groups: Sequence[list[Recording]]) -> list[Batch[list[Recording]]]:
    return divide(groups, lambda group: 5 * len(group), lambda group: group[0].id)


def run_batches(
    session: Session,
    task: Any,
    batches: Sequence[Batch[Any]],
    span: tuple[float, float],
    *given: Any,
) -> list[Any]:
    """The results of all their items, while the stage's progress moves through `span`."""
    tasks = [session.submit(task, batch, *given) for batch in batches]
    session.wait(tasks, span)
    return [result for pending in tasks for result in pending.result() or ()]


def _parts(heard: Sequence[Heard], sources: dict[str, LongRecording]) -> list[Part]:
    books = {id(one.book): one.book for one in sources.values() if one.book}
    texts = {key: "\n".join(book.paragraphs) for key, book in books.items()}
    parts = []
    for one in heard:
        source, end = sources[one.id], one.edges[-1]
        cues = subtitles.of_main_speaker(source.cues)
        text = subtitles.running_text(cues) if cues else texts.get(id(source.book))
        as_given = source.exact and subtitles.are_utterances(cues, end)
        for part in (Part(one, number, text) for number in range(len(one.edges) - 1)):
            if as_given:
                near = [
                    c for c in cues if c.start < part.span[1] and c.end > max(part.span[0], c.start)
                ]
                times = tuple((cue.start, min(cue.end, end), cue.text) for cue in near)
                part = replace(part, text=None, times=times)
            parts.append(part)
    return parts


def _with_scripts(session: Session, parts: list[Part], build: Build, log: BuildLog) -> list[Part]:
    """Transcribe the sections that have no text, and read every text."""
    if textless := [part for part in parts if part.text is None and part.times is None]:
        entries = [cutting.transcript_entry(part, build) for part in textless]
        known = {p: entry.read_json() for p, entry in zip(textless, entries, strict=True)}
        new = [part for part in textless if known[part] is None]
        if new:
            prepare_recogniser(str(build.recogniser))
        batches = _batches(new, math.ceil(sum(part.seconds for part in new) / 150))
        heard = run_batches(session, prefect_tasks.transcribe, batches, (0.2, 0.6), build)
        known |= zip(new, heard, strict=True)
        parts = [replace(part, text=known.get(part, part.text)) for part in parts]
        log.entries += entries
    texts = list(dict.fromkeys(part.text for part in parts if part.text is not None))
    reading = [Batch(texts, "the long recordings")] * bool(texts)
    with session.on_one_worker():
        span = (0.6, 0.6) if textless else (0.2, 0.3)
        hashes = run_batches(session, prefect_tasks.read_scripts, reading, span, build)
    scripts: dict[str | None, str] = dict(zip(texts, hashes, strict=True))
    log.entries += [cutting.script_entry(text, build) for text in texts]
    return [replace(part, script=scripts.get(part.text, "")) for part in parts]


def _pieces(session: Session, parts: list[Part], build: Build, log: BuildLog) -> list[list[Piece]]:
    known = {part.key: cutting.recall(part, build) for part in parts}
    new = list({part.key: part for part in parts if known[part.key] is None}.values())
    sample, model = cutting.learning_sample(parts), None
    if any(part.script for part in new):
        learning = session.submit(prefect_tasks.learn_reader, Batch(sample, "a sample"), build)
        session.wait([learning], (0.6, 0.6))
        model = learning.result()
    found = run_batches(
        session, prefect_tasks.cut_sections, _batches(new), (0.6, 0.9), build, model
    )
    known |= zip((part.key for part in new), found, strict=True)
    log.entries += [cutting.model_entry(sample, build)]
    log.entries += [cutting.pieces_entry(part, build) for part in parts]
    return [known[part.key] or [] for part in parts]


def _batches(parts: Sequence[Part], count: int | None = None) -> list[Batch[Part]]:
    return divide(parts, attrgetter("seconds"), attrgetter("label"), count)


def _summarise(heard: Sequence[Heard], pieces: Sequence[Piece]) -> CutSummary:
    total = sum(one.edges[-1] for one in heard) / 60
    minutes = dict.fromkeys(["", *map(str, Reason)], 0.0)
    for piece in pieces:
        minutes[piece.reason] += piece.seconds / 60
    minutes[Reason.PAUSES] = max(total - sum(minutes.values()), 0)
    minutes = {reason: round(value, 2) for reason, value in minutes.items()}
    kept = sum(not piece.reason for piece in pieces)
    return CutSummary(len(heard), kept, round(total, 2), minutes.pop(""), minutes)


def _why_nothing(recording: LongRecording, pieces: Sequence[Piece], build: Build) -> str:
    name = build.file_name(recording.audio)
    if not pieces:
        return f"{name} is silent. Record it again, or remove it."
    reason = max(Reason, key=lambda reason: sum(p.seconds for p in pieces if p.reason == reason))
    if reason not in (Reason.NOT_IN_TEXT, Reason.MISREAD):
        return f"{name} has nothing to keep; the main reason is '{reason}'."
    if not recording.source:
        return f"{name}: nothing that the recogniser heard fits the sound. Check --language."
    return (
        f"{name}: no sentence of it was found in {build.file_name(recording.source)}. "
        "Check that this is its text."
    )
