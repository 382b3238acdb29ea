"""The evidence that a reader did not say the words that were matched.

It is the likelihood ratio of a free phone loop to the text, with the phones' odd lengths added. An
ordinary phone counts slightly for the text, so evidence only adds up over a wrong word.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Integers
from jogak.tasks.cutting.following import OFF_TEXT, PAUSED
from jogak.tasks.cutting.matching import Match
from jogak.tasks.segmentation.states import States

MOST_EVIDENCE = 85.0

_ALLOWANCE = 8.0  # of a phone, beyond its usual misfit
_MOST_USUAL = 6.0  # or a text that is wrong throughout would excuse itself
_WORST_MISFIT = 50.0  # one phone is often dropped or changed, and a wrong word has several
_LENGTH_WEIGHT = 1.5
_PRIOR_PHONES = 15


@dataclass(frozen=True)
class Segments:
    """One row for each phone that was matched, each pause and each stretch off the text."""

    firsts: Integers  # frames
    lengths: Integers
    words: Integers
    phones: Integers
    misfits: Floats

    @classmethod
    def of(cls, found: Match, states: States) -> "Segments":
        phones = np.searchsorted(states.first, found.states, "right") - 1
        opens = found.entries & (found.states == states.first[phones]) & (found.words >= 0)
        firsts = np.flatnonzero(opens | (np.diff(found.words, prepend=PAUSED - 1) != 0))
        lengths = np.diff(firsts, append=len(phones))
        misfits = np.minimum(np.add.reduceat(found.misfits, firsts), _WORST_MISFIT)
        return cls(firsts, lengths, found.words[firsts], phones[firsts], misfits)


def measure_usual(matches: Sequence[Match], states: States) -> Arrays:
    """Each phone's usual misfit and length, for this speaker."""
    parts = [Segments.of(found, states) for found in matches]
    rows = [np.column_stack([p.phones, p.misfits, np.log(p.lengths)])[p.words >= 0] for p in parts]
    table = np.concatenate([*rows, [[0, 5, 2]]])
    phones, size = table[:, 0].astype(int), len(states.first) - 1
    counts = np.bincount(phones, minlength=size) + _PRIOR_PHONES
    misfits, lengths = (
        (np.bincount(phones, values, size) + _PRIOR_PHONES * values.mean()) / counts
        for values in table.T[1:]
    )
    return {
        "allowances": misfits - max(table[:, 1].mean() - _MOST_USUAL, 0) + _ALLOWANCE,
        "lengths": lengths,
        "length_spread": np.array(max(np.std(table[:, 2] - lengths[phones]), 0.3)),
    }


def weigh(segments: Segments, usual: Arrays) -> Floats:
    """What each segment adds to the evidence."""
    odd = (np.log(segments.lengths) - usual["lengths"][segments.phones]) / usual["length_spread"]
    by_sound = segments.misfits - usual["allowances"][segments.phones]
    by_length = _LENGTH_WEIGHT * (np.minimum(odd**2, 16) - 1)
    return np.where(segments.words >= 0, by_sound + by_length, segments.misfits - 2)


def running(weights: Floats) -> Floats:
    """The most evidence in any run of segments that ends with each."""
    sums = np.cumsum(weights)
    return np.asarray(sums - np.minimum(np.minimum.accumulate(sums), 0))


def sure_states(found: Match, usual: Arrays, states: States) -> Integers:
    """Each frame's state where it is safe to learn from, and -1 elsewhere."""
    segments = Segments.of(found, states)
    weights = np.where(segments.words >= 0, weigh(segments, usual), -MOST_EVIDENCE)
    forwards, backwards = running(weights), running(weights[::-1])[::-1]
    wrong = (forwards > 0) & (backwards > 0) & (forwards + backwards - weights > MOST_EVIDENCE)
    unsure = np.repeat(wrong | (segments.words == OFF_TEXT), segments.lengths) | found.stray
    return np.where(unsure, -1, found.states)
