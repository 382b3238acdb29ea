"""The Python interface for speaking."""

import os
import warnings
from collections.abc import Iterable, Iterator

from jogak.storage import files
from jogak.storage.errors import InputError, JogakWarning
from jogak.tasks.prosody.marks import Contour
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.parallel import ALONE, Workers
from jogak.tasks.speaking.request import JoinMethod, Options, Selection
from jogak.tasks.speaking.speech import Speech, concatenate


class Voice:
    """A built voice. It keeps the snapshot that it was loaded with, and threads may share it."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    @classmethod
    def load(cls, path: str | os.PathLike[str], *, snapshot: str | None = None) -> "Voice":
        """Open a voice from its folder, export or URL: the current snapshot, or the one named."""
        return cls(Engine.open(files.locate(path), snapshot))

    @property
    def language(self) -> str:
        """`en`, `ko`, `zh` or `ja`."""
        return self._engine.language.code

    @property
    def sample_rate(self) -> int:
        return self._engine.sample_rate

    @property
    def snapshot(self) -> str:
        return self._engine.snapshot.id

    def say(
        self,
        text: str,
        *,
        speed: float = 1.0,
        pitch: float = 0.0,
        selection: Selection = "lattice",
        join: JoinMethod = "search",
        join_lines: bool = False,
        contour: Contour = "clear",
        workers: int | None = None,
    ) -> Speech:
        """Speak a text. The same text and options always give the same samples.

        `speed` is a factor from 0.25 to 4, and `pitch` is in semitones from -12 to 12. Whatever
        cannot be read, and any phone that stands in for another, is a `JogakWarning` and is listed
        in the result's `warnings`. A text with nothing to say is an `InputError`.

        Markdown is read as its page would be. A line end closes a sentence, unless `join_lines`
        says that the text is hard-wrapped. A long text is spread over `workers` threads: by
        default one a core, up to 4.
        """
        options = Options(speed, pitch, selection, join, join_lines, contour)
        return concatenate(list(self._speak([text], options, Workers(workers))))

    def stream(
        self,
        text: str | Iterable[str],
        *,
        speed: float = 1.0,
        pitch: float = 0.0,
        selection: Selection = "lattice",
        join: JoinMethod = "search",
        join_lines: bool = False,
        contour: Contour = "clear",
    ) -> Iterator[Speech]:
        """Speak a sentence at a time. The text may come in chunks, such as an open file's lines.

        The parts' samples, end to end, are those of `say`. Each part's times start at 0.
        """
        chunks = [text] if isinstance(text, str) else text
        return self._speak(chunks, Options(speed, pitch, selection, join, join_lines, contour))

    def _speak(
        self, chunks: Iterable[str], options: Options, workers: Workers = ALONE
    ) -> Iterator[Speech]:
        sentences = self._engine.sentences(map(_checked, chunks), options)
        for speech in self._engine.stream(sentences, options, workers):
            for message in speech.warnings:
                warnings.warn(message, JogakWarning, stacklevel=3)
            yield speech


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise InputError(f"The text must be a string, not {type(text).__name__}.")
    return text
