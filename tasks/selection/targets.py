"""What each phone of a sentence should sound like."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Arrays, Flags, Floats, Integers
from jogak.storage.voice.schemas import TRACK_POINTS, UNIT_CEPSTRA, UNITS
from jogak.tasks.indexing import target_inputs as layout
from jogak.tasks.indexing.context import Context
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.statistics import checked
from jogak.tasks.kernels.compiling import inner, kernel
from jogak.tasks.prosody.marks import CONTOUR_POINTS, Prosody
from jogak.tasks.selection.network import Network
from jogak.tasks.selection.weights import Weights

_NEUTRAL_SAMPLE = 2_000
_PITCH, _VOICED, _DURATIONS = layout.PITCH.start, layout.VOICED.start, layout.LOG_DURATIONS.start
_SHORTEST, _LONGEST = -5.3, -0.5  # log seconds of a half-phone


class Targets(NamedTuple):
    """One row for each phone and pause, with the meanings of the unit table's columns."""

    phone: Integers
    previous_phone: Integers
    next_phone: Integers
    tone: Integers
    boundary_after: Integers
    ending: Integers
    from_phrase_start: Integers
    to_phrase_end: Integers
    to_pause: Integers
    cepstra: Floats
    pitch: Floats
    voiced: Floats
    log_durations: Floats  # (phones, 2): of each half
    is_vocalic: Flags
    is_obstruent: Flags
    neutral: Floats  # the cepstra of the speaker's average voiced sound


_COLUMNS = [name for name in Targets._fields if name in UNITS.names]


class TargetModel:
    """The voice's own network, with the prosody model's pitch contour mixed into its pitch.

    A voice without the network aims at each phone's average.
    """

    def __init__(
        self, arrays: Arrays | None, statistics: Arrays | None, database: UnitDatabase
    ) -> None:
        phones, self._units = database.phones, database.units
        self._network = Network(arrays, len(phones)) if arrays else None
        statistics = statistics or _first_shard_statistics(database, with_means=not arrays)
        self._neutral = checked(statistics, "neutral", (UNIT_CEPSTRA,)).astype(np.float32)
        if not arrays:
            shape = len(phones), layout.LOG_DURATIONS.stop
            self._averages = checked(statistics, "means", shape).astype(np.float32)
        self._carries_pitch = np.array([phone.voiced or phone.is_vowel for phone in phones])
        self._is_vocalic = np.array([phone.quality is not None for phone in phones])
        self._is_obstruent = np.array([phone.is_obstruent for phone in phones])

    def predict(self, context: Context, prosody: Prosody, weights: Weights) -> Targets:
        phone = context["phone"]
        outputs = self._network.predict(context) if self._network else self._averages[phone]
        cepstra, pitch, voiced, log_durations = _read_outputs(outputs, self._neutral, weights)
        tracks = {"cepstra": cepstra, "pitch": pitch, "voiced": voiced}
        targets = self._targets(context.columns | tracks, log_durations)
        _mix_in_contour(
            pitch, log_durations, prosody.contour, weights.contour_share, context.syllables,
            targets.is_vocalic, self._carries_pitch.take(phone),
        )  # fmt: skip
        return targets

    def recorded(self, rows: slice) -> Targets:
        """The targets that these units of the first shard meet."""
        own = {name: column[rows].copy() for name, column in self._units[0]._asdict().items()}
        return self._targets(own, layout.measure(own)[:, layout.LOG_DURATIONS].copy())

    def _targets(self, columns: Arrays, log_durations: Floats) -> Targets:
        return Targets(
            **{name: columns[name] for name in _COLUMNS},
            log_durations=log_durations,
            is_vocalic=self._is_vocalic.take(columns["phone"]),
            is_obstruent=self._is_obstruent.take(columns["phone"]),
            neutral=self._neutral,
        )


