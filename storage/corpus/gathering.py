"""Reading every text file of a corpus, each in the layout that it turns out to have."""

import contextlib
import posixpath
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from jogak.storage import files
from jogak.storage.corpus import kaldi, manifests, sidecars
from jogak.storage.corpus.audio_index import AudioIndex
from jogak.storage.corpus.listing import AUDIO_SUFFIXES, SIDECAR_SUFFIXES, File, Listing, readable
from jogak.storage.corpus.takes import add_takes
from jogak.storage.corpus.transcripts import Gathered, Transcript
from jogak.storage.errors import InputError
from jogak.storage.formats import legacy_encodings, writing
from jogak.storage.formats.text_files import decode_text, is_plainly_unicode, read_input
from jogak.storage.formats.workbooks import is_workbook, read_workbook

_REMOTE_READERS = 16
_MAX_BYTES = 200_000_000
_SUFFIX = "|".join(map(re.escape, AUDIO_SUFFIXES))
_OUTSIDE_PATH = re.compile(
    rf"""(?:^|(?<=[\t|;,"'])) *+((?:/|\.\./)[^\t|;,"\n]+?(?:{_SUFFIX}))\b""",
    re.IGNORECASE | re.MULTILINE,
)


class Contents:
    """The text files of a corpus. They are read together so that they can share an encoding."""

    def __init__(self, listing: Listing) -> None:
        wanted = listing.texts + listing.kaldi_tables
        if files.is_local(listing.root):
            self._data = {file: _read(file) for file in wanted}
        else:
            with ThreadPoolExecutor(_REMOTE_READERS) as pool:
                self._data = dict(zip(wanted, pool.map(_read, wanted), strict=True))
        texts = [d for d in self._data.values() if isinstance(d, bytes) and not is_workbook(d)]
        is_legacy = not all(map(is_plainly_unicode, texts))
        self._encoding = legacy_encodings.shared_encoding(texts) if is_legacy else None

    def data(self, file: File) -> bytes:
        data = self._data[file]
        if isinstance(data, InputError):
            raise data
        return data

    def text(self, file: File) -> str:
        return decode_text(self.data(file), file.name, expected=self._encoding, keep_damage=True)


def _read(file: File) -> bytes | InputError:
    """A store that fails is no fault of the file, so that error is left to stop the reading."""
    if file.suffix not in SIDECAR_SUFFIXES:
        with contextlib.suppress(OSError):  # reading it says why
            if files.size(file.location) > _MAX_BYTES:
                return InputError(f"{file.name} is over {_MAX_BYTES // 10**6} MB. Split it.")
    try:
        return read_input(file.location)
    except InputError as error:
        return InputError(readable(str(error)))


def gather(listing: Listing, *, whole: bool) -> tuple[AudioIndex, Gathered]:
    """Every recording, and every text offered for one."""
    contents, from_kaldi = Contents(listing), Gathered()
    index = AudioIndex(listing.audio)
    texts, named = _read_kaldi_folders(listing, contents, index, from_kaldi)
    own = {file: sidecars.recordings_named(file, index) for file in texts}
    shared = [file for file in texts if not own[file] and not _is_metadata(file, index)]
    outside = {*named, *(a for file in shared for a in _outside_audio(file, contents, index))}
    if outside := outside.difference(listing.audio):
        index = AudioIndex([*listing.audio, *outside])

    def read(recordings: AudioIndex) -> Gathered:
        found = own if recordings is index else _own(texts, contents, recordings)
        gathered = Gathered([*from_kaldi.transcripts], [*from_kaldi.problems], {**from_kaldi.ids})
        tables = [file for file in texts if not found[file] and not _is_metadata(file, index)]
        _read_texts(found, tables, contents, recordings, gathered)
        return gathered

    gathered = add_takes(index, read(index), read, whole=whole)
    _report_unused(index, gathered)
    return index, gathered


def _own(texts: list[File], contents: Contents, index: AudioIndex) -> dict[File, list[File]]:
    """The recordings that each text file is named after, where some stand in for their takes."""
    own = {file: sidecars.recordings_named(file, index) for file in texts}
    for file in texts:
        with contextlib.suppress(InputError):  # reported when the file is read as a manifest
            found = [] if own[file] else sidecars.sentence_of_folder(file, index)
            if found and "\n" not in contents.text(file).strip():
                own[file] = found
    return own


def _read_texts(
    own: dict[File, list[File]],
    tables: list[File],
    contents: Contents,
    index: AudioIndex,
    gathered: Gathered,
) -> None:
    sidecar_folders = {file.folder for file, audio in own.items() if audio}
    for file, audio in own.items():
        if len(audio) == 1:
            _read_sidecar(file, audio[0], contents, gathered)
        elif audio:
            gathered.report(file, manifests.ambiguity(file.name, file.stem, audio))
    parts = {file: Gathered() for file in tables}
    for file, part in parts.items():
        among_sidecars = file.folder in sidecar_folders
        try:
            if not _read_shared(file, contents, index, part, among_sidecars):
                gathered.unused[file] = among_sidecars
        except InputError as error:
            part.report(file, str(error))
    _merge(list(parts.values()), gathered)


