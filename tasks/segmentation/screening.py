"""Finding the recordings whose text does not match."""

from collections.abc import Mapping

import numpy as np


def screen(measures: Mapping[str, Mapping[str, float]]) -> dict[str, str]:
    usual = np.median([row["misfit"] for row in measures.values() if row] or [0])
    return {
        name: "its text does not match the recording"
        for name, row in measures.items()
        if row and row["misfit"] > 2 * usual + 1
    }
