"""Recordings made to order: alignments and F0 tracks whose prosody is known."""

import numpy as np
import pytest

from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation.alignment import Alignment
from jogak.tasks.text.language import load_language

MEDIAN = 200.0


def _language(code, module):
    pytest.importorskip(module, reason=f"needs the extra {code}")
    return load_language(code)


@pytest.fixture(scope="session")
def ko():
    return load_language("ko")


@pytest.fixture(scope="session")
def zh():
    return _language("zh", "pypinyin")


@pytest.fixture(scope="session")
def ja():
    return _language("ja", "pyopenjtalk")


@pytest.fixture(scope="session")
def record():
    def record(reading, language, tunes, *, pauses=None, stretches=None):
        """Arguments for `label`. A tune is the semitones that a syllable's F0 passes through."""
        starts, ends, f0 = [], [], [0.0] * 20
        for index, (syllable, tune) in enumerate(zip(reading.syllables, tunes, strict=True)):
            first = len(f0)
            frames = round(16 * (stretches or {}).get(index, 1))
            for symbol in syllable.phones:
                starts.append(len(f0) * HOP)
                f0 += [float(language.phones[symbol].voiced)] * frames
                ends.append(len(f0) * HOP)
            voiced = first + np.flatnonzero(f0[first:])
            line = np.interp(np.linspace(0, 1, len(voiced)), np.linspace(0, 1, len(tune)), tune)
            for frame, semitones in zip(voiced, line, strict=True):
                f0[frame] = MEDIAN * 2 ** (semitones / 12)
            f0 += [0.0] * round((pauses or {}).get(index, 0) / HOP)
        alignment = Alignment(reading, np.array(starts), np.array(ends), np.ones(len(ends)), {})
        return alignment, np.array(f0), MEDIAN, language

    return record
