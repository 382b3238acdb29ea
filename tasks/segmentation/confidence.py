"""How far each phone can be trusted, and the measures of a whole recording that `screen` judges."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from jogak.storage.arrays import Arrays, Floats
from jogak.tasks.features.frames import HOP
from jogak.tasks.segmentation import durations
from jogak.tasks.segmentation.cues import Cues, frames
from jogak.tasks.segmentation.phone_string import PhoneString, Spans
from jogak.tasks.text.phones import PhoneTable

_PRIOR_FRAMES = 200.0
_UNTRAINED_MISFIT = 1.5
_PHONE = frames(0.08)
_WORD = frames(0.3)
_LOUDEST_PAUSE_DB = -18.0


def no_misfits(phones: PhoneTable) -> Arrays:
    return {"misfits": np.zeros((len(phones), 2))}


def add_misfits(statistics: Arrays, string: PhoneString, spans: Spans, misfits: Floats) -> None:
    sums = np.column_stack([spans.lengths, spans.lengths * phone_means(misfits, spans)])
    np.add.at(statistics["misfits"], string.ids, sums)


def estimate(statistics: Arrays) -> Arrays:
    """Some phones always fit worse than others, which is no reason to distrust them."""
    counts, sums = statistics["misfits"].T
    overall = sums.sum() / max(counts.sum(), 1)
    return {"usual_misfits": (sums + _PRIOR_FRAMES * overall) / (counts + _PRIOR_FRAMES)}


def assess(
    string: PhoneString, spans: Spans, cues: Cues, misfits: Floats, model: Arrays | None
) -> tuple[Floats, dict[str, float]]:
    """Each phone's confidence, and the recording's measures.

    `misfits` is how much worse each frame fits its state than it fits the best state.
    """
    usual = model["usual_misfits"][string.ids] if model else np.full(len(string), _UNTRAINED_MISFIT)
    means, spreads = durations.expected(string, spans, model)
    deviations = (np.log(spans.lengths) - means) / spreads
    excess = phone_means(misfits, spans) - usual
    placement = _falling(excess, 4, 9) * _falling(np.abs(deviations), 2.2, 3.8)
    # A phone shares its boundaries with its neighbours, and so their misplacement.
    beside = np.minimum(
        np.where(spans.after_pause, 1, np.roll(placement, 1)),
        np.where(spans.before_pause, 1, np.roll(placement, -1)),
    )
    confidence = placement * (0.6 + 0.4 * beside) * signal_confidence(string, spans, cues)

    owners = spans.owners(len(cues))
    stray = (owners < 0) & cues.voiced & (cues.level > _LOUDEST_PAUSE_DB)
    stretch, first = _worst_stretch(spans, excess, deviations)
    measures = {
        "seconds": spans.lengths.sum() * HOP,
        "misfit": misfits[owners >= 0].mean(),
        "worst_stretch": stretch,
        "worst_stretch_at": spans.starts[first] * HOP,
        "stray_speech": stray.sum() * HOP,
        "stray_speech_at": np.argmax(uniform_filter1d(1.0 * stray, _WORD)) * HOP,
    }
    return confidence, {name: float(value) for name, value in measures.items()}


def signal_confidence(string: PhoneString, spans: Spans, cues: Cues) -> Floats:
    """What is wrong with a phone wherever its boundaries are: its voicing, or clipping."""
    voicing = phone_means(1.0 * cues.voiced, spans)
    sonorant = np.array([phone.voiced and not phone.is_obstruent for phone in string.phones])
    # Lax consonants, h and codas take on the voicing of their neighbours.
    voiceless = np.array(
        [
            p.is_obstruent
            and not (p.voiced or p.coda or p.phonation == "lax" or p.place == "glottal")
            for p in string.phones
        ]
    )
    # Voice often fades before a pause.
    missing = (1 - voicing) * np.where(spans.before_pause, 0.75, 1)
    confidence = np.where(sonorant, _falling(missing, 0.4, 0.95), 1)
    confidence *= np.where(voiceless, _falling(voicing, 0.75, 1.0), 1)
    clipped = phone_means(cues.utterance.features.clipped, spans)
    return np.asarray(confidence * _falling(clipped, 0, 0.01))


def phone_means(track: Floats, spans: Spans) -> Floats:
    sums = np.concatenate(([0], np.cumsum(track, dtype=np.float64)))
    return np.asarray((sums[spans.ends] - sums[spans.starts]) / np.maximum(spans.lengths, 1))


def _worst_stretch(spans: Spans, excess: Floats, deviations: Floats) -> tuple[float, int]:
    """The most evidence against the text in any run of phones, and the run's first phone.

    An ordinary phone counts slightly for the text, so evidence only adds up over a wrong word.
    """
    by_sound = spans.lengths * (np.minimum(excess, 6) - 1) / _PHONE
    by_length = (np.minimum(deviations**2, 16) - 1) / 2
    running = np.concatenate(([0], np.cumsum(by_sound + by_length)))
    last = int(np.argmax(running - np.minimum.accumulate(running)))
    first = int(np.argmin(running[: last + 1]))
    return running[last] - running[first], min(first, len(excess) - 1)


def _falling(values: Floats, ordinary: float, halving: float) -> Floats:
    """1 up to the ordinary value, a half at `halving`, and towards 0 beyond it."""
    return np.asarray(1 / (1 + (np.maximum(values - ordinary, 0) / (halving - ordinary)) ** 2))