def _merge(parts: list[Gathered], gathered: Gathered) -> None:
    """Add what the manifests give, less what only accompanies the transcript."""

    def is_worded(offer: Transcript) -> bool:
        return writing.has_cjk(offer.text) or writing.is_phrase(offer.text)

    def has_cjk(part: Gathered) -> bool:
        return any(writing.has_cjk(offer.text) for offer in part.transcripts)

    everything = [gathered, *parts]
    any_cjk = any(map(has_cjk, everything)) if parts else False
    worded: set[File] | None = None
    for part in parts:
        if part.transcripts and not any(map(is_worded, part.transcripts)):
            if worded is None:
                worded = {t.audio for each in everything for t in each.transcripts if is_worded(t)}
            if sum(offer.audio in worded for offer in part.transcripts) * 2 >= len(
                part.transcripts
            ):
                continue  # a word for each recording, such as its emotion
        gathered.transcripts += part.transcripts
        gathered.problems += part.problems
        if has_cjk(part) or not any_cjk:  # a translation may cover more than was recorded
            gathered.problems += part.unpaired


def _read_kaldi_folders(
    listing: Listing, contents: Contents, index: AudioIndex, gathered: Gathered
) -> tuple[list[File], list[File]]:
    """The text files that are not Kaldi's, and the recordings that Kaldi's name."""
    texts = {file.path.lower(): file for file in listing.texts}
    segmented = {file.folder for file in listing.kaldi_tables if file.suffix != ".scp"}
    recordings = []
    for scp in (file for file in listing.kaldi_tables if file.suffix == ".scp"):
        path = posixpath.join(scp.folder.lower(), "text")
        text = texts.pop(path, None) or texts.pop(f"{path}.txt", None)
        if scp.folder in segmented:
            continue
        try:
            if text is None:
                raise InputError(f"{scp.name} has no file named 'text' beside it. Add one.")
            paths, words = contents.text(scp), contents.text(text)
            recordings += kaldi.read_kaldi(scp, paths, text, words, index, gathered)
        except InputError as error:
            gathered.report(scp, str(error))
    kept = set(texts.values())
    others = [f for f in listing.texts if f in kept or f.stem.lower() != "text"]
    return others, recordings


def _is_metadata(file: File, index: AudioIndex) -> bool:
    """Whether the file is some tool's notes on one recording."""
    return file.suffix == ".json" and index.knows(file.stem)


def _outside_audio(file: File, contents: Contents, index: AudioIndex) -> list[File]:
    """The recordings elsewhere that a manifest gives the paths of."""
    try:
        if b"/" not in contents.data(file) or is_workbook(contents.data(file)):
            return []
        paths = _OUTSIDE_PATH.findall(contents.text(file))
    except InputError:  # reported when the file is read as a manifest
        return []
    found = (kaldi.find_outside(path, file) for path in paths if not index.knows(path))
    return [audio for audio in found if audio]


def _read_sidecar(file: File, audio: File, contents: Contents, gathered: Gathered) -> None:
    try:
        transcript = sidecars.parse_sidecar(file, audio, contents.text(file))
    except InputError as error:
        blank = Transcript(audio, "", file, sidecars.LAYOUT, fidelity=sidecars.fidelity(file))
        transcript = replace(blank, error=str(error))
    if transcript:
        gathered.transcripts.append(transcript)


def _read_shared(
    file: File, contents: Contents, index: AudioIndex, gathered: Gathered, among_sidecars: bool
) -> bool:
    """Read a file as a manifest. False if it gives no recording's text."""
    if file.suffix in (".lab", ".trn") and among_sidecars:
        return False
    if is_workbook(contents.data(file)):
        sheets = read_workbook(contents.data(file), file.name)
        found = [manifests.match_table(file, sheet, "xlsx", index) for sheet in sheets]
    else:
        text = contents.text(file)
        # A sentence whose recording is lost may start with a number that names another.
        numbered = among_sidecars and file.suffix == ".txt" and re.search(r"\d", file.stem)
        if numbered and "\n" not in text.strip():
            return False
        found = [manifests.parse_manifest(file, text, index, gathered)]
    return sum(manifests.read_manifest(manifest, index, gathered) for manifest in found) > 0


def _report_unused(index: AudioIndex, gathered: Gathered) -> None:
    """Lists and tables of other things are only worth a word while some recording lacks text."""
    if not gathered.unused:
        return
    served = {index.original(transcript.audio) for transcript in gathered.transcripts}
    lacking = next((file for file in index.files if index.original(file) not in served), None)
    for file, among_sidecars in gathered.unused.items():
        if file.suffix in SIDECAR_SUFFIXES and (among_sidecars or re.search(r"\d$", file.stem)):
            message = f"{file.name} has no recording. Add {file.stem}.wav, or remove the file."
            gathered.report(file, message)
        elif lacking:
            gathered.report(
                file,
                f"{file.name} gives no recording's text. If it is the transcript, each row needs "
                f"a recording's name, such as {lacking.stem}, and then its text.",
            )
