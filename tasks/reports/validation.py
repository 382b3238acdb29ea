"""Every problem of a corpus at once: those of its files, its audio and its text."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from statistics import median

from jogak.storage.arrays import Seconds
from jogak.storage.corpus.listing import readable
from jogak.storage.corpus.records import Corpus, Problem, Recording
from jogak.storage.corpus.transcripts import excerpt
from jogak.storage.errors import InputError, JogakError
from jogak.storage.formats import writing
from jogak.tasks.reports.sound import Sound, inspect_sound
from jogak.tasks.text.detection import check_language, detect_language
from jogak.tasks.text.language import Language, load_language

_FASTEST = 20  # syllables a second, twice what anybody manages
_PACE_RATIO = 2.5  # from the corpus's median, beyond which text and audio cannot belong together
_PACE_SLACK: Seconds = 1.5
_ENOUGH_FOR_PACE = 8


@dataclass(frozen=True)
class Utterance:
    id: str
    text: str  # as spoken
    seconds: Seconds


@dataclass(frozen=True)
class Report:
    utterances: tuple[Utterance, ...]
    problems: tuple[Problem, ...]
    language: str | None


def validate(
    corpus: Corpus,
    name: str,
    *,
    language_code: str | None = None,
    progress: Callable[[Iterable[Recording]], Iterable[Recording]] = iter,
) -> Report:
    """Open each recording and read each text. `name` is what to call the corpus in a message."""
    problems = list(corpus.problems)
    language = load_language(language_code) if language_code else None
    if corpus.recordings and language is None:
        try:
            language_code = detect_language(recording.text for recording in corpus.recordings)
            language = load_language(language_code)
        except JogakError as error:
            problems.append(Problem(name, f"The text of {name} was not checked. {error}"))
    usable: list[tuple[Recording, Sound, int]] = []
    for recording in progress(corpus.recordings):
        syllables, found = _check_text(recording, language) if language else (0, [])
        audio = readable(recording.audio)
        try:
            sound = inspect_sound(recording, audio)
        except InputError as error:
            found.append(Problem(audio, readable(str(error)), recording.id))
        else:
            found += [Problem(audio, remark) for remark in sound.remarks]
            if all(problem.id is None for problem in found):
                usable.append((recording, sound, syllables))
        problems += found
    problems += _misfits([entry for entry in usable if entry[2]])
    return Report(
        tuple(Utterance(r.id, _as_spoken(r), round(sound.seconds, 3)) for r, sound, _ in usable),
        tuple(sorted(problems, key=lambda problem: problem.file)),
        language_code,
    )


def _as_spoken(recording: Recording) -> str:
    """A reading in kana is text in its own right; pinyin and break marks are annotation."""
    if recording.pronunciation and writing.has_cjk(recording.pronunciation):
        return recording.pronunciation
    return writing.without_marks(recording.text)


def _check_text(recording: Recording, language: Language) -> tuple[int, list[Problem]]:
    """How many syllables a text has, and what is wrong with it."""
    file = recording.source.rpartition(", line ")[0] or recording.source
    subject = f"{recording.source}: the text of {recording.id}"
    text = writing.without_marks(recording.text)
    try:
        check_language(text, language.code)
    except InputError:
        message = (
            f"{subject} ('{excerpt(text)}') is not {language.name} like the rest. "
            "If it is an editor's note or a translation, write what the recording says."
        )
        return 0, [Problem(file, message, recording.id)]
    try:
        reading = language.reader.read(recording.text, pronunciation=recording.pronunciation)
    except JogakError as error:
        return 0, [Problem(file, f"{subject} is unreadable. {error}", recording.id)]
    remedy = f"Write it out in {language.name} as it was spoken."
    if not reading.syllables:
        message = f"{subject} ('{excerpt(text)}') is unreadable. {remedy}"
        return 0, [Problem(file, message, recording.id)]
    problems = []
    if reading.unread:
        pieces = excerpt(" ".join(dict.fromkeys(reading.unread)))
        # As in a build: a missing word spoils the alignment, but a symbol is seldom spoken.
        left_out = recording.id if any(map(str.isalnum, "".join(reading.unread))) else None
        message = f"{subject} has something unreadable: {pieces}. {remedy}"
        problems.append(Problem(file, message, left_out))
    return len(reading.syllables), problems


def _misfits(entries: list[tuple[Recording, Sound, int]]) -> Iterator[Problem]:
    """Texts far too long or short for their audio. This finds notes however they are worded."""
    paces = [sound.speech_seconds / syllables for _, sound, syllables in entries]
    usual = median(paces) if len(paces) >= _ENOUGH_FOR_PACE else None
    for recording, sound, syllables in entries:
        heard = sound.speech_seconds
        expected = heard if usual is None else usual * syllables
        shorter, longer = sorted((heard, expected))
        off_pace = longer > max(_PACE_RATIO * shorter, shorter + _PACE_SLACK)
        if off_pace or syllables > _FASTEST * sound.seconds or heard > 5 + syllables:
            audio = readable(recording.audio)
            yield Problem(
                audio,
                f"{audio} has {heard:.1f} s of speech, which does not fit the {syllables} "
                f"syllables of '{excerpt(_as_spoken(recording))}' ({recording.source}). "
                "Check for an editor's note, a wrong line or a cut-off take.",
            )
