"""Phone boundaries from recordings and their transcripts alone.

Training is a few rounds of `accumulate` over batches and `update` with the sum; then `align`.
"""

from collections.abc import Iterable, Mapping

import numpy as np

from jogak.storage.arrays import Arrays, Floats
from jogak.storage.errors import JogakError
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation import acoustics, durations, landmarks
from jogak.tasks.segmentation.alignment import Alignment, Utterance
from jogak.tasks.segmentation.chain import Chain, Path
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
    statistics = acoustics.no_frames(states) | durations.no_lengths(phones)
    for utterance in utterances:
        cues = Cues(utterance)
        fits = _fits(cues, states, model)
        try:
            script = Script.of(utterance.reading, phones)
            chain = Chain.of(script, states)
            path = _decode(script, chain, cues, states, fits, model, method)
        except JogakError:
            continue
        acoustics.add_frames(statistics, cues, states, path.states(chain, fits))
        durations.add_lengths(statistics, script, path.spans)
    return statistics


def update(
    statistics: Arrays, phones: PhoneTable, model: Arrays | None, method: str, round: int
) -> Arrays:
    return acoustics.estimate(statistics, states_of(phones)) | durations.estimate(
        statistics, phones
    )


def align(utterance: Utterance, phones: PhoneTable, model: Arrays | None, method: str) -> Alignment:
    states, cues = states_of(phones), Cues(utterance)
    fits = _fits(cues, states, model)
    script = Script.of(utterance.reading, phones)
    chain = Chain.of(script, states)
    path = _decode(script, chain, cues, states, fits, model, method)
    starts, ends = (
        np.clip(edges * HOP, 0, utterance.features.seconds)
        for edges in (path.spans.starts, path.spans.ends)
    )
    misfit = -fits[np.arange(len(cues)), path.states(chain, fits)][path.links >= 0]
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


def _decode(
    script: Script,
    chain: Chain,
    cues: Cues,
    states: States,
    fits: Floats,
    model: Arrays | None,
    method: str,
) -> Path:
    path = durations.retime(best_path(script, chain, states, fits), script, chain, fits, model)
    if method == "combined":
        path = path.moved_to(landmarks.refine(path.spans, script, cues), chain)
    return path
