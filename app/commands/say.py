"""`jogak say`."""

import contextlib
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from jogak.commands import _speaking as shared
from jogak.storage.errors import InputError

if TYPE_CHECKING:
    from jogak.tasks.speaking.speech import Speech
    from jogak.tasks.speaking.transcript import Transcript

_SPOOLED_BYTES = 1 << 22


def command(
    voice: shared.VoiceArgument,
    text: Annotated[
        str | None, typer.Argument(help="Text, Markdown or SSML; - reads standard input.")
    ] = None,
    output: Annotated[
        str | None, typer.Option("--output", "-o", help="The WAV file; - is standard output.")
    ] = None,
    batch: Annotated[
        str | None, typer.Option(metavar="FILE", help="Speak lines of ID<TAB>TEXT to DIR/ID.wav.")
    ] = None,
    folder: Annotated[
        str | None, typer.Option("--dir", "-d", metavar="DIR", help="Where a batch goes.")
    ] = None,
    speed: shared.SpeedOption = 1.0,
    pitch: shared.PitchOption = 0.0,
    selection: shared.SelectionOption = "lattice",
    join: shared.JoinOption = "search",
    contour: shared.ContourOption = "clear",
    join_lines: Annotated[
        bool,
        typer.Option("--join-lines", help="Read on across the line ends of hard-wrapped text."),
    ] = False,
    explain: Annotated[
        bool, typer.Option("--explain", help="Print the recording behind each stretch of audio.")
    ] = False,
    textgrid: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write words, phones and sources for Praat.")
    ] = None,
    raw: Annotated[
        bool, typer.Option("--raw", help="Stream headerless 16-bit samples to standard output.")
    ] = False,
    workers: Annotated[
        int | None,
        typer.Option(min=1, help="Cores for a batch or a long text. By default all, up to 4."),
    ] = None,
) -> None:
    """Speak a text, or a batch of texts. On a terminal, with no -o, play it.

    Example: jogak say voices/slt "Please call me again tomorrow morning." -o hello.wav
    """
    player = None
    if batch is not None:
        if folder is None:
            raise InputError("Say where the batch goes, with -d DIR.")
        if text is not None or output or explain or textgrid or raw:
            raise InputError("--batch takes no TEXT, -o, --explain, --textgrid or --raw.")
    elif text is None or folder is not None:
        raise InputError("Give TEXT with -o FILE, or --batch FILE with -d DIR.")
    elif textgrid == "-" or (output or "").endswith(("/", os.sep)):
        raise InputError("-o and --textgrid each need a file's name, as in -o out/hello.wav.")
    elif raw and output not in (None, "-"):
        raise InputError("--raw writes to standard output. Leave out -o, and redirect it.")
    elif not (output or raw or explain or textgrid):
        from jogak.commands._playing import find_player

        if not (sys.stdout.isatty() and (player := find_player())):
            raise InputError("Say where the audio goes: -o FILE, or -o - for standard output.")

    from jogak.storage import files
    from jogak.tasks.speaking.engine import Engine
    from jogak.tasks.speaking.parallel import ALONE, Workers
    from jogak.tasks.speaking.request import Options
    from jogak.tasks.speaking.transcript import Transcript

    options = Options(speed, pitch, selection, join, join_lines, contour)
    engine = Engine.open(voice)
    engine.warm_up(options)  # while the text reader may still be loading
    # An object store's client runs a thread, which a fork would lack.
    team = Workers(
        workers, all(files.is_local(files.locate(one)) for one in (voice, folder or "."))
    )
    if batch is not None and folder is not None:
        from jogak.storage.formats.batch_file import read_batch
        from jogak.tasks.speaking.batch import speak_to_files

        lines = list(read_batch(batch))
        for _, first in lines[:1]:  # loads the reader, for the workers to share
            with contextlib.suppress(InputError):
                engine.language.reader.read(first[:100])
        results = speak_to_files(engine, lines, files.locate(folder), options, team)
        shared.report_batch(results, folder)
        return

    output = "-" if raw else output
    table = (sys.stderr if output == "-" else sys.stdout) if explain else None
    transcript = Transcript(table, keep=textgrid is not None)
    sentences = engine.sentences(_chunks(text or ""), options)
    is_live = raw or explain or player  # each sentence is awaited, so none may be held back
    timed = explain or textgrid is not None
    speeches = engine.stream(sentences, options, ALONE if is_live else team, timed=timed)
    if player:
        player(_audio(speeches, transcript), engine.sample_rate)
    else:
        _write(_audio(speeches, transcript), output, engine.sample_rate, raw=raw)
    if textgrid is not None:
        transcript.save(files.locate(textgrid))


def _chunks(text: str) -> Iterable[str]:
    if text != "-":
        return [text]
    from jogak.storage.formats.text_stream import stream_text

    return stream_text(sys.stdin.buffer, "standard input")


def _audio(speeches: Iterable["Speech"], transcript: "Transcript") -> Iterator[bytes]:
    warned: set[str] = set()
    for speech in speeches:
        for warning in speech.warnings:
            if warning not in warned:
                warned.add(warning)
                print(f"Warning: {warning}", file=sys.stderr)
        transcript.add(speech)
        yield speech.pcm.tobytes()


def _write(parts: Iterable[bytes], output: str | None, sample_rate: int, *, raw: bool) -> None:
    from jogak.storage import files
    from jogak.storage.formats.wav import save_wav, write_wav

    if raw or output is None:
        for part in parts:
            sys.stdout.buffer.write(part if raw else b"")
            sys.stdout.buffer.flush()
    elif output == "-":
        # A pipe cannot seek back to complete the header.
        with tempfile.SpooledTemporaryFile(_SPOOLED_BYTES) as spool:
            write_wav(spool, parts, sample_rate)
            spool.seek(0)
            shutil.copyfileobj(spool, sys.stdout.buffer)
    else:
        save_wav(files.locate(output), parts, sample_rate)
