"""Pairing a corpus's recordings with their text."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from jogak.storage.corpus import notes
from jogak.storage.corpus.audio_index import AudioIndex, assign_ids, fold
from jogak.storage.corpus.gathering import gather
from jogak.storage.corpus.listing import UNSUPPORTED_SUFFIXES, File, Listing, natural
from jogak.storage.corpus.locating import find_corpus
from jogak.storage.corpus.long_sources import LongSources, find_long
from jogak.storage.corpus.names import may_be_text, texts_in_names
from jogak.storage.corpus.records import Book, Corpus, LongRecording, Problem, Recording
from jogak.storage.corpus.timed_texts import Timed
from jogak.storage.corpus.transcripts import Gathered, Transcript, choose, excerpt
from jogak.storage.errors import InputError
from jogak.storage.files import Location

_NAMES_LAYOUT = "file names"
_LONG_LAYOUTS = {Book: "loose text", Timed: "timed text", type(None): "no text"}


def read_corpus(
    location: Location,
    *,
    text_in_names: bool = False,
    transcribe: bool = False,
    language: str | None = None,
) -> Corpus:
    """List a corpus and read its text, in whatever layout it has. No audio is decoded.

    The location is the corpus's folder, one recording, or the one text in a folder that is to be
    used. A recording that has no other text says what its file is named with `text_in_names`, and
    is left to a recogniser with `transcribe`. The `language` chooses among subtitles. A bad file
    becomes a `Problem`; only a corpus that is missing or has no audio is an `InputError`.
    """
    listing, whole = find_corpus(location)
    index, gathered = gather(listing, whole=whole)
    long = find_long(listing, index, gathered, transcribe and whole and not text_in_names, language)
    has_problems = listing.kaldi_tables and (gathered.problems or long.problems)
    if not (index.files or long.recordings or has_problems):
        raise InputError(
            f"{location} has no recordings (WAV, FLAC, MP3, Ogg, M4A or the like). "
            "Give the folder that holds both the audio and its text."
        )
    if long.recordings or long.problems or long.used:
        # Once more without them, or a book would be reported as a faulty transcript.
        listing = _without(listing, index, long)
        index, gathered = gather(listing, whole=whole)
        gathered.problems += long.problems
    offers: dict[File, list[Transcript]] = defaultdict(list)
    for transcript in gathered.transcripts:
        offers[transcript.audio].append(transcript)
    audio, copies = _without_copies(index, offers)
    audio = [file for file in audio if file not in long.recordings] if long.listed else audio
    if not whole:
        audio, copies = [file for file in audio if file in offers], []
        if not (audio or long.recordings or gathered.problems):
            raise InputError(f"{location} names no recording in its folder or below it.")
    if text_in_names:
        for file, text in zip(audio, texts_in_names([file.stem for file in audio]), strict=True):
            offers.setdefault(file, [Transcript(file, text, file, _NAMES_LAYOUT)])

    ids = assign_ids([*audio, *long.recordings], gathered.ids)
    textgrids = _textgrids(listing, index)
    recordings, problems = [], [*gathered.problems, *copies, *_renamed(ids, gathered)]
    refused = {problem.id for problem in gathered.problems}
    layouts: Counter[str] = Counter()
    for file in audio:
        if file not in offers and ids[file] in refused:
            continue
        used, remarks = _settle(file, ids[file], offers.get(file, []))
        problems += remarks
        if used:
            layouts[used.layout] += 1
            grid = textgrids.get(index.original(file))
            recordings.append(
                Recording(
                    ids[file], file.location, used.text, used.source, used.pronunciation, grid
                )
            )
    to_cut = []
    for file in sorted(long.recordings, key=lambda file: natural(file.path)):
        seconds, content = long.recordings[file]
        if isinstance(content, InputError):
            problems.append(Problem(file.name, _naming(file, str(content)), ids[file]))
            continue
        recording = LongRecording(ids[file], file.location, seconds)
        if isinstance(content, Book):
            recording = replace(recording, source=content.source, book=content)
        elif content:
            recording = replace(recording, **content._asdict())
        layouts[_LONG_LAYOUTS[type(content)]] += 1
        to_cut.append(recording)
    return Corpus(
        tuple(sorted(recordings, key=lambda recording: recording.id)),
        tuple(sorted(problems, key=lambda problem: problem.file)),
        " and ".join(layout for layout, _ in layouts.most_common()) or "unknown",
        tuple(to_cut),
    )


def _without(listing: Listing, index: AudioIndex, long: LongSources) -> Listing:
    gone = long.recordings.keys() - long.listed
    return replace(
        listing,
        audio=[file for file in listing.audio if not {file, index.original(file)} & gone],
        texts=[file for file in listing.texts if file not in long.used],
        kaldi_tables=[file for file in listing.kaldi_tables if file not in long.used],
    )


def _naming(audio: File, message: str) -> str:
    return message if audio.name in message else f"{audio.name} has no usable text. {message}"


def _without_copies(
    index: AudioIndex, offers: dict[File, list[Transcript]]
) -> tuple[list[File], list[Problem]]:
    """One file for each recording that comes in several formats or rates, with all its offers."""
    groups: dict[File, list[File]] = defaultdict(list)
    for file in index.files:
        groups[index.original(file)].append(file)
    audio, problems = [], []
    for group in groups.values():
        if len(group) == 1:
            audio += group
            continue
        texted = [file for file in group if file in offers]
        # Files that each have a text of their own are different recordings after all.
        distinct = len({offers[file][0].text for file in texted}) == len(texted) > 1
        kept = texted if distinct else (texted or group)[:1]
        audio += kept
        for copy in (file for file in group if file not in kept):
            message = f"{copy.name} has a duplicate id; {kept[0].name} is used. Remove one."
            problems.append(Problem(copy.name, message))
    return sorted(audio, key=lambda file: file.path), problems


def _renamed(ids: dict[File, str], gathered: Gathered) -> Iterator[Problem]:
    """One problem for all the recordings whose names collide."""
    names = {file: gathered.ids.get(file, file.stem) for file in ids if file not in gathered.takes}
    uses = Counter(map(fold, names.values()))
    if shared := [file for file, name in names.items() if uses[fold(name)] > 1]:
        first, second = [file for file in shared if fold(names[file]) == fold(names[shared[0]])][:2]
        more = f", as do {len(shared) - 2:,} more files" if len(shared) > 2 else ""
        yield Problem(
            second.name,
            f"{first.name} and {second.name} have a duplicate id{more}. They are told apart as "
            f"{ids[first]} and {ids[second]}; rename them if they are different recordings, or "
            "remove the copies.",
        )


def _textgrids(listing: Listing, index: AudioIndex) -> dict[File, Location]:
    """Only those beside a recording count: others may be the output of `jogak align`."""
    found = {}
    for grid in listing.textgrids:
        for audio in index.find(grid.stem + ".wav", grid.folder)[:1]:
            if audio.folder == grid.folder:
                found[index.original(audio)] = grid.location
    return found


def _settle(
    audio: File, name: str, offers: list[Transcript]
) -> tuple[Transcript | None, list[Problem]]:
    """A recording's transcript, unless it has to be left out, and what there is to say on it."""
    if audio.suffix in UNSUPPORTED_SUFFIXES:
        message = f"{audio.name} is in a format that does not state its rate. Convert it to WAV."
        return None, [Problem(audio.name, message, name)]
    if not offers:
        remedy = f"Add {audio.stem}.txt beside it, or a line for it to the transcript"
        remedy += ", or use --transcribe to have it recognised"
        if may_be_text(audio.stem):
            remedy += "; if its name is the text, use --text-in-names"
        return None, [Problem(audio.name, f"{audio.name} has no text. {remedy}.", name)]
    chosen, remarks = choose(offers)
    if chosen.error:
        return None, [Problem(chosen.file.name, chosen.error, name)]
    text, tags = notes.clean(chosen.text)
    if objection := notes.objection(text, audio.stem):
        quoted = f" ('{excerpt(text)}')" if text else ""
        message = f"{chosen.source}: the text of {name}{quoted} {objection}. Write what it says."
        return None, [Problem(chosen.file.name, message, name)]
    if tags:
        message = (
            f"{chosen.source}: {' '.join(tags)} in the text of {name} is taken for an editor's "
            "note and left out. Check that the recording has only speech."
        )
        remarks.append(Problem(chosen.file.name, message))
    return chosen if text == chosen.text else replace(chosen, text=text), remarks
