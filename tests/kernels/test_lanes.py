import numpy as np
import pytest
from numba import TypingError
from numpy.testing import assert_allclose, assert_array_equal

from jogak.tasks.kernels.arguments import CHECKED
from jogak.tasks.kernels.compiling import items_at, kernel
from jogak.tasks.kernels.lanes import (
    WIDTH,
    below,
    every,
    greater,
    lesser,
    load,
    prefetch,
    store,
    total,
    totals,
)


@kernel
def each_operation(pair, results):
    a, b = load(pair, 0), load(pair, WIDTH)
    every_result = a + b, a - b, a * b, a / b, lesser(a, b), greater(a, b), below(a, b), every(3)
    for row, lanes in enumerate(every_result):
        store(results, row * WIDTH, lanes)
    return total(a)


@kernel
def copy(source, start, target, place):
    prefetch(source, 0)
    store(target, place, load(source, start))


@pytest.mark.parametrize("seed", range(3))
def test_operations_act_on_each_lane(seed):
    a, b = pair = np.random.default_rng(seed).normal(size=(2, WIDTH)).astype(np.float32)
    a[seed] = b[seed]
    results = np.empty((8, WIDTH), np.float32)
    assert each_operation(pair, results) == pytest.approx(a.sum(), abs=1e-5)
    assert_allclose(results[:4], [a + b, a - b, a * b, a / b], rtol=1e-6)
    assert_array_equal(results[4:], [np.minimum(a, b), np.maximum(a, b), a < b, np.full(WIDTH, 3)])


def test_each_row_is_totalled_into_its_lane():
    @kernel
    def add_rows(rows, sums):
        store(sums, 0, totals(rows))

    rows = np.random.default_rng(0).normal(size=(WIDTH, WIDTH)).astype(np.float32)
    add_rows(rows, sums := np.empty(WIDTH, np.float32))
    assert_allclose(sums, rows.sum(axis=1), atol=1e-5)


@pytest.mark.parametrize(("start", "place"), [(0, 0), (3, 7), (24, 24)])
def test_any_place_is_counted_flat_and_nothing_else_is_touched(start, place):
    source, target = np.arange(40, dtype=np.float32).reshape(4, 10), np.zeros(40, np.float32)
    copy(source, start, target, place)
    assert_array_equal(target, np.pad(np.arange(start, start + WIDTH), (place, 24 - place)))


@pytest.mark.skipif(not CHECKED, reason="test_bounds.py runs this")
@pytest.mark.parametrize(("start", "place"), [(-1, 0), (25, 0), (0, -1), (0, 25)])
def test_bounds_checks_reach_every_lane(start, place):
    # Inside larger arrays, so that a missing check harms nothing.
    source, target = np.zeros((6, 10), np.float32)[1:5], np.zeros(60, np.float32)[10:50]
    with pytest.raises(IndexError):
        copy(source, start, target, place)


@pytest.mark.parametrize("source", [np.zeros(40), np.zeros(80, np.float32)[::2]])
def test_only_contiguous_single_precision_is_loaded(source):
    with pytest.raises(TypingError):
        copy(source, 0, np.zeros(40, np.float32), 0)


def test_items_at_an_address():
    @kernel
    def item(address, count, like, place):
        return items_at(address, count, like)[place]

    values = np.arange(10, dtype=np.int16)
    assert item(values[2:].ctypes.data, 5, values, 4) == 6
    if CHECKED:
        with pytest.raises(IndexError):
            item(values[2:].ctypes.data, 5, values, 5)
