import numpy as np
import pytest

from jogak.tasks.features.frames import HOP
from jogak.tasks.indexing.unit_table import Units, UnitTable
from jogak.tasks.joining.join_points import Case, JoinSearch
from jogak.tasks.joining.pieces import Pieces
from jogak.tasks.joining.tape import Tape
from jogak.tasks.text.ko.phones import PHONES

FRAMES = 40  # each recording: two phones of 100 ms, so the label is at frame 20


def join(a1, a2, b1, b2, prepare):
    """The case and the two frames at which "a1" of one recording is joined to "b2" of another."""
    symbols = (a1, a2, b1, b2)
    starts = np.array([0, 0.1, 0, 0.1])
    units = Units._make([np.zeros(0)] * len(Units._fields))._replace(
        phone=np.array([PHONES.ids[symbol] for symbol in symbols]),
        voicing=np.array([float(PHONES[symbol].voiced) for symbol in symbols]),
        start=starts,
        middle=starts + 0.05,
        end=starts + 0.1,
    )
    table = UnitTable(
        firsts=np.array([0, 4]),
        first_utterances=np.array([0, 2]),
        pages=np.zeros(1, np.uint64),
        addresses=np.array([[column.ctypes.data for column in units]]),
        sizes=np.array([4]),
        blank=units,
    )
    tape = Tape._make([np.zeros(0)] * len(Tape._fields))._replace(
        cepstra=np.zeros((2 * FRAMES, 16), np.float32),
        energy=np.zeros(2 * FRAMES, np.float32),
        low_energy=np.zeros(2 * FRAMES, np.float32),
        frame_offset=np.array([0, FRAMES]),
        frame_bounds=np.array([0, FRAMES, 2 * FRAMES]),
    )
    tape.cepstra[FRAMES:, 1] = 10
    prepare(tape)
    pieces = Pieces(
        *np.array([[0, 2], [1, 3], [0, 1]]),
        *np.array([[0, 0.1], [0.1, 0.2]]),
        np.array([False, True]),
        np.full(4, 0.05),
        np.zeros(4, int),
    )
    found = JoinSearch(PHONES).find(
        np.array([0, 1, 6, 7]), pieces, tape, table, reach=0.05, drift=0.0
    )
    return found.case[0], np.rint(found.cuts[0] / HOP).tolist()


def alike(*pairs):
    """Makes each pair of frames alike, the first pair most of all."""

    def prepare(tape):
        for rank, (a, b) in enumerate(pairs):
            tape.cepstra[[a, FRAMES + b], 1] = 5, 5 + rank
            tape.cepstra[[a, FRAMES + b], 2 + rank] = 20

    return prepare


# The best pair of all is out of range, and the rest lie before, across and after the labels.
PAIRS = alike((2, 37), (16, 17), (15, 24), (23, 25))


@pytest.mark.parametrize(
    ("phones", "case", "frames"),
    [
        (("a", "n", "a", "n"), Case.II_1, [16, 17]),
        (("a", "m", "a", "n"), Case.II_2, [16, 17]),
        (("a", "n", "o", "n"), Case.II_3, [23, 25]),
        (("a", "m", "o", "a"), Case.II_4, [15, 24]),
    ],
)
def test_voiced_joins_take_the_least_distance_in_their_ranges(phones, case, frames):
    assert join(*phones, PAIRS) == (case, frames)


@pytest.mark.parametrize(("consonant", "frames"), [("t", [23, 24]), ("ss", [21, 25])])
def test_stops_are_cut_at_least_power_and_fricatives_at_least_low_power(consonant, frames):
    def prepare(tape):
        tape.energy[[23, FRAMES + 24]] = tape.low_energy[[21, FRAMES + 25]] = -30
        tape.energy[15] = -60  # in the vowel, out of range

    assert join("a", consonant, "o", consonant, prepare) == (Case.I, frames)


def test_unlike_contexts_are_cut_where_each_changes_most():
    def prepare(tape):
        tape.cepstra[17:FRAMES, 3] = tape.cepstra[FRAMES + 23 :, 3] = 8

    assert join("a", "m", "o", "n", prepare) == (Case.III, [17, 23])
