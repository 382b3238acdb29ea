"""What passes between Python and a kernel's machine code."""

import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import psutil
import pytest
from numpy.testing import assert_array_equal

from jogak.tasks.kernels.compiling import inner, kernel


class Scale(NamedTuple):
    factor: float
    enabled: bool


class Job(NamedTuple):
    values: np.ndarray
    scale: Scale
    span: tuple


class Halves(NamedTuple):
    early: np.ndarray
    late: np.ndarray


@inner
def scaled(scale, value, extra=0):
    return (scale.factor * value if scale.enabled else value) + extra


@kernel
def scaled_sum(job, extra=0):
    total = 0.0
    for place in range(job.span[0], job.span[1]):
        total += scaled(job.scale, job.values[place]) + scaled(job.scale, 0, extra=extra)
    return total, total > 10


@kernel
def halves(size):
    whole, unused = np.zeros((size, 2), np.int32), np.zeros(size)
    for row in range(size):
        whole[row, 0] = row + unused[row]
    if size == 13:
        raise ValueError("unlucky")
    return Halves(whole[: size // 2, 0], whole[size // 2 :])


@kernel
def tail(values):
    return values[1:]


@kernel
def places(items, number):
    return np.searchsorted(items, number), np.searchsorted(items, number, side="right")


VALUES = np.arange(8.0)


def test_each_kind_of_argument_gets_code_of_its_own():
    kinds = [VALUES, VALUES.astype(np.int64), np.arange(16.0)[::2], VALUES.astype(np.float32)]
    for values in kinds * 2:
        assert scaled_sum(Job(values, Scale(2.0, True), (1, 4))) == (2 * values[1:4].sum(), True)
    assert scaled_sum(Job(VALUES, Scale(np.float64(2), np.False_), (1, 4))) == (6, False)
    assert scaled_sum(Job(VALUES, Scale(-3, True), (1, 4)), extra=1) == (-15, False)


@pytest.mark.parametrize("values", [VALUES.astype(VALUES.dtype.newbyteorder()), [1.0], "1", None])
def test_what_it_cannot_read_is_refused(values):
    tail(VALUES)
    with pytest.raises(TypeError, match="A kernel cannot take"):
        tail(values)


def test_an_integer_that_does_not_fit_is_refused():
    halves(2)
    with pytest.raises(OverflowError):
        halves(1 << 70)


def test_results_are_views_that_keep_their_memory_alive():
    early, late = made = halves(6)
    assert type(made) is Halves
    del made, late
    others = [halves(6).early.fill(-1) for _ in range(100)]
    assert others and early.tolist() == [0, 1, 2]

    values = np.arange(4.0)
    rest, alive = tail(values), weakref.ref(values)
    del values
    assert_array_equal(rest, [1, 2, 3])
    del rest
    assert alive() is None


@pytest.mark.parametrize(
    ("size", "error"), [(13, ValueError), (-1, MemoryError), (1 << 61, MemoryError)]
)
def test_errors_reach_python(size, error):
    with pytest.raises(error, match=r"unlucky|size"):
        halves(size)


def test_nothing_leaks_with_threads():
    shared = Halves, np.dtype(np.int32), NotImplemented
    halves(2)
    counts, before = list(map(sys.getrefcount, shared)), psutil.Process().memory_info().rss
    sizes = range(100_000, 100_600)  # a gigabyte in all
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda size: halves(size).late[-1, 0] + 1, sizes)) == list(sizes)
    assert psutil.Process().memory_info().rss - before < 100e6
    assert list(map(sys.getrefcount, shared)) == pytest.approx(counts, abs=50)


@pytest.mark.parametrize("number", [-1.0, 1.0, 2.5, 3.0, 9.0])
def test_searchsorted_is_numpys(number):
    for items in (np.array([1, 1, 2, 3, 3, 3, 7]), np.zeros(0, np.int64)):
        assert places(items, number) == tuple(
            items.searchsorted(number, s) for s in ("left", "right")
        )
