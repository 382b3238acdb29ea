"""Kaldi's data folder: `wav.scp` gives each id's file, `text` its words, `segments` its times."""

import errno
import math
import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator

from jogak.storage import files
from jogak.storage.corpus import notes
from jogak.storage.corpus.audio_index import AudioIndex
from jogak.storage.corpus.listing import File, Listing
from jogak.storage.corpus.records import Problem
from jogak.storage.corpus.timed_texts import Timed
from jogak.storage.corpus.transcripts import Gathered, Transcript
from jogak.storage.errors import InputError, StorageError
from jogak.storage.formats.cues import Cue
from jogak.storage.formats.text_files import read_text

LAYOUT = "Kaldi"

_SEGMENT = re.compile(r"(\S+) (\d+(?:[.,]\d*)?) (-?\d+(?:[.,]\d*)?)(?: \w)?")  # and a channel
_RECIPE_DEPTH = 3  # paths are relative to the recipe's folder, as above data/local/train


def read_kaldi(
    scp: File, paths: str, text_file: File, texts: str, index: AudioIndex, gathered: Gathered
) -> list[File]:
    """Add the transcripts of one data folder, and return the recordings that it names."""
    audio = _read_scp(scp, paths, index, gathered)
    for line, name, text in _entries(texts):
        if recording := audio.get(name):
            gathered.transcripts.append(Transcript(recording, text, text_file, LAYOUT, line))
        elif name not in audio:
            gathered.report(
                text_file,
                f"{text_file.name}, line {line}: '{name}' has no recording in {scp.name}. "
                "Add it there, or remove the line.",
            )
    return [recording for recording in audio.values() if recording]


def read_segments(
    listing: Listing, index: AudioIndex, gathered: Gathered
) -> tuple[dict[File, Timed], set[File]]:
    """The utterances of each recording that a `segments` file divides, and the files read."""
    tables = {file.path.lower(): file for file in (*listing.texts, *listing.kaldi_tables)}
    cues: dict[File, dict[Cue, None]] = defaultdict(dict)
    sources, used = {}, set()
    for segments in (file for file in listing.kaldi_tables if file.suffix != ".scp"):
        base = posixpath.join(segments.folder.lower(), "")
        scp, text = tables.get(base + "wav.scp"), tables.get(base + "text")
        text = text or tables.get(base + "text.txt")
        used |= {file for file in (segments, scp, text) if file}
        try:
            if text is None:
                raise InputError(f"{segments.name} has no file named 'text' beside it. Add one.")
            audio = _read_scp(scp, read_text(scp.location), index, gathered) if scp else {}
            for recording, cue in _segments(segments, text, audio, index, gathered):
                cues[recording][cue] = None
                sources[recording] = text.name
        except InputError as error:
            gathered.report(segments, str(error))
    ordered = {file: tuple(sorted(found, key=lambda c: c.start)) for file, found in cues.items()}
    return {file: Timed(sources[file], ordered[file], exact=True) for file in cues}, used


def _segments(
    segments: File, text: File, audio: dict[str, File | None], index: AudioIndex, gathered: Gathered
) -> Iterator[tuple[File, Cue]]:
    words = {name: said for _, name, said in _entries(read_text(text.location))}
    table = files.join(posixpath.dirname(segments.location), "utt2spk")
    speakers = {n: s for _, n, s in _entries(read_text(table))} if files.exists(table) else {}
    if len(set(speakers.values())) == len(speakers):  # Kaldi's way to say that none is known
        speakers = {}
    for line, name, rest in _entries(read_text(segments.location)):
        place, found = f"{segments.name}, line {line}", _SEGMENT.fullmatch(rest)
        start, end = (float(t.replace(",", ".")) for t in found.group(2, 3)) if found else (0, 0)
        end = math.inf if end == -1 else end
        if not found or end <= start:
            message = f"{place}: give an utterance, its recording, its start and a later end."
            gathered.report(segments, message)
            continue
        if found[1] not in audio:
            named = index.find(found[1], segments.folder)
            audio[found[1]] = named[0] if len(named) == 1 else None
            if len(named) != 1:
                message = f"{place}: '{found[1]}' has no recording. Give its path in wav.scp."
                gathered.report(segments, message)
        said = notes.clean(words.get(name, ""))[0]
        if objection := notes.objection(said):
            message = f"{text.name}: the text of {name} {objection}. Write what it says."
            gathered.report(text, message)
        elif recording := audio[found[1]]:
            yield recording, Cue(start, end, said, speakers.get(name))


def _read_scp(
    scp: File, paths: str, index: AudioIndex, gathered: Gathered
) -> dict[str, File | None]:
    audio: dict[str, File | None] = {}
    for line, name, path in _entries(paths):
        place = f"{scp.name}, line {line}"
        found = None
        if name in audio:
            message = f"{place}: duplicate id {name}. Give each recording its own id."
        elif path.endswith("|") or path.startswith("|") or re.search(r"\.ark:\d+$", path):
            message = (
                f"{place}: {name} is a command or an archive, and Jogak never runs commands. "
                "Write its audio to a file and give that file's path."
            )
        elif found := _find(path.strip("\"'"), scp, index):
            gathered.ids[found] = name
        else:
            message = f"{place}: {path or name} does not exist. Correct the path."
        if found is None:
            gathered.problems.append(Problem(scp.name, message, name))
        audio[name] = found
    return audio


def _entries(content: str) -> list[tuple[int, str, str]]:
    lines = enumerate(map(str.split, content.split("\n")), 1)
    return [(number, words[0], " ".join(words[1:])) for number, words in lines if words]


def _find(path: str, scp: File, index: AudioIndex) -> File | None:
    """The file at a path, or the corpus's own of that name if the path is another machine's."""
    listed = index.find(path, scp.folder)
    if len(listed) == 1 and listed[0].location.endswith(path.lstrip("./")):
        return listed[0]
    if outside := find_outside(path, scp):
        return next((file for file in listed if file.location == outside.location), outside)
    return listed[0] if len(listed) == 1 else None


def find_outside(path: str, table: File) -> File | None:
    """The file at a path in a table, which may lead out of the corpus's folder.

    Only local corpora may do so, and only to local files: a stranger's table must not make Jogak
    fetch a URL, nor a remote one read this machine's disk.
    """
    if not path or "\0" in path or not (files.is_local(table.location) and files.is_local(path)):
        return None
    base = posixpath.dirname(table.location)
    for _ in range(_RECIPE_DEPTH + 1):
        location = posixpath.normpath(posixpath.join(base, path.replace("\\", "/")))
        if _is_file(location):
            return File.at(location, location.lstrip("/"))
        base = posixpath.dirname(base)
    return None


def _is_file(location: str) -> bool:
    """A path from another machine may be out of bounds here, but a failing disk is an error."""
    try:
        return files.exists(location) and not files.is_folder(location)
    except StorageError as error:
        if error.errno in (errno.EACCES, errno.ENAMETOOLONG, errno.ELOOP, errno.EINVAL):
            return False
        raise
