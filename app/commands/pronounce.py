"""`jogak pronounce`."""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from jogak.storage.errors import InputError

if TYPE_CHECKING:
    from jogak.tasks.text.language import Language


def command(
    text: Annotated[
        list[str] | None, typer.Argument(help="Lines of text. Without any, standard input.")
    ] = None,
    language: Annotated[
        str | None, typer.Option(help="ko, zh, ja or en. Detected if not given; Korean if unclear.")
    ] = None,
    spelled: Annotated[
        bool, typer.Option("--spelled", help="Only write out numbers and symbols as words.")
    ] = False,
    ipa: Annotated[bool, typer.Option("--ipa", help="Print the phones in IPA.")] = False,
    explain: Annotated[
        bool, typer.Option("--explain", help="Name the article behind each Korean sound change.")
    ] = False,
    voice: Annotated[
        str | None, typer.Option(help="Read with this voice's language and dictionary.")
    ] = None,
    breaks: Annotated[
        bool, typer.Option("--breaks", help="Insert the voice's predicted breaks, #1 to #4.")
    ] = False,
    dictionary: Annotated[
        str | None, typer.Option(metavar="FILE", help="Written forms and their pronunciations.")
    ] = None,
) -> None:
    """Print how text is pronounced, one line out for each line in.

    Korean comes as Hangul, Mandarin as numbered pinyin, Japanese as katakana and English as
    ARPAbet. Markdown and HTML are read as their page would be.

    Example: jogak pronounce "Dr. Lee read 3 books on May 5."
    """
    from jogak.storage import files
    from jogak.storage.voice.dictionary import read_dictionary, voice_dictionary
    from jogak.storage.voice.snapshots import open_snapshot
    from jogak.tasks.text.language import load_language
    from jogak.tasks.text.markdown.blocks import read_lines

    if spelled + ipa + breaks > 1 or (explain and (spelled or breaks)):
        raise InputError("Choose one of --spelled, --ipa and --breaks; --explain goes with --ipa.")
    if breaks and voice is None:
        raise InputError("Breaks are predicted by a voice. Add --voice VOICE.")
    entries: dict[str, str] = {}
    if voice is not None:
        snapshot = open_snapshot(files.locate(voice))
        if language not in (None, snapshot.manifest.language):
            raise InputError(f"{voice} speaks {snapshot.manifest.language}. Leave out --language.")
        language, entries = snapshot.manifest.language, voice_dictionary(snapshot.voice)
    if dictionary is not None:
        entries |= read_dictionary(files.locate(dictionary))
    if language is not None:
        load_language(language, entries)  # a mistake shows before any input is awaited

    number, loaded, model = 0, None, None
    for lines in map(read_lines, _passages(text)):
        code = language or _detect(lines)
        if loaded is None or loaded.code != code:
            loaded = load_language(code, entries)
        for line in lines:
            number += 1
            if not line.strip():
                print()
                continue
            if breaks:
                from jogak.tasks.prosody.break_marks import mark_breaks
                from jogak.tasks.prosody.model import ProsodyModel

                model = model or ProsodyModel(snapshot.model("prosody"), loaded)
                result = mark_breaks(line, loaded, model)
            elif ipa:
                result = _ipa(line, loaded)
            else:
                result = (loaded.reader.spell if spelled else loaded.reader.pronounce)(line)
            explanation = _explain(line, loaded) if explain else []
            print(" ".join(result.splitlines()), *explanation, sep="\n")
            _report_unread(line, number, loaded)
        sys.stdout.flush()


def _passages(arguments: list[str] | None) -> Iterator[list[str]]:
    """The lines, in groups that share a language: all at once, or one at a time as typed."""
    from jogak.storage.formats.text_files import read_text

    if arguments and arguments != ["-"]:
        yield "\n".join(arguments).split("\n")
    elif sys.stdin.isatty():
        yield from ([line.rstrip("\n")] for line in sys.stdin)
    elif text := read_text("-"):
        yield text.removesuffix("\n").split("\n")


def _detect(lines: list[str]) -> str:
    from jogak.tasks.text.detection import check_language, detect_language

    try:
        code = detect_language(lines)
    except InputError:
        return "ko"
    if code == "en" and any(map(_is_sentence, lines)):
        return code
    try:
        for line in lines if code != "ko" else ():
            check_language(line, "ko")
    except InputError:
        return code
    if code == "en":
        print("Read as Korean. For English, add --language en.", file=sys.stderr)
    return "ko"  # loanwords, or characters that may as well be Hanja


def _is_sentence(line: str) -> bool:
    """Unlike a name, it goes on in lower case and ends with a stop."""
    has_stop = line.rstrip("\"'”’) ").endswith((".", "!", "?"))
    return has_stop and any(word.islower() for word in line.split()[1:])


def _ipa(line: str, language: "Language") -> str:
    from jogak.tasks.text.markup import notation_of

    tones = notation_of(language.code).ipa_tones
    return " ".join(
        ".".join(
            tones[syllable.tone].format("".join(language.phones[p].ipa for p in syllable.phones))
            for syllable in word.syllables
        )
        for word in language.reader.read(line).words
    )


def _explain(line: str, language: "Language") -> list[str]:
    explain = getattr(language.reader, "explain", None)
    if explain is None:
        raise InputError(f"{language.name} has no numbered rules to cite. Leave out --explain.")
    return [
        f"  {change.written} → {change.pronounced}\t{change.source}\t{change.summary}"
        for change in explain(line)
    ]


def _report_unread(line: str, number: int, language: "Language") -> None:
    quick = getattr(language.reader, "unread", None)
    if unread := quick(line) if quick else language.reader.read(line).unread:
        pieces = ", ".join(f"'{p}'" if p.isprintable() else ascii(p) for p in dict.fromkeys(unread))
        print(f"Warning: line {number}: cannot read {pieces} as {language.name}.", file=sys.stderr)
