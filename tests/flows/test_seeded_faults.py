"""A few of the benchmark's trials: every kind of fault, six times."""

import sys
from pathlib import Path

import pytest

BENCHMARK = Path(__file__).parents[2] / "benchmarks/faults.py"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="forks and kills")
def test_the_last_good_voice_speaks_and_the_next_build_succeeds(spawn):
    output, log = spawn("python", BENCHMARK, "--first", 20, "--count", 30).communicate()
    assert "30 of 30 trials passed" in output, log
