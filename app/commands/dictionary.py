"""`jogak dictionary`."""

from typing import Annotated

import typer

from jogak.commands._speaking import VoiceArgument
from jogak.storage.errors import InputError


def command(
    voice: VoiceArgument,
    written: Annotated[str | None, typer.Argument(help="A word or phrase as written.")] = None,
    pronunciation: Annotated[
        str | None,
        typer.Argument(help="How to say it: ARPAbet or a respelling, Hangul, pinyin or katakana."),
    ] = None,
    remove: Annotated[
        list[str] | None, typer.Option(metavar="WRITTEN", help="Remove this entry.")
    ] = None,
    source: Annotated[
        str | None,
        typer.Option(
            "--import", metavar="FILE", help="Add a table of two columns, or - for stdin."
        ),
    ] = None,
) -> None:
    """List or edit the words that a voice reads in its own way.

    Speaking follows an edit at once, and the next build reads its corpus by it.

    Example: jogak dictionary voices/slt Siobhan shi-VAWN
    """
    from jogak.storage import files
    from jogak.storage.formats.text_files import source_name
    from jogak.storage.voice.dictionary import (
        edit_dictionary,
        normalise,
        read_entries,
        voice_dictionary,
    )
    from jogak.storage.voice.snapshots import open_snapshot

    location = files.locate(voice)
    code = open_snapshot(location).manifest.language
    if written is None and source is None and not remove:
        for entry in voice_dictionary(location).items():
            print(*entry, sep="\t")
        return

    added: dict[str, str] = {}
    places: dict[str, str] = {}
    if source is not None:
        for row in read_entries(source if source == "-" else files.locate(source)):
            added[row.written] = row.pronunciation
            places[row.written] = f"{source_name(source)}, line {row.line}: "
        if not added:
            raise InputError(f"{source_name(source)} has no entries. Give one pair a line.")
    if written is not None:
        if not (normalise(written) and normalise(pronunciation or "")):
            raise InputError("Give both the written form and its pronunciation, each in quotes.")
        added[normalise(written)] = normalise(pronunciation or "")
    for word, spoken in added.items():
        _check(code, word, spoken, places.get(word, ""))
    removed = dict.fromkeys(map(normalise, remove or ()))
    if removed and (missing := removed.keys() - voice_dictionary(location).keys()):
        raise InputError(
            f"There is no entry '{min(missing)}'. `jogak dictionary {voice}` lists them."
        )
    edit_dictionary(location, {**removed, **added})
    print(f"{len(added)} set, {len(removed)} removed, {len(voice_dictionary(location))} in all.")


def _check(code: str, written: str, pronunciation: str, place: str) -> None:
    """Refuse an entry now that would otherwise fail each time the voice speaks."""
    from jogak.tasks.text.language import load_language

    try:
        language = load_language(code, {written: pronunciation})
        reading = language.reader.read(written)
    except InputError as error:
        raise InputError(f"{place}{error}") from error
    if reading.unread or not reading.words:
        article = "an" if language.name[0] in "AEIOU" else "a"
        raise InputError(
            f"{place}'{pronunciation}' is not {article} {language.name} pronunciation of "
            f"'{written}'. Write it as `jogak pronounce` would."
        )
