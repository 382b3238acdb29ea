"""Finding the recording that an id, a path or a text file's name refers to."""

import posixpath
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache

from jogak.storage.corpus.listing import AUDIO_SUFFIXES, UNSUPPORTED_SUFFIXES, File

_SUFFIXES = AUDIO_SUFFIXES + UNSUPPORTED_SUFFIXES
# Folders named after what they hold, which parallel trees do not share.
_KIND_FOLDER = re.compile(
    r"(?:wave?s?|audios?|clips|sounds?|recordings?|flac|mp3|ogg|m4a)(?:[_-]?(?:16|22|24|32|44|48)"
    r"(?:\d{3}|(?:\.\d+)?k?)(?:hz)?)?|te?xts?|lab(?:el)?s?|(?:tran)?scripts?|transcriptions?"
    r"|prosodylabeling|textgrids?|음성|대본|전사|원천데이터|라벨링데이터|音频|文本|音声|テキスト"
)


def fold(name: str) -> str:
    """A name without the differences that file systems and keyboards introduce."""
    return unicodedata.normalize("NFKC", name).casefold()


def has_audio_suffix(reference: str) -> bool:
    return reference.lower().endswith(_SUFFIXES)


@lru_cache(maxsize=4096)
def branch(folder: str) -> tuple[str, ...]:
    """The part of a folder's path that its counterpart in a parallel tree shares."""
    parts = fold(folder).split("/")
    return tuple(part for part in parts if part.strip(".") and not _KIND_FOLDER.fullmatch(part))


class AudioIndex:
    """Look-ups take constant time, even where thousands of folders use the same file names."""

    def __init__(self, audio: Iterable[File]) -> None:
        self.files = sorted(audio, key=lambda file: (_SUFFIXES.index(file.suffix), file.path))
        self._by_stem: dict[str, list[File]] = defaultdict(list)
        self._by_path: dict[str, File] = {}
        self._by_tail: dict[tuple[str, ...], list[File]] = defaultdict(list)
        self._by_branch: dict[tuple[str, ...], File] = {}
        self._by_number: dict[str, set[str]] = defaultdict(set)
        self._originals: dict[File, File] = {}
        for file in self.files:
            stem, parts = fold(file.stem), branch(file.folder)
            self._by_path[file.path] = file
            self._by_path.setdefault(posixpath.join(file.folder, file.stem), file)
            self._by_path.setdefault(fold(posixpath.join(file.folder, file.stem)), file)
            original = self._by_branch.setdefault((*parts, stem), file)
            if original is not file:
                self._originals[file] = original
                continue
            self._by_stem[stem].append(file)
            for start in range(len(parts)):
                self._by_tail[*parts[start:], stem].append(file)
            if stem.isdecimal():
                self._by_number[stem.lstrip("0")].add(stem)
        self._branches = {branch(file.folder) for file in self.files}

    def original(self, file: File) -> File:
        """The preferred one among a recording's copies in other formats or at other rates."""
        return self._originals.get(file, file)

    def knows(self, reference: str, *, numbers: bool = False) -> bool:
        """Whether any recording has this name. With `numbers`, leading zeros may be lost."""
        return self._stem(_split(reference)[1], numbers) in self._by_stem

    def find(self, reference: str, folder: str, *, numbers: bool = False) -> list[File]:
        """The recordings that a file in a folder could mean; more than one if it is ambiguous."""
        given_folder, given_stem = _split(reference)
        stem = self._stem(given_stem, numbers)
        candidates = self._by_stem.get(stem)
        if not candidates:
            return []
        for base in (folder, ""):
            path = posixpath.normpath(posixpath.join(base, given_folder, given_stem))
            if (base == folder or given_folder) and (
                exact := self._by_path.get(path) or self._by_path.get(fold(path))
            ):
                return [exact]
        parts = branch(posixpath.normpath(posixpath.join(folder, given_folder)))
        if parallel := self._by_branch.get((*parts, stem)):
            return [parallel]
        if parts and parts in self._branches:  # that folder has recordings, but not this one
            only = candidates[0] if len(candidates) == 1 else None
            return [only] if only and branch(only.folder)[: len(parts)] == parts else []
        tails = (self._by_tail.get((*parts[start:], stem)) for start in range(len(parts)))
        return next((found for found in tails if found), candidates)

    def _stem(self, given: str, numbers: bool) -> str:
        stem = fold(given)
        if numbers and stem not in self._by_stem:
            padded = self._by_number.get(stem.removesuffix(".0").lstrip("0"), ())
            if stem and len(padded) == 1:
                return next(iter(padded))
        return stem


def assign_ids(audio: Iterable[File], given: dict[File, str]) -> dict[File, str]:
    """A distinct id for each recording: its name, after its folders where names collide."""
    names = {file: given.get(file, file.stem) for file in audio}
    uses = Counter(map(fold, names.values()))
    taken: Counter[str] = Counter()
    ids = {}
    for file, name in sorted(names.items(), key=lambda item: uses[fold(item[1])] > 1):
        if uses[fold(name)] > 1:
            folders = [p for p in file.folder.split("/") if branch(p)]
            name = "_".join([*folders, name])
        candidate = name = re.sub(r"[/\\\x00-\x1f]|^\.", "_", name)
        while taken[fold(candidate)]:
            taken[fold(name)] += 1
            candidate = f"{name}_{taken[fold(name)]}"
        taken[fold(candidate)] += 1
        ids[file] = candidate
    return ids


def _split(reference: str) -> tuple[str, str]:
    folder, _, name = reference.replace("\\", "/").rpartition("/")
    return folder, name.rpartition(".")[0] if has_audio_suffix(name) else name
