"""What the page draws: a speech with its sources, and a source recording."""

import base64
import shlex
import threading
from functools import cache
from typing import Any

import numpy as np

from jogak.server.errors import Refusal
from jogak.server.messages import SpeechRequest
from jogak.server.speaking import Utterance
from jogak.storage.arrays import Floats, Integers, Seconds
from jogak.storage.formats.wav import wav_header
from jogak.storage.formats.writing import without_marks
from jogak.tasks.features.frames import ANALYSIS_RATE, HOP
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.speech import Source, concatenate

_TRACKER_LOCK = threading.Lock()  # librosa's lazy imports are not safe to race


def explain(engine: Engine, request: SpeechRequest, folder: str) -> dict[str, Any]:
    """`folder` is how the voice is named in the commands that ban its sources."""
    utterance = Utterance(engine, request.sentences(engine), request.options)
    speech = concatenate(list(utterance.speeches()))
    shift = 2 ** (request.pitch / 12)
    limits = {name: hertz * shift for name, hertz in engine.snapshot.manifest.pitch.items()}
    f0 = _track_pitch(speech.samples, speech.sample_rate, limits) if speech.words else np.zeros(0)
    return {
        **_sound(speech.pcm, speech.sample_rate, f0),
        "snapshot": engine.snapshot.id,
        "words": [word._asdict() for word in speech.words],
        "units": [{**s._asdict(), "ban": ban_command(folder, s)} for s in speech.sources],
        "joins": [join._asdict() for join in speech.joins],
        "rough_join": engine.weights.bad_join,
        "warnings": speech.warnings,
    }


def show_recording(engine: Engine, name: str, time: Seconds = 0.0) -> dict[str, Any]:
    """Of a long recording, the utterance at this time, which starts `offset` seconds into it."""
    recordings = engine.recordings
    numbers = [n for n, own in enumerate(recordings.column("recording")) if own == name]
    if not numbers:
        message = f"The voice has no recording '{name[:80]}'. If it was rebuilt, speak again."
        raise Refusal(404, "recording_not_found", message, param="id")
    spans = sorted((recordings.origin(number)[1], number) for number in numbers)
    offset, number = max([span for span in spans if span[0] <= time], default=spans[0])
    tracks = recordings[number]
    return {
        **_sound(tracks.samples, engine.sample_rate, tracks.f0),
        "text": without_marks(recordings.describe(number, "text")),
        "offset": offset,
    }


def ban_command(folder: str, source: Source) -> str:
    span = f"{max(source.recording_start, 0):.3f}", f"{source.recording_end:.3f}"
    no_options = ["--"] * (source.recording.startswith("-") or folder.startswith("-"))
    return shlex.join(["jogak", "ban", *no_options, folder, source.recording, *span])


@cache
def prepare_pitch_tracker() -> None:
    """Load it while the first visitor types. A server that has none never pays for librosa."""
    tone = np.sin(np.arange(ANALYSIS_RATE, dtype=np.float32) / 12) / 2
    limits = {"floor": 100.0, "median": 200.0, "ceiling": 400.0}
    threading.Thread(target=_track_pitch, args=(tone, ANALYSIS_RATE, limits)).start()


def _sound(pcm: Integers, rate: int, f0: Floats) -> dict[str, Any]:
    wav = wav_header(rate, pcm.nbytes) + pcm.tobytes()
    return {
        "wav": base64.b64encode(wav).decode(),
        "pitch": np.rint(f0).astype(int).tolist(),
        "pitch_step": HOP,
    }


def _track_pitch(samples: Floats, rate: int, limits: dict[str, float]) -> Floats:
    """Measured on the output, so it shows what is heard and not what was aimed at."""
    with _TRACKER_LOCK:
        from jogak.tasks.features.analysis import analyse
        from jogak.tasks.features.pitch import PitchRange, track_pitch

        if not samples.any():
            return np.zeros(0)
        return track_pitch(analyse(samples, rate), PitchRange(**limits))