def _first_shard_statistics(database: UnitDatabase, *, with_means: bool) -> Arrays:
    """For a voice that has none stored, as in format 1, whose first shard is all there is."""
    units = database.units[0]
    sample = slice(None, None, 1 + len(units.phone) // _NEUTRAL_SAMPLE)
    weights = units.voicing[sample] + 1e-6
    statistics = {"neutral": np.average(units.cepstra[sample, 2], axis=0, weights=weights)}
    if with_means:
        outputs = layout.measure(units._asdict())
        groups = (outputs[units.phone == phone] for phone in range(len(database.phones)))
        statistics["means"] = np.array([(g if len(g) else outputs).mean(axis=0) for g in groups])
    return statistics


@kernel
def _read_outputs(
    outputs: Floats, neutral: Floats, weights: Weights
) -> tuple[Floats, Floats, Floats, Floats]:
    rows, tempo = len(outputs), np.log(weights.tempo)
    cepstra = np.empty((rows, TRACK_POINTS, UNIT_CEPSTRA), np.float32)
    pitch = np.empty((rows, TRACK_POINTS), np.float32)
    voiced = np.empty((rows, TRACK_POINTS), np.float32)
    log_durations = np.empty((rows, 2), np.float32)
    for row in range(rows):
        own = outputs[row]
        for half in range(2):
            log_durations[row, half] = min(max(own[_DURATIONS + half], _SHORTEST), _LONGEST) + tempo
        for point in range(TRACK_POINTS):
            pitch[row, point] = own[_PITCH + point]
            voiced[row, point] = share = min(max(own[_VOICED + point], 0.0), 1.0)
            for band in range(UNIT_CEPSTRA):
                value = own[point * UNIT_CEPSTRA + band]
                # A mean is duller than any real vowel, so it is moved away from the neutral one.
                widening = weights.emphasis * share * (value - neutral[band]) if band else 0.0
                cepstra[row, point, band] = value + widening
    return cepstra, pitch, voiced, log_durations


@kernel
def _mix_in_contour(
    pitch: Floats,
    log_durations: Floats,
    contour: Floats,
    share: float,
    syllables: Integers,
    is_vocalic: Flags,
    carries_pitch: Flags,
) -> None:
    """Lay the syllables' contours over their rhymes, and read them at each phone's track points."""
    rows, now = len(pitch), 0.0
    times, knots = np.empty((rows, TRACK_POINTS)), np.zeros(contour.size)
    for row in range(rows):
        for point in range(TRACK_POINTS):
            now += np.exp(log_durations[row, (point - 1) // 2]) / 2 if point else 0.0
            times[row, point] = now
    first = 0
    for row in range(1, rows + 1):
        if row == rows or syllables[row] != syllables[first]:
            if syllables[first] >= 0:
                start, end = _rhyme(times, is_vocalic, carries_pitch, first, row)
                for point in range(CONTOUR_POINTS):
                    time = start + (end - start) * (point + 0.5) / CONTOUR_POINTS
                    knots[syllables[first] * CONTOUR_POINTS + point] = time
            first = row
    values, knot = contour.reshape(-1), 0
    for row in range(rows):
        for point in range(TRACK_POINTS):
            while knot + 2 < len(knots) and knots[knot + 1] <= times[row, point]:
                knot += 1
            along = (times[row, point] - knots[knot]) / (knots[knot + 1] - knots[knot])
            value = values[knot] + min(max(along, 0.0), 1.0) * (values[knot + 1] - values[knot])
            pitch[row, point] += share * (value - pitch[row, point])


@inner
def _rhyme(
    times: Floats, is_vocalic: Flags, carries_pitch: Flags, first: int, stop: int
) -> tuple[float, float]:
    """From a syllable's first vocalic phone to its last with a pitch, or else all of it."""
    opening, closing = first, stop - 1
    while opening < stop and not is_vocalic[opening]:
        opening += 1
    opening = first if opening == stop else opening
    while closing >= opening and not carries_pitch[closing]:
        closing -= 1
    return times[opening, 0], times[stop - 1 if closing < opening else closing, -1]
