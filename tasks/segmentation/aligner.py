"""Phone boundaries from recordings and their transcripts alone.

Training is a few rounds of `accumulate` over batches and `update` with the sum; then `align`.
"""

from collections.abc import Iterable, Mapping

import numpy as np

from jogak.storage.arrays import Arrays, Floats
from jogak.storage.errors import JogakError
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation import acoustics
from jogak.tasks.segmentation.alignment import Alignment, Utterance
from jogak.tasks.segmentation.cues import Cues
from jogak.tasks.segmentation.script import Script
from jogak.tasks.segmentation.states import States, states_of
from jogak.tasks.segmentation.viterbi import best_path
from jogak.tasks.text.phones import PhoneTable

VERSION = 1
METHODS = ("dac", "hmm", "combined")
DEFAULT_METHOD = "combined"


def training_rounds(method: str) -> int:
    return 6


def accumulate(
    utterances: Iterable[Utterance],
    phones: PhoneTable,
    model: Arrays | None,
    method: str,
    round: int,
) -> Arrays:
    states = states_of(phones)
    statistics = acoustics.no_frames(states)
    for utterance in utterances:
        cues = Cues(utterance)
        try:
            path = best_path(
                Script.of(utterance.reading, phones), states, _fits(cues, states, model)
            )
        except JogakError:
            continue
        acoustics.add_frames(statistics, cues, states, path.states)
    return statistics


def update(
    statistics: Arrays, phones: PhoneTable, model: Arrays | None, method: str, round: int
) -> Arrays:
    return acoustics.estimate(statistics, states_of(phones))


def align(utterance: Utterance, phones: PhoneTable, model: Arrays | None, method: str) -> Alignment:
    states, cues = states_of(phones), Cues(utterance)
    fits = _fits(cues, states, model)
    path = best_path(Script.of(utterance.reading, phones), states, fits)
    starts, ends = (
        np.clip((edges - 0.5) * HOP, 0, utterance.features.seconds)
        for edges in (path.spans.starts, path.spans.ends)
    )
    misfit = -fits[np.arange(len(cues)), path.states][path.states > 1]
    measures = {"misfit": float(misfit.mean())}
    return Alignment(utterance.reading, starts, ends, np.ones(len(starts)), measures)


def screen(measures: Mapping[str, Mapping[str, float]]) -> dict[str, str]:
    usual = np.median([row["misfit"] for row in measures.values()] or [0])
    return {
        name: "its text does not match the recording"
        for name, row in measures.items()
        if row["misfit"] > 2 * usual + 1
    }


def _fits(cues: Cues, states: States, model: Arrays | None) -> Floats:
    return acoustics.fits(cues, states, model) if model else acoustics.untrained_fits(cues, states)
