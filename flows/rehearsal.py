"""Building a voice from a minute of buzzing, so that every loop of a build is compiled."""

import warnings
from itertools import islice
from pathlib import Path
from typing import Any, cast

import numpy as np
from prefect.logging import disable_run_logger
from scipy.signal import lfilter

from jogak.flows.building import make_snapshot
from jogak.flows.cutting import try_cutting
from jogak.flows.results import BuildLog
from jogak.flows.runtime.inline import InlineSession
from jogak.storage import files
from jogak.storage.arrays import Floats
from jogak.storage.corpus.reader import read_corpus
from jogak.storage.errors import JogakWarning
from jogak.storage.formats.wav import save_wav
from jogak.storage.voice import snapshots
from jogak.tasks.building.records import Build
from jogak.tasks.text.language import load_language
from jogak.tasks.text.phones import Phone

_RATE = 16_000
_WORDS = "my sister will soon sell some new shoes, and a small blue lamp".split()  # noqa: SIM905
_RECORDINGS = 12
_LONG_SECONDS = 62  # enough to be cut


def rehearse(folder: Path) -> str:
    """Build in this process, in an empty folder. Returns the voice."""
    corpus, voice = files.locate(folder / "corpus"), files.locate(folder / "voice")
    english, random = load_language("en"), np.random.default_rng(0)
    takes: dict[str, bytes] = {}
    while sum(map(len, takes.values())) < 2 * _RATE * _LONG_SECONDS:
        text = " ".join(random.permutation(_WORDS)).rstrip(",").capitalize() + "."
        phones = [english.phones.ids[symbol] for symbol in english.reader.read(text).phones]
        sounds = [_sound(english.phones[phone], phone, random) for phone in phones]
        samples = np.pad(np.concatenate(sounds), _RATE // 4)
        takes[text] = (samples + random.normal(0, 3, len(samples))).astype(np.int16).tobytes()
    for number, (text, pcm) in enumerate(islice(takes.items(), _RECORDINGS)):
        _save(files.join(corpus, str(number)), {text: pcm})
    _save(files.join(long := files.locate(folder / "long"), "all"), takes)
    found = read_corpus(corpus)
    build = Build("rehearsal", corpus, voice, files.locate(folder / "cache"), english.code)
    with disable_run_logger(), warnings.catch_warnings(action="ignore", category=JogakWarning):
        try_cutting(read_corpus(long), long, english.code, None)
        session = cast(Any, InlineSession())
        manifest = make_snapshot(session, found, build, None, BuildLog(found, build))
    snapshots.publish(voice, snapshots.write_manifest(voice, manifest))
    return voice


def _save(stem: str, takes: dict[str, bytes]) -> None:
    save_wav(f"{stem}.wav", takes.values(), _RATE)
    files.write_bytes(f"{stem}.txt", " ".join(takes).encode())


def _sound(phone: Phone, number: int, random: np.random.Generator) -> Floats:
    """Pulses or noise through two resonances, which differ from phone to phone."""
    length = int(_RATE * random.uniform(0.06, 0.08) * (2 if phone.is_vowel else 1))
    pulses = np.arange(length) % random.integers(110, 130) == 0
    sound = 1.0 * pulses if phone.is_vowel or phone.voiced else random.normal(size=length)
    for hertz in np.random.default_rng(number).uniform((300, 1_000), (800, 2_500)):
        sound = lfilter([1], [1, -1.9 * np.cos(2 * np.pi * hertz / _RATE), 0.95**2], sound)
    return cast(Floats, sound * (3_000 if phone.is_vowel else 800) / sound.std())
