"""What each phone of a sentence should sound like."""

import math
from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Integers
from jogak.storage.errors import InputError
from jogak.storage.schemas import TRACK_POINTS, UNIT_CEPSTRA
from jogak.tasks.indexing import target_inputs as layout
from jogak.tasks.indexing.context import Context
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.kernels import kernel
from jogak.tasks.prosody.marks import CONTOUR_POINTS, Prosody
from jogak.tasks.selection.weights import Weights

_NEUTRAL_SAMPLE = 2_000
_CONTOUR_PLACES = (np.arange(CONTOUR_POINTS) + 0.5) / CONTOUR_POINTS


class Targets(NamedTuple):
    """One row for each phone and pause, with the meanings of the unit table's columns."""

    phone: Integers
    previous_phone: Integers
    next_phone: Integers
    tone: Integers
    ending: Integers
    to_pause: Integers
    cepstra: Floats
    pitch: Floats
    voiced: Floats
    log_durations: Floats  # (phones, 2): of each half


class TargetModel:
    """The voice's own network, with the prosody model's pitch contour mixed into its pitch.

    A voice without the network aims at each phone's average.
    """

    def __init__(self, arrays: Arrays | None, database: UnitDatabase) -> None:
        phones = database.phones
        self._averages = None if arrays else _phone_averages(database)
        arrays = arrays or {"phone_vectors": phones.articulations}
        sample = slice(None, None, 1 + len(database.units.phone) // _NEUTRAL_SAMPLE)
        middles, voicing = database.units.cepstra[sample, 2], database.units.voicing[sample]
        self._neutral = np.average(middles, axis=0, weights=voicing + 1e-6)
        self._vectors = arrays["phone_vectors"]
        depth = sum(name.startswith("weights_") for name in arrays)
        self._layers = [(arrays[f"weights_{n}"], arrays[f"biases_{n}"]) for n in range(depth)]
        self._carries_pitch = np.array([phone.voiced or phone.is_vowel for phone in phones])
        self._is_vocalic = np.array([phone.quality is not None for phone in phones])

    def predict(self, context: Context, prosody: Prosody, weights: Weights) -> Targets:
        if self._averages is None:
            values = layout.encode(context.columns, self._vectors)
        else:
            values = self._averages[context["phone"]]
        for number, (matrix, biases) in enumerate(self._layers):
            if matrix.shape != (values.shape[1], len(biases)):
                raise InputError("The voice's target network is damaged. Build the voice again.")
            outputs = np.tile(biases, (len(values), 1))
            _add_products(values, matrix, outputs)
            values = np.maximum(outputs, 0) if number + 1 < len(self._layers) else outputs
        log_durations = values[:, layout.LOG_DURATIONS].clip(-5.3, -0.5) + math.log(weights.tempo)
        pitch = values[:, layout.PITCH]
        contour = self._contour(context, prosody, np.exp(log_durations))
        cepstra = values[:, layout.SPECTRUM].reshape(-1, TRACK_POINTS, UNIT_CEPSTRA).copy()
        voiced = values[:, layout.VOICED].clip(0, 1)
        # A mean is duller than any real vowel, so its distance from the neutral one is widened.
        cepstra[:, :, 1:] += (
            weights.emphasis * voiced[:, :, None] * (cepstra - self._neutral)[:, :, 1:]
        )
        return Targets(
            context["phone"],
            context["previous_phone"],
            context["next_phone"],
            context["tone"],
            context["ending"],
            context["to_pause"],
            cepstra,
            (pitch + weights.contour_share * (contour - pitch)).astype(np.float32),
            voiced,
            log_durations,
        )

    def _contour(self, context: Context, prosody: Prosody, halves: Floats) -> Floats:
        """The syllables' contours, laid over their rhymes and read at each phone's track points."""
        edges = np.concatenate([[0], np.cumsum(halves.ravel())])
        times = np.interp(
            2 * np.arange(len(context))[:, None] + np.linspace(0, 2, TRACK_POINTS),
            np.arange(len(edges)),
            edges,
        )
        spoken = np.flatnonzero(context.syllables >= 0)
        owners = context.syllables[spoken]
        firsts = np.flatnonzero(np.diff(owners, prepend=-1))
        starts, ends = times[spoken, 0], times[spoken, -1]
        phone = context["phone"][spoken]
        whole_start, whole_end = starts[firsts], np.maximum.reduceat(ends, firsts)
        start = np.minimum.reduceat(np.where(self._is_vocalic[phone], starts, np.inf), firsts)
        start = np.where(np.isfinite(start), start, whole_start)
        end = np.maximum.reduceat(np.where(self._carries_pitch[phone], ends, 0), firsts)
        end = np.where(end > start, end, whole_end)
        knots = start[:, None] + (end - start)[:, None] * _CONTOUR_PLACES
        return np.asarray(np.interp(times, knots.ravel(), prosody.contour.ravel()))


def _phone_averages(database: UnitDatabase) -> Floats:
    units = database.units
    outputs = layout.measure(units._asdict())
    groups = (outputs[units.phone == phone] for phone in range(len(database.phones)))
    return np.array([(group if len(group) else outputs).mean(axis=0) for group in groups])


# Not a matrix product, whose rounding would depend on how many threads BLAS happens to have.
@kernel
def _add_products(inputs: Floats, matrix: Floats, outputs: Floats) -> None:
    for source in range(inputs.shape[1]):
        for row in range(len(inputs)):
            value = inputs[row, source]
            if value != 0:
                for unit in range(outputs.shape[1]):
                    outputs[row, unit] += value * matrix[source, unit]
