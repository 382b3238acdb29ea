"""Sentences that a new snapshot has to speak before it is published."""

import contextlib

import numpy as np

from jogak.storage import files
from jogak.storage.errors import InputError, JogakError
from jogak.storage.files import Location
from jogak.storage.formats.text_files import read_text
from jogak.storage.voice.layout import PROBES
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.speech import Speech
from jogak.tasks.text.detection import check_language
from jogak.tasks.text.reading import Reading

_OWN_PROBES = 4
_MOST_WORDS = 12
_SILENT_RMS = 10 ** (-50 / 20)
_PHONE_SECONDS = (0.02, 0.8)  # the mean of a sentence; isolated words come near the upper one


def probe(voice: Location, snapshot_id: str) -> list[str]:
    """What is wrong with the snapshot's speech. The user's own probes may not even warn."""
    try:
        engine = Engine.open(voice, snapshot_id)
    except InputError as error:
        return [f"it cannot be loaded: {error}"]
    texts = dict.fromkeys(_own_probes(engine), False) | dict.fromkeys(_user_probes(voice), True)
    failures = []
    for number, (text, is_strict) in enumerate(texts.items()):
        try:
            if number and files.is_local(voice):  # let go of the pages of a large voice
                engine = Engine.open(voice, snapshot_id)
            speech = engine.speak(text)
            fault = _fault(speech) or (" ".join(speech.warnings) if is_strict else "")
        except (OSError, MemoryError):
            raise
        except Exception as error:
            fault = str(error) if isinstance(error, JogakError) else repr(error)
        if fault:
            failures.append(f"the probe sentence '{text}' fails: {fault.rstrip('.')}")
    return failures


def _own_probes(engine: Engine) -> list[str]:
    """Words of the corpus in reverse order, which have to be joined rather than replayed."""
    recordings = engine.recordings
    probes = []
    for row in np.linspace(0, len(recordings) - 1, _OWN_PROBES, dtype=int).tolist():
        words = Reading.from_json(recordings.describe(row, "reading")).words[:_MOST_WORDS]
        text = " ".join(word.text for word in reversed(words))
        with contextlib.suppress(InputError):  # a recording of a foreign phrase proves nothing
            check_language(text, engine.language.code)
            probes.append(text)
    return probes


def _user_probes(voice: Location) -> list[str]:
    location = files.join(voice, PROBES)
    lines = read_text(location).splitlines() if files.exists(location) else []
    texts = (line.rstrip().rpartition("\t")[2].strip() for line in lines)  # an id may come first
    return [text for text in texts if text and not text.startswith("#")]


def _fault(speech: Speech) -> str:
    if np.sqrt(np.mean(speech.samples**2)) < _SILENT_RMS:
        return "it is silent"
    mean = np.mean([phone.end - phone.start for phone in speech.phones])
    if not _PHONE_SECONDS[0] <= mean <= _PHONE_SECONDS[1]:
        return f"its phones last {1000 * mean:.0f} ms on average"
    return ""
