"""Finding the recordings whose text does not match, by how far they stand out from the corpus."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from jogak.storage.errors import JogakWarning

# One wrong word spoils a sentence. In a longer recording it only lowers its phones' confidence.
_SENTENCE_SECONDS = 15.0
_CORPUS_MISFIT = 1.9
_FEWEST_TO_COMPARE = 5


@dataclass(frozen=True)
class _Check:
    """A recording fails if the measure passes a fixed limit and is an outlier in its corpus too."""

    measure: str
    limit: float
    times_median: float
    spreads: float  # robust standard deviations above the median
    reason: str
    local: bool = False  # of one place in the recording, whose time is the measure `NAME_at`


_MISMATCH = "its text does not match the recording"
_TRAINED_CHECKS = (
    _Check(
        "misfit", 2.8, 2.15, 4.5, f"{_MISMATCH}: the sounds fit it far worse than in the others"
    ),
    _Check("stray_speech", 0.2, 0, 6, _MISMATCH + ": speech near {:.1f} s is not in it", True),
    _Check(
        "worst_stretch",
        24,
        3,
        5,
        _MISMATCH + " from {:.1f} s: a word is wrong, missing or extra",
        True,
    ),
)
_SPEECHLET_CHECKS = (
    _Check(
        "speechlet_cost", 1.5, 0, 4, f"{_MISMATCH}: its vowels are not where the text puts them"
    ),
)


def screen(measures: Mapping[str, Mapping[str, float]]) -> dict[str, str]:
    """The reason for leaving out each bad recording. One without measures is always kept."""
    by_speechlets = {name: row for name, row in measures.items() if "speechlet_cost" in row}
    trained = {name: row for name, row in measures.items() if name not in by_speechlets}
    reasons: dict[str, str] = {}
    for rows, checks in ((trained, _TRAINED_CHECKS), (by_speechlets, _SPEECHLET_CHECKS)):
        for check in checks:
            reasons = _failures(rows, check) | reasons
    misfits = [row["misfit"] for row in trained.values() if "misfit" in row]
    if len(misfits) >= _FEWEST_TO_COMPARE and np.median(misfits) > _CORPUS_MISFIT:
        warnings.warn(
            "Most recordings fit their texts poorly. Check that every text is with its own "
            "recording and that there is one speaker; `jogak align` shows where the phones fell.",
            JogakWarning,
            stacklevel=2,
        )
    return dict(sorted(reasons.items()))


def _failures(measures: Mapping[str, Mapping[str, float]], check: _Check) -> dict[str, str]:
    rows = {name: row for name, row in measures.items() if check.measure in row}
    if not rows:
        return {}
    values = np.array([row[check.measure] for row in rows.values()])
    median = float(np.median(values))
    spread = 1.4826 * float(np.median(np.abs(values - median)))
    limit = max(check.limit, check.times_median * median, median + check.spreads * spread)
    return {
        name: check.reason.format(row.get(f"{check.measure}_at", 0.0))
        for name, row in rows.items()
        if row[check.measure]
        > limit * max(1, check.local * row.get("seconds", 0) / _SENTENCE_SECONDS)
    }
