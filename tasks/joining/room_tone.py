"""The sound of the speaker's room, for the pauses. With dead silence it would come and go."""

import numpy as np

from jogak.storage.arrays import Floats, Integers, Seconds
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.recordings import Recordings
from jogak.tasks.joining.schedule import EDGE_FADE, Schedule
from jogak.tasks.kernels.compiling import kernel
from jogak.tasks.text.phones import PAUSE_ID

_WINDOW: Seconds = 0.04
_PAUSES = 16  # that are measured, of those in the first shard
_LOOP = 1 << 15  # samples
_FAINTEST = 0.1  # power in steps of the 16-bit scale, so that a pause is never digital silence
_KNEE, _FULL_SCALE = np.float32(28_000), np.float32(32_760)


def room_tone(database: UnitDatabase, recordings: Recordings, rate: int) -> Floats:
    """A loop of noise with the usual spectrum of the quietest part of a pause."""
    units, size = database.units[0], round(_WINDOW * rate)
    pauses = np.flatnonzero((units.phone == PAUSE_ID) & (units.end - units.start > 1.5 * _WINDOW))
    window, quietest = np.hanning(size), []
    for pause in pauses[:: 1 + len(pauses) // _PAUSES].tolist():
        samples = recordings[int(units.utterance[pause])].samples
        quiet = samples[int(units.start[pause] * rate) : int(units.end[pause] * rate)][:rate]
        frames = quiet[: len(quiet) // size * size].reshape(-1, size).astype(np.float64)
        frames = frames[frames.any(axis=1)]
        if len(frames):
            chosen = frames[frames.var(axis=1).argsort()[len(frames) // 8]]
            quietest.append(abs(np.fft.rfft((chosen - chosen.mean()) * window)) ** 2)
    power = np.zeros(size // 2 + 1)
    if quietest:  # a noise's median power is ln 2 of its mean
        power = np.sort(quietest, axis=0)[(len(quietest) - 1) // 2] / (
            np.log(2) * (window**2).sum()
        )
    power = np.convolve(np.pad(power, 1, "edge"), [0.25, 0.5, 0.25], "valid")
    power = np.interp(np.linspace(0, 1, _LOOP // 2 + 1), np.linspace(0, 1, len(power)), power)
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(len(power)))
    return np.fft.irfft(np.sqrt(_LOOP * np.maximum(power, _FAINTEST)) * phases).astype(np.float32)


@kernel
def finish(
    waveform: Floats, schedule: Schedule, tone: Floats, volume: float, rate: int
) -> Integers:
    """Fill the pauses, and round to 16 bits, bending the rare peak that would otherwise clip."""
    fade, length = EDGE_FADE * rate, schedule.length
    for gap in range(len(schedule.gaps)):
        start, end = schedule.gaps[gap, 0], schedule.gaps[gap, 1]
        gain = volume * schedule.gaps[gap, 2]
        for i in range(max(int(start - fade), 0), min(int(end + fade), length)):
            recorded = min(max(start - i, i - end, 0.0) / fade, 1.0)
            waveform[i] += gain * np.sqrt(1 - recorded * recorded) * tone[i & (_LOOP - 1)]
    pcm, room = np.empty(length, np.int16), _FULL_SCALE - _KNEE
    for i in range(length):
        within = min(max(waveform[i], -_KNEE), _KNEE)
        excess = waveform[i] - within
        pcm[i] = np.int32(np.rint(within + room * excess / (room + abs(excess))))
    return pcm
