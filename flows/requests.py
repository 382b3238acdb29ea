"""The mistakes in a request that show at once, before anything slow has been started."""

import os
from collections.abc import Mapping
from typing import Any

from jogak.storage import files
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.corpus.writer import CorpusFolder
from jogak.storage.errors import InputError
from jogak.storage.formats.text_files import read_input
from jogak.storage.voice.folder import check_writable
from jogak.storage.voice.options import forgotten
from jogak.storage.voice.snapshots import open_snapshot
from jogak.tasks.text.language import LANGUAGE_NAMES


def check_build(corpus: str, voice: str, options: Mapping[str, Any]) -> None:
    check_corpus(corpus, language=options["language"], aligner=options["aligner"])
    recogniser_of(options.get("transcribe"))
    forgotten(options.get("forget") or ())
    check_writable(files.locate(voice))
    if break_text := options["break_text"]:
        read_input(files.locate(break_text))


def check_corpus(corpus: str, *, language: str | None, aligner: str | None) -> None:
    if language is not None and language not in LANGUAGE_NAMES:
        raise InputError(f"There is no language '{language}'. Use {', '.join(LANGUAGE_NAMES)}.")
    if aligner is not None:
        from jogak.tasks.segmentation.aligner import METHODS

        if aligner not in METHODS:
            raise InputError(f"There is no aligner '{aligner}'. Use {', '.join(METHODS)}.")
    location = files.locate(corpus)
    if not files.exists(location) or (os.path.isdir(location) and not os.listdir(location)):
        read_corpus(corpus)  # which says what is wrong


def check_cut(
    source: str, folder: str, *, language: str | None, transcribe: str | bool | None
) -> None:
    check_corpus(source, language=language, aligner=None)
    check_folder(folder)
    CorpusFolder(files.locate(folder)).check()
    recogniser_of(transcribe)


def recogniser_of(transcribe: str | bool | None) -> str | None:
    """The model that the option names, as it can be remembered. False gives an empty name."""
    if not transcribe:
        return None if transcribe is None else ""
    from jogak.tasks.features.recognition import DEFAULT_RECOGNISER, require_recogniser

    require_recogniser()
    model = DEFAULT_RECOGNISER if transcribe is True else transcribe
    return files.locate(model) if os.path.isdir(os.path.expanduser(model)) else model


def check_synthesis(voice: str, file: str, folder: str) -> str:
    """Returns the voice's current snapshot."""
    check_folder(folder)
    if file != "-" and not files.exists(files.locate(file)):
        read_input(file)  # which says what is wrong
    return open_snapshot(files.locate(voice)).id


def check_folder(folder: str) -> None:
    if os.path.isfile(files.locate(folder)):
        raise InputError(f"{folder} is a file. Give a folder for the output.")
