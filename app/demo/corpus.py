"""Writing a generated corpus to a folder."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Protocol, cast

import numpy as np

from jogak.storage.arrays import Floats
from jogak.storage.errors import InputError
from jogak.storage.formats.wav import save_wav

_SOURCES = {"en": "english", "ko": "korean", "ja": "japanese"}
_ROOM_TONE = 1e-4  # real recordings never fall to digital silence


class Source(Protocol):
    """A module that holds a synthesiser and what it is to read."""

    SENTENCES: Sequence[str]
    EXAMPLES: Sequence[str]  # none of which is in the corpus
    CREDIT: str

    def speak(self, text: str) -> tuple[Floats, int]: ...


def load_source(language: str) -> Source:
    if language not in _SOURCES:
        raise InputError(f"There is no demo in '{language}'. Choose from: {', '.join(_SOURCES)}.")
    return cast(Source, import_module(f"{__package__}.{_SOURCES[language]}"))


def generate_corpus(folder: Path, language: str = "ko", *, count: int | None = None) -> Path:
    """Write `demo001.wav`, `demo001.txt` and so on, for all the sentences or the first `count`."""
    source = load_source(language)
    for number, text in enumerate(source.SENTENCES[:count], 1):
        samples, rate = source.speak(text)
        noisy = samples + _ROOM_TONE * np.random.default_rng(number).standard_normal(len(samples))
        pcm = np.rint(noisy.clip(-1, 1) * 32_767).astype(np.int16)
        save_wav(str(folder / f"demo{number:03}.wav"), [pcm.tobytes()], rate)
        (folder / f"demo{number:03}.txt").write_text(text + "\n", "utf-8")
    return folder
