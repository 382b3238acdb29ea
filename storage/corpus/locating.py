"""What the user means by a corpus's location: a folder, one recording, or one text."""

import posixpath
from dataclasses import replace

from jogak.storage import files
from jogak.storage.corpus.audio_index import AudioIndex
from jogak.storage.corpus.festvox import without_working_files
from jogak.storage.corpus.listing import (
    AUDIO_SUFFIXES,
    MANIFEST_SUFFIXES,
    SIDECAR_SUFFIXES,
    File,
    Listing,
    list_corpus,
)
from jogak.storage.errors import InputError, StorageError
from jogak.storage.files import Location
from jogak.storage.formats.books import BOOK_SUFFIXES
from jogak.storage.formats.timed_text import SUBTITLE_SUFFIXES


def find_corpus(location: Location) -> tuple[Listing, bool]:
    """The corpus's files, and whether every recording among them belongs to it."""
    root = files.locate(location)
    if files.is_folder(root):
        return without_working_files(list_corpus(root)), True
    if not files.exists(root):
        raise InputError(f"The corpus {location} does not exist. Check the path.")
    folder, name = posixpath.split(root)
    file = File.at(root, name)
    if file.suffix in AUDIO_SUFFIXES:
        return _around(file, folder), True
    if file.suffix not in (*MANIFEST_SUFFIXES, *BOOK_SUFFIXES, *SUBTITLE_SUFFIXES):
        raise InputError(
            f"{location} is a file, not a corpus. Give a recording, or the folder that holds the "
            "audio and its text; unpack an archive first."
        )
    listing = replace(list_corpus(folder), texts=[], kaldi_tables=[], subtitles=[], documents=[])
    if file.suffix in MANIFEST_SUFFIXES:
        return replace(listing, texts=[file], is_chosen=True), False
    if file.suffix in SUBTITLE_SUFFIXES:
        return replace(listing, subtitles=[file], is_chosen=True), False
    return replace(listing, documents=[file], is_chosen=True), False


def _around(recording: File, folder: Location) -> Listing:
    """One recording, with the texts in its folder that are not another's."""
    listing = list_corpus(folder, _names_beside(recording, folder))
    audio = [file for file in listing.audio if file.location == recording.location] or [recording]
    others = AudioIndex(file for file in listing.audio if file.stem != audio[0].stem)

    def free(found: list[File]) -> list[File]:
        return [file for file in found if not others.named(file.stem)]

    texts = [file for file in listing.texts if file.suffix in (*SIDECAR_SUFFIXES, "")]
    own = [file for file in texts if file.stem.startswith(audio[0].stem)]
    return Listing(
        folder,
        audio,
        free(own),
        [],
        free(listing.textgrids),
        free(listing.subtitles),
        free(listing.documents + [file for file in texts if file not in own]),
        has_others=bool(others.files),
    )


def _names_beside(recording: File, folder: Location) -> list[str]:
    try:
        names = files.list_names(folder)
    except (StorageError, FileNotFoundError):
        if not folder.startswith(("http://", "https://")):
            raise
        names = []
    if recording.path in names or files.is_local(folder):
        return names
    # A web server need not list its files.
    guesses = (recording.stem + suffix for suffix in (*SUBTITLE_SUFFIXES, *BOOK_SUFFIXES))
    return [name for name in guesses if files.exists(files.join(folder, name))]
