"""Finding the recording that an id, a path or a text file's name refers to."""

import posixpath
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache

from jogak.storage.corpus.listing import AUDIO_SUFFIXES, UNSUPPORTED_SUFFIXES, File

_RANKS = {suffix: rank for rank, suffix in enumerate(AUDIO_SUFFIXES + UNSUPPORTED_SUFFIXES)}
_NOT_IN_IDS = re.compile(r"[/\\\x00-\x1f]|^\.")
# Folders named after what they hold, which parallel trees do not share.
_KIND_FOLDER = re.compile(
    r"(?:wave?s?|audios?|clips|sounds?|recordings?|flac|mp3|ogg|m4a)(?:[_-]?(?:16|22|24|32|44|48)"
    r"(?:\d{3}|(?:\.\d+)?k?)(?:hz)?)?|te?xts?|lab(?:el)?s?|(?:tran)?scripts?|transcriptions?"
    r"|prosodylabeling|textgrids?|음성|대본|전사|원천데이터|라벨링데이터|音频|文本|音声|テキスト"
)


def fold(name: str) -> str:
    """A name without the differences that file systems and keyboards introduce."""
    return name.lower() if name.isascii() else unicodedata.normalize("NFKC", name).casefold()


def has_audio_suffix(reference: str) -> bool:
    return reference[reference.rfind(".") :].lower() in _RANKS


@lru_cache(maxsize=4096)
def branch(folder: str) -> tuple[str, ...]:
    """The part of a folder's path that its counterpart in a parallel tree shares."""
    parts = fold(folder).split("/")
    return tuple(part for part in parts if part.strip(".") and not _KIND_FOLDER.fullmatch(part))


class AudioIndex:
    """Look-ups take constant time, even where thousands of folders use the same file names."""

    def __init__(self, audio: Iterable[File]) -> None:
        self.files = sorted(audio, key=lambda file: (_RANKS.get(file.suffix, 0), file.path))
        self._by_stem: dict[str, list[File]] = defaultdict(list)
        self._by_path: dict[str, File] = {}
        self._by_tail: dict[tuple[str, ...], list[File]] = defaultdict(list)
        self._by_branch: dict[tuple[str, ...], File] = {}
        self._by_number: dict[str, set[str]] = defaultdict(set)
        self._originals: dict[File, File] = {}
        for file in self.files:
            stem, parts = fold(file.stem), branch(file.folder)
            self._by_path[file.path] = file
            bare = file.path[: len(file.path) - len(file.suffix)]
            self._by_path.setdefault(bare, file)
            self._by_path.setdefault(fold(bare), file)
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

    def named(self, stem: str) -> list[File]:
        return self._by_stem.get(fold(stem), [])

    def parallel(self, stem: str, folder: str) -> File | None:
        """The recording of this name in a folder, or in its counterpart in a parallel tree."""
        return self._by_branch.get((*branch(folder), fold(stem)))

    def find(self, reference: str, folder: str, *, numbers: bool = False) -> list[File]:
        """The recordings that a file in a folder could mean; more than one if it is ambiguous."""
        given_folder, given_stem = _split(reference)
        stem = self._stem(given_stem, numbers)
        candidates = self._by_stem.get(stem)
        if not candidates:
            return []
        if given_folder:
            within = posixpath.normpath(posixpath.join(folder, given_folder))
            places = [within, posixpath.normpath(given_folder)]
        else:
            within, places = folder, [folder]
        for place in places:
            path = given_stem if place in ("", ".") else f"{place}/{given_stem}"
            if exact := self._by_path.get(path) or self._by_path.get(fold(path)):
                return [exact]
        parts = branch(within)
        if parallel := self._by_branch.get((*parts, stem)):
            return [parallel]
        if parts and parts in self._branches:  # that folder has recordings, but not this one
            only = candidates[0] if len(candidates) == 1 else None
            return [only] if only and branch(only.folder)[: len(parts)] == parts else []
        tails = (self._by_tail.get((*parts[start:], stem)) for start in range(len(parts)))
        if found := next(filter(None, tails), None):
            return found
        # Where each folder counts from one, a number alone is no name, though only one gets so far.
        counts = stem.isdecimal() and len(stem) < 4 and len(self.named("1".zfill(len(stem)))) > 1
        return [] if counts and len(candidates) == 1 else candidates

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
    taken: dict[str, int] = {}
    ids = {}
    repeated = {name for name, count in uses.items() if count > 1}
    for file in sorted(names, key=lambda file: fold(names[file]) in repeated):
        name = names[file]
        if fold(name) in repeated:
            folders = [p for p in file.folder.split("/") if branch(p)]
            name = "_".join([*folders, name])
        candidate = name = _NOT_IN_IDS.sub("_", name)
        while fold(candidate) in taken:
            taken[fold(name)] += 1
            candidate = f"{name}_{taken[fold(name)]}"
        taken[fold(candidate)] = 1
        ids[file] = candidate
    return ids


def _split(reference: str) -> tuple[str, str]:
    if "." not in reference and "/" not in reference and "\\" not in reference:
        return "", reference
    folder, _, name = reference.replace("\\", "/").rpartition("/")
    return folder, name.rpartition(".")[0] if has_audio_suffix(name) else name
