"""The prosody of a reading, whether labelled from a recording or predicted from text."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from jogak.storage.arrays import Flags, Floats, Integers

CONTOUR_POINTS = 5
ACCENT_CLASSES = 8

# The speaker's likely pitch with lexical tones made distinct; that pitch as it is; or the pitch for
# each syllable's likeliest accent, as in the paper.
Contour: TypeAlias = Literal["clear", "speaker", "paper"]


@dataclass(frozen=True)
class Prosody:
    """One row for each syllable."""

    breaks: Integers  # the `Break` after it
    pauses: Flags  # whether silence follows it; always true of the last
    accents: Integers  # below ACCENT_CLASSES; 0 where the language has none
    # (syllables, CONTOUR_POINTS) semitones from the speaker's median pitch, at 10, 30, 50, 70 and
    # 90% of the syllable's rhyme, which runs from its first voiced phone after any onset consonant
    # to its last. Unvoiced stretches are interpolated.
    contour: Floats
