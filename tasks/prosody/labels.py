"""Breaks, accents and pitch of one recording, labelled from its alignment and F0."""

import numpy as np

from jogak.storage.arrays import Floats, Hertz
from jogak.tasks.prosody.attributes import punctuation_breaks
from jogak.tasks.prosody.cues import measure_cues
from jogak.tasks.prosody.marks import Prosody
from jogak.tasks.segmentation.alignment import Alignment
from jogak.tasks.text.language import Language
from jogak.tasks.text.reading import Break

VERSION = 3  # raised whenever labels may change, to expire cached ones


def label(alignment: Alignment, f0: Floats, median_pitch: Hertz, language: Language) -> Prosody:
    """Breaks that the corpus marks are kept; the others come from pauses, lengthening and F0."""
    reading, features = alignment.reading, language.prosody
    cues = measure_cues(alignment, f0, median_pitch, language.phones)
    breaks = features.heard_breaks(reading, cues)
    marks = zip(features.given_breaks(reading), punctuation_breaks(reading), strict=True)
    for index, (given, punctuated) in enumerate(marks):
        if given is not None:
            breaks[index] = given
        elif punctuated == Break.SENTENCE:
            breaks[index] = Break.SENTENCE
        elif punctuated:
            breaks[index] = max(breaks[index], Break.MINOR)
    breaks[-1] = Break.SENTENCE
    pauses = cues.pause > 0
    pauses[-1] = True
    accents = features.heard_accents(reading, breaks, cues)
    return Prosody(np.array(breaks, np.int8), pauses, np.array(accents, np.int8), cues.contour)
