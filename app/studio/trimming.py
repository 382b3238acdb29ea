"""Finding the sentence in what the microphone heard, apart from the keys that framed it."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.ndimage import uniform_filter1d
from scipy.signal import butter, sosfilt

from jogak.storage.arrays import Flags, Floats, Seconds

FRAME: Seconds = 0.005
MARGIN: Seconds = 0.3  # of silence that a take keeps at each end

_RUMBLE = 100  # Hz
_ABOVE_ROOM, _BELOW_PEAK = 9, 40  # dB, for a frame to hold any sound
_VOWEL_BELOW_PEAK, _VOWEL = 22, 0.05  # dB and seconds, for a sound to be speech beyond doubt
_SAME_SOUND: Seconds = 0.025  # a shorter gap parts nothing
_CLOSURE: Seconds = 0.2  # a faint sound this near to speech is a consonant of it
_AROUND_KEY = (-0.12, 0.3)  # seconds from a key's event to its sound, with the microphone's delay
# Seconds within 10 dB of a click's peak, and in all. Away from speech, two may run together.
_CLICK, _LONE_CLICKS = (0.035, 0.2), (0.07, 0.45)
_PITCH, _PERIODIC = (400, 70), 0.35  # Hz, and the autocorrelation that shows it

Run: TypeAlias = tuple[int, int]  # a sound's first frame, and the frame after its last


@dataclass(frozen=True)
class Capture:
    """Mono samples from a little before the speaker started a take until it stopped."""

    samples: Floats
    rate: int
    started: Seconds = 0.0
    stopped: Seconds | None = None
    keys: tuple[Seconds, ...] = ()  # when any key or button went down or up


@dataclass(frozen=True)
class Trim:
    start: Seconds  # of the take
    end: Seconds
    speech_start: Seconds
    speech_end: Seconds
    sounding: Seconds  # the speech without its pauses
    level: float  # of the speech, in dB from full scale
    room: float  # the same between the words and around them
    edges: tuple[float, float]  # the same at the first and last moments of the capture


def trim(capture: Capture) -> Trim | None:
    """Where the take lies in a capture, or None if that has no speech."""
    frames = _framed(capture)
    if len(frames) * FRAME < 4 * _VOWEL:
        return None
    power, step = (frames**2).mean(axis=1), frames.shape[1] / capture.rate
    smooth = uniform_filter1d(power, _frames(_VOWEL))
    levels = _decibels(power)
    room = float(_decibels(np.percentile(smooth, 3)))
    # A median, so that a click louder than the voice does not set the scale.
    windows = np.lib.stride_tricks.sliding_window_view(levels, _frames(2 * _VOWEL))
    peak = float(np.median(windows, axis=1).max())
    # A low voice has frames between two pulses, which a short mean fills.
    sound = _decibels(uniform_filter1d(power, 3)) > max(room + _ABOVE_ROOM, peak - _BELOW_PEAK)
    sounds = _runs(sound)
    others = _without_clicks(sounds, frames, levels, [key / step for key in capture.keys])
    vowels = [
        (a, b)
        for a, b in others
        if b * step > capture.started
        and np.sum(levels[a:b] > peak - _VOWEL_BELOW_PEAK) >= _frames(_VOWEL)
    ]
    if not vowels:
        return None
    first, last = vowels[0][0], vowels[-1][1]
    for a, b in reversed(others):
        first = a if 0 <= first - b <= _frames(_CLOSURE) else first
    for a, b in others:
        last = b if 0 <= a - last <= _frames(_CLOSURE) else last
    # A click dies away below the threshold, so the take keeps clear of its tail.
    before = [min(b + _frames(0.06), (b + first) // 2) for _, b in sounds if b <= first]
    after = [max(a - _frames(0.02), (a + last) // 2) for a, _ in sounds if a >= last]
    speech = smooth[first:last][sound[first:last]]
    edge = _frames(0.02)
    return Trim(
        start=max([first - _frames(MARGIN), 0, *before]) * step,
        end=min([last + _frames(MARGIN), len(power), *after]) * step,
        speech_start=first * step,
        speech_end=last * step,
        sounding=len(speech) * step,
        level=float(_decibels(speech.mean())),
        room=room,
        edges=(float(_decibels(power[:edge].mean())), float(_decibels(power[-edge:].mean()))),
    )


def _framed(capture: Capture) -> Floats:
    high_pass = butter(2, _RUMBLE, "highpass", fs=capture.rate, output="sos")
    samples = sosfilt(high_pass, capture.samples - capture.samples.mean())
    width = round(capture.rate * FRAME)
    frames: Floats = samples[: len(samples) // width * width].reshape(-1, width)
    return frames


def _runs(sound: Flags) -> list[Run]:
    frames = np.flatnonzero(sound)
    parts = np.split(frames, np.flatnonzero(np.diff(frames) > _frames(_SAME_SOUND)) + 1)
    return [(int(part[0]), int(part[-1]) + 1) for part in parts if len(part)]


def _without_clicks(
    sounds: list[Run], frames: Floats, levels: Floats, keys: list[float]
) -> list[Run]:
    """A click comes with a key's event and dies at once. Close to speech, doubt keeps a sound."""

    def is_like(run: Run, crest: Seconds, length: Seconds) -> bool:
        own, (earliest, latest) = levels[slice(*run)], map(_frames, _AROUND_KEY)
        return bool(
            any(earliest <= run[0] - key <= latest for key in keys)
            and len(own) <= _frames(length)
            and np.count_nonzero(own > own.max() - 10) <= _frames(crest)
        )

    doubtful = [run for run in sounds if is_like(run, *_LONE_CLICKS)]
    held = [run for run in sounds if run not in doubtful and run[1] - run[0] >= _frames(_VOWEL)]

    def is_click(run: Run) -> bool:
        if all(max(a - run[1], run[0] - b) > _frames(_CLOSURE) for a, b in held):
            return bool(held) or not _is_voiced(frames[slice(*run)])
        return is_like(run, *_CLICK) and not _is_voiced(frames[slice(*run)])

    return [run for run in sounds if run not in doubtful or not is_click(run)]


def _is_voiced(frames: Floats) -> bool:
    """The word "a" can be as brief as a click, but it has a pitch."""
    samples, rate = frames.ravel(), frames.shape[1] / FRAME
    likeness = np.fft.irfft(np.abs(np.fft.rfft(samples, 2 * len(samples))) ** 2)[: len(samples)]
    shortest, longest = (round(rate / hertz) for hertz in _PITCH)
    return bool(likeness[shortest:longest].max(initial=0) > _PERIODIC * likeness[0])


def _frames(seconds: Seconds) -> int:
    return round(seconds / FRAME)


def _decibels(power: Floats | np.floating) -> Floats:
    decibels: Floats = 10 * np.log10(np.maximum(power, 1e-12))
    return decibels
