"""The weights of the selection costs."""

from typing import NamedTuple


class Weights(NamedTuple):
    """See docs/synthesis.md. Spectra and levels are in dB, and pitch in semitones."""

    # Target cost. Acoustic distances are squared.
    spectrum: float = 0.12
    in_obstruent: float = 2.0  # times the spectrum and the level
    level: float = 0.045
    pitch: float = 0.28
    voicing: float = 1.6
    too_short: float = 7.5  # log seconds
    too_long: float = 2.5
    near_context: float = 3.5
    vowel_context: float = 6.0  # on the same distance squared, for a vowel or a glide
    far_context: float = 0.25
    tone: float = 1.8
    position: float = 0.23
    weak_start: float = 5.0  # a phrase's first syllable from inside a phrase
    false_start: float = 2.2  # the reverse
    phrase_end: float = 0.6
    word_edge: float = 6.0  # a vowel at the edge of a word from inside one
    misalignment: float = 4.0
    ambiguity: float = 0.7
    roughness: float = 1.0
    stand_in: float = 10.0
    contour_share: float = 0.6  # of the pitch target; the rest is the target network's
    emphasis: float = 0.35  # how far the target spectra are moved away from the neutral one
    tempo: float = 1.08  # on the target durations
    # Join cost: a fee for the place, and the mismatch across the cut
    join: float = 3.0
    join_aperture: float = 0.18
    join_at_boundary: float = 0.3
    join_in_syllable: float = 0.0  # between two of its phones
    join_strength: float = 0.65
    join_spectrum: float = 0.26
    join_level: float = 0.45  # times the spectrum's and the slope's
    join_slope: float = 0.09
    join_pitch: float = 0.55
    join_pitch_slope: float = 0.12
    join_formants: float = 0.35
    join_voicing: float = 2.0
    join_square: float = 0.1
    join_voiceless: float = 0.5  # scales the mismatch where the voice is off
    join_learning: float = 0.35  # the power of the speaker's steadiness at a place, on its weights
    # Search
    pool: int = 160  # the most half-phones that are scored for a target
    enough: int = 40  # with so many, other neighbours are not tried
    candidates: int = 16  # of those, how many enter the lattice
    short_run: float = 0.75  # against entering, for each next phone that a recording lacks
    matches: int = 2  # occurrences of each long match that enter it too
    beam: int = 16  # best paths that go on from each step, 16 at most
    continuations: int = 14  # of those, how many may always run on in their recording
    plenty: int = 5  # a phone with fewer half-phones than this borrows from its nearest
    bad_join: float = 14.0  # cepstral distance at which a join is selected again


DEFAULT_WEIGHTS = Weights()
