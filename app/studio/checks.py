"""What is wrong with a take, by itself and beside the speaker's earlier ones.

`benchmarks/studio_checks.py` measures these limits on real speech.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from jogak.storage.arrays import Floats, Seconds
from jogak.studio.trimming import Capture, Trim, trim
from jogak.tasks.features.flaws import clipped_samples, is_muffled

REMEMBERED = 20  # the latest takes, which a new one is compared with
LASTING = frozenset({"noisy", "muffled", "quiet", "loud"})  # findings that a retake may not mend

_ENOUGH = 3  # takes, to tell what is usual
_CLEAR_OF_ROOM = 28  # dB
_NOISIER, _CLEAN = 10, 38  # dB over the usual room, unless the speech is still this clear of it
_LEVEL_CHANGE = 5  # dB
_LIVE_EDGE = 18  # dB below the speech; a capture that begins or ends any louder was cut
_OVER_THE_KEY: Seconds = 0.15
_ANYONE_S_PACE = (0.045, 0.16)  # seconds of sound for each phone
_OWN_PACE = (0.72, 1.4)  # as a share of the speaker's usual
_PACE_SLACK: Seconds = 0.4  # a word or two alone are said slowly
_DROPOUT: Seconds = 0.002
_AT_LIMIT: Seconds = 0.0003


@dataclass(frozen=True)
class Measures:
    seconds: Seconds  # from the first sound of speech to the last
    pace: Seconds  # of sound, for each phone of the text
    level: float  # of the speech, in dB from full scale
    room: float
    rate: int
    microphone: str


@dataclass(frozen=True)
class Verdict:
    samples: Floats  # the take
    measures: Measures
    findings: tuple[str, ...]  # the page has the words for each; the gravest is first


def judge(capture: Capture, phones: int, microphone: str, earlier: Sequence[Measures]) -> Verdict:
    """Trim and check the take of a text with so many phones. `earlier` is oldest first."""
    rate = capture.rate
    if (found := trim(capture)) is None:
        return Verdict(capture.samples, Measures(0, 0, 0, 0, rate, microphone), ("silent",))
    samples = capture.samples[round(found.start * rate) : round(found.end * rate)]
    seconds = found.speech_end - found.speech_start
    measures = Measures(seconds, found.sounding / phones, found.level, found.room, rate, microphone)
    earlier = earlier[-REMEMBERED:]
    cut = _cuts(capture, found)
    signs = {
        "microphone": bool(earlier)
        and (earlier[-1].microphone, earlier[-1].rate) != (microphone, rate),
        "clipped": _is_clipped(samples, rate),
        **cut,
        "dropout": _has_dropout(samples, rate, found.level),
        **_level(measures, earlier),
        "muffled": is_muffled(samples, rate),
        **({} if any(cut.values()) else _length(found.sounding, phones, earlier)),
    }
    return Verdict(samples, measures, tuple(name for name, is_so in signs.items() if is_so))


def _is_clipped(samples: Floats, rate: int) -> bool:
    """Stricter than a build, since the speaker can still turn the gain down."""
    at_limit = np.count_nonzero(np.abs(samples) > 0.999) / rate
    return bool(at_limit > _AT_LIMIT or clipped_samples(samples[:, np.newaxis]).any())


def _cuts(capture: Capture, found: Trim) -> dict[str, bool]:
    """Speech that runs off the capture is lost, and speech over a key has its click."""
    live = max(found.level - _LIVE_EDGE, found.room + 6)
    stopped = np.inf if capture.stopped is None else capture.stopped
    return {
        "cut_end": found.speech_end > stopped + _OVER_THE_KEY
        or (found.edges[1] > live and found.speech_end == found.end),
        "cut_start": found.speech_start < capture.started - _OVER_THE_KEY
        or (found.edges[0] > live and found.speech_start == 0),
    }


def _level(take: Measures, earlier: Sequence[Measures]) -> dict[str, bool]:
    clearance = take.level - take.room
    if not earlier:
        return {"noisy": clearance < _CLEAR_OF_ROOM}
    allowed = _LEVEL_CHANGE + max(0, _ENOUGH - len(earlier))
    louder = take.level - median(other.level for other in earlier)
    noisier = take.room - median(other.room for other in earlier) - max(louder, 0)
    return {
        "quiet": louder < -allowed,
        "loud": louder > allowed,
        "noisy": clearance < _CLEAR_OF_ROOM or (noisier > _NOISIER and clearance < _CLEAN),
    }


def _length(sounding: Seconds, phones: int, earlier: Sequence[Measures]) -> dict[str, bool]:
    """Pauses do not count, so a speaker may take a breath wherever they need one."""
    fastest, slowest = _ANYONE_S_PACE
    if len(earlier) >= _ENOUGH:
        usual = median(other.pace for other in earlier)
        fastest, slowest = (usual * share for share in _OWN_PACE)
    return {
        "short": sounding < fastest * phones - _PACE_SLACK / 4,
        "long": sounding > slowest * phones + _PACE_SLACK,
    }


def _has_dropout(samples: Floats, rate: int, level: float) -> bool:
    """A busy computer fills in zeros for the samples that it missed, straight after loud ones."""
    width = round(_DROPOUT * rate)
    changes = np.flatnonzero(np.diff(samples == 0, prepend=False, append=False))
    starts, ends = changes[::2], changes[1::2]
    gaps = starts[(ends - starts >= width) & (starts >= width)]
    return any(samples[at - width : at].std() > 10 ** ((level - 20) / 20) for at in gaps)
