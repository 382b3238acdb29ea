"""Telling the main speaker from the others, by each piece's pitch and mean spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Flags, Floats, Seconds
from jogak.tasks.cutting.pieces import Piece, Reason

_LEAST_VOICED: Seconds = 0.3
_FEWEST_PIECES = 12
_MOST_SEEDS, _MOST_CANDIDATES = 60, 20
# Squared distances, of which the speaker's own pieces have about 1
_SAME_SITTING, _SAME_SPEAKER = 3.0, 4.5
_MAIN_SHARE = 0.55


@dataclass(frozen=True)
class _Voices:
    """One row a piece."""

    points: Floats
    scatters: Floats  # few words give a less certain mean
    weights: Floats  # seconds, or 0 if the piece is left out

    @classmethod
    def of(cls, pieces: Sequence[Piece]) -> "_Voices":
        return cls(
            np.array([piece.voice for piece in pieces]),
            np.array([0.5 + 1 / piece.voiced for piece in pieces]),
            np.array([piece.seconds * (not piece.reason) for piece in pieces]),
        )


@dataclass(frozen=True)
class _Speaker:
    centre: Floats
    precision: Floats

    def distances(self, voices: _Voices) -> Floats:
        apart = voices.points - self.centre
        return np.asarray((apart @ self.precision * apart).mean(axis=1) / voices.scatters)


def other_speakers(recordings: Sequence[Sequence[Piece]]) -> tuple[list[Flags], bool]:
    """Which pieces of each recording are not its reader's, and whether one reader has most of all.

    If so, the recordings of other readers are flagged whole.
    """
    judged = [np.array([_is_speech(piece) for piece in pieces], bool) for pieces in recordings]
    spoken = {
        number: speech
        for number, pieces in enumerate(recordings)
        if (speech := list(filter(_is_speech, pieces)))
    }
    voices = {number: _Voices.of(pieces) for number, pieces in spoken.items()}
    readers = {number: found for number, own in voices.items() if (found := _commonest(own))}
    everyone = _Voices.of([piece for pieces in spoken.values() for piece in pieces])
    longest = sorted(readers, key=lambda number: -voices[number].weights.sum())[:_MOST_CANDIDATES]
    candidates = [readers[number] for number in longest] or [*filter(None, [_commonest(everyone)])]

    def is_by(speaker: _Speaker, own: _Voices) -> bool:
        distances = speaker.distances(own)
        return bool(np.average(distances < _SAME_SPEAKER, weights=own.weights + 1e-6) > 0.4)

    def share(speaker: _Speaker) -> float:
        seconds = sum(own.weights.sum() for own in voices.values() if is_by(speaker, own))
        return float(seconds / everyone.weights.sum())

    main = max(candidates, key=share, default=None)
    has_main = not main or len(voices) == 1 or share(main) >= _MAIN_SHARE
    for number, own in voices.items():
        if number in readers and not (main and has_main and not is_by(main, own)):
            others = readers[number].distances(own) > _SAME_SITTING
        elif main and has_main:
            others = (main.distances(own) > _SAME_SPEAKER) | (not is_by(main, own))
        else:
            others = np.zeros(len(own.weights), bool)
        judged[number][judged[number].copy()] = others
    return judged, has_main


def _is_speech(piece: Piece) -> bool:
    return piece.voiced >= _LEAST_VOICED and piece.reason not in (Reason.MUSIC, Reason.NOISE)


def _commonest(voices: _Voices) -> _Speaker | None:
    """Grown from the densest part of what is kept, so that a guest cannot widen it."""
    kept = voices.weights > 0
    if np.count_nonzero(kept) < _FEWEST_PIECES:
        return None
    voices = _Voices(voices.points[kept], voices.scatters[kept], voices.weights[kept])
    # Neighbours in time mostly have one speaker, so their differences show one speaker's spread.
    spreads = np.median(np.abs(np.diff(voices.points, axis=0)), axis=0) + 1e-3
    seeds = voices.points[:: 1 + len(voices.points) // _MOST_SEEDS]
    apart = np.array([_Speaker(seed, np.diag(spreads**-2)).distances(voices) for seed in seeds])
    radii = np.quantile(apart, 0.45, axis=1, weights=voices.weights, method="inverted_cdf")
    members = apart[radii.argmin()] <= max(radii.min(), np.sort(apart[radii.argmin()])[5])
    for _ in range(6):
        centre = np.average(voices.points[members], axis=0, weights=1 / voices.scatters[members])
        rest = (voices.points[members] - centre) / np.sqrt(voices.scatters[members])[:, None]
        covariance, trust = rest.T @ rest / (len(rest) - 1), len(rest) / (len(rest) + 60)
        alone = np.diag(np.diag(covariance) * (1 + 3 / len(rest)) + 1e-5)
        speaker = _Speaker(centre, np.linalg.inv(min(trust, 0.6) * (covariance - alone) + alone))
        members = speaker.distances(voices) < _SAME_SITTING
    return speaker
