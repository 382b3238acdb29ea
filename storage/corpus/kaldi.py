"""Kaldi's data folder: `wav.scp` gives each id's file, and `text` its words."""

import errno
import posixpath
import re

from jogak.storage import files
from jogak.storage.corpus.audio_index import AudioIndex
from jogak.storage.corpus.listing import File
from jogak.storage.corpus.records import Problem
from jogak.storage.corpus.transcripts import Gathered, Transcript
from jogak.storage.errors import StorageError

LAYOUT = "Kaldi"

_RECIPE_DEPTH = 3  # paths are relative to the recipe's folder, as above data/local/train


def read_kaldi(
    scp: File, paths: str, text_file: File, texts: str, index: AudioIndex, gathered: Gathered
) -> list[File]:
    """Add the transcripts of one data folder, and return the recordings that it names."""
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
