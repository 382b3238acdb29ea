"""The weights of the selection costs."""

from typing import NamedTuple


class Weights(NamedTuple):
    """Found by benchmarks/tune.py. Spectra and levels are in dB, and pitch in semitones."""

    # Target cost. Acoustic distances are squared.
    spectrum: float = 0.03
    level: float = 0.015
    pitch: float = 0.08
    voicing: float = 1.0
    too_short: float = 2.8  # log seconds
    too_long: float = 1.2
    near_context: float = 0.8
    far_context: float = 0.1
    tone: float = 0.3
    position: float = 0.23
    doubt: float = 2.0
    ambiguity: float = 0.12
    roughness: float = 1.0
    stand_in: float = 3.0
    contour_share: float = 0.5  # of the pitch target; the rest is the target network's
    tempo: float = 1.04  # on the target durations
    # Join cost: a fee for the place, and the mismatch across the cut
    join: float = 0.5
    join_in_vowel: float = 0.6
    join_in_sonorant: float = 0.45
    join_at_boundary: float = 0.5
    join_strength: float = 0.65
    join_spectrum: float = 0.25
    join_level: float = 0.1
    join_pitch: float = 0.4
    join_square: float = 0.1
    join_voiceless: float = 0.5  # scales the mismatch where the voice is off
    # Search
    pool: int = 120  # half-phones scored for each target
    candidates: int = 28  # of those, how many enter the lattice
    matches: int = 4  # occurrences of each long match that enter it too
    continuations: int = 16  # best paths that may always run on in their recording
    plenty: int = 12  # a phone with fewer half-phones than this borrows from its nearest
    bad_join: float = 12.0  # cepstral distance at which a join is selected again


DEFAULT_WEIGHTS = Weights()
