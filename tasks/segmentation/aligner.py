"""Phone boundaries from recordings and their transcripts alone.

Training is a few rounds of `accumulate` over batches and `update` with the sum; then `align`.

- `dac` is the speechlet segmenter, and needs no training.
- `hmm` is forced alignment with models trained on the corpus.
- `combined` starts those models from speechlets, and moves their boundaries to acoustic landmarks.

The trained models also choose among each word's pronunciations.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Integers, Seconds
from jogak.storage.errors import InputError, JogakError
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation import acoustics, confidence, durations, habits, landmarks
from jogak.tasks.segmentation.alignment import Alignment, AnalysedUtterance
from jogak.tasks.segmentation.chain import Chain, Path
from jogak.tasks.segmentation.corrections import from_textgrid
from jogak.tasks.segmentation.cues import Cues
from jogak.tasks.segmentation.phone_string import PhoneString, Spans
from jogak.tasks.segmentation.pronunciations import Offer
from jogak.tasks.segmentation.screening import screen
from jogak.tasks.segmentation.speechlets.segmenter import Division, SpeechletFailure, divide
from jogak.tasks.segmentation.states import States, states_of
from jogak.tasks.segmentation.viterbi import best_links
from jogak.tasks.text.phones import PhoneTable
from jogak.tasks.text.reading import Reading

__all__ = [
    "DEFAULT_METHOD", "LONGEST_RECORDING", "METHODS", "VERSION", "accumulate", "align",
    "check_length", "from_textgrid", "screen", "training_rounds", "update",
]  # fmt: skip

VERSION = 1
METHODS = ("dac", "hmm", "combined")
DEFAULT_METHOD = "combined"
LONGEST_RECORDING: Seconds = 15 * 60

_ROUNDS = {"dac": 0, "hmm": 5, "combined": 5}
_FAILED_CONFIDENCE = 0.4


@dataclass(frozen=True)
class _Segmentation:
    cues: Cues
    offer: Offer
    reading: Reading  # as it was spoken
    string: PhoneString
    spans: Spans
    states: Integers  # of each frame
    misfits: Floats  # of each frame
    division: Division | None


def training_rounds(method: str) -> int:
    if method not in METHODS:
        raise InputError(f"There is no aligner '{method}'. Use {', '.join(METHODS)}.")
    return _ROUNDS[method]


def check_length(seconds: Seconds) -> None:
    """Refuse a recording that is too long to align. Cheap enough to ask before analysing it."""
    if seconds > LONGEST_RECORDING:
        raise InputError(
            f"it lasts {seconds / 60:.1f} minutes, and the limit is {LONGEST_RECORDING / 60:g}; "
            "cut it at pauses into shorter recordings, each with its own text"
        )


def accumulate(
    utterances: Iterable[AnalysedUtterance], phones: PhoneTable, model: Arrays | None, method: str
) -> Arrays:
    """A batch's statistics, to be summed key by key. What cannot be aligned adds nothing."""
    states = states_of(phones)
    statistics = (
        acoustics.no_frames(states) | durations.no_lengths(phones) | confidence.no_misfits(phones)
    )
    for utterance in utterances:
        try:
            found = (
                _seed(utterance, phones, method)
                if model is None
                else _segment(utterance, phones, model, method)
            )
        except JogakError:
            continue
        taught = found.states
        if found.offer and model:
            found.offer.count(statistics, found.reading)
        elif found.offer:
            # A model of r that had learned from silent ones would go on finding them.
            owners = found.spans.owners(len(taught))
            taught = np.where((owners >= 0) & found.offer.droppable()[owners], -1, taught)
        acoustics.add_frames(statistics, found.cues.observations, states, taught)
        durations.add_lengths(statistics, found.string, found.spans)
        confidence.add_misfits(statistics, found.string, found.spans, found.misfits)
    return statistics


def update(statistics: Arrays, phones: PhoneTable) -> Arrays:
    """The next model, from the statistics of all the batches."""
    return (
        acoustics.estimate(statistics, states_of(phones))
        | durations.estimate(statistics, phones)
        | confidence.estimate(statistics)
        | habits.estimate(statistics)
    )


def align(
    utterance: AnalysedUtterance, phones: PhoneTable, model: Arrays | None, method: str
) -> Alignment:
    """Raises `JogakError`, whose text is the reason, where the text cannot fit the recording."""
    model = model if training_rounds(method) else None
    found = _segment(utterance, phones, model, method)
    sureness, measures = confidence.assess(
        found.string, found.spans, found.cues, found.misfits, model
    )
    if found.division:
        sureness[found.division.failed] *= _FAILED_CONFIDENCE
        measures["speechlet_cost"] = found.division.cost
    starts, ends = (
        np.minimum(np.round(edges * HOP, 6), utterance.features.seconds)
        for edges in (found.spans.starts, found.spans.ends)
    )
    measures["confidence"] = float(sureness.mean())
    return Alignment(found.reading, starts, ends, sureness, measures)


def _seed(utterance: AnalysedUtterance, phones: PhoneTable, method: str) -> _Segmentation:
    if method == "combined":
        try:
            return _segment(utterance, phones, None, "dac")
        except SpeechletFailure:
            pass
    return _segment(utterance, phones, None, method)


def _segment(
    utterance: AnalysedUtterance, phones: PhoneTable, model: Arrays | None, method: str
) -> _Segmentation:
    check_length(utterance.features.seconds)
    cues, states = Cues(utterance), states_of(phones)
    if model:
        fits = acoustics.fits(cues.observations, states, model)
    else:
        fits = acoustics.untrained_fits(cues, states)
    offer, reading, links = Offer(utterance, phones), utterance.reading, None
    if offer and model:
        reading, links = _choose(offer, states, fits, model)
    string = PhoneString.of(reading, phones)
    chain = Chain.of(string, states)
    division = divide(string, cues) if method == "dac" else None
    if division:
        path = Path.spread(division.spans, chain, len(cues))
    else:
        links = best_links(string, chain, states, fits) if links is None else links
        path = durations.retime(Path.along(links, chain), string, chain, fits, model)
    times = np.arange(len(cues))
    # Judged before refinement, which knowingly moves boundaries away from the best fit.
    misfits = -fits[times, path.states(chain, fits)]
    if method == "combined":
        path = landmarks.refine(path, string, chain, cues)
    sounded = path.states(chain, fits)
    return _Segmentation(cues, offer, reading, string, path.spans, sounded, misfits, division)


def _choose(offer: Offer, states: States, fits: Floats, model: Arrays) -> tuple[Reading, Integers]:
    """The reading that fits best, and each frame's link in the chain of that reading alone."""
    string, rivals = offer.side_by_side(model)
    chain = Chain.of(string, states)
    links = best_links(string, chain, states, fits, rivals)
    taken = np.unique(links[links >= 0])
    reading = offer.spoken(np.flatnonzero(np.isin(chain.first, taken)))
    return reading, np.where(links < 0, -1, np.searchsorted(taken, links))
