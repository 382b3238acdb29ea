"""Finding the pieces that have music, noise or another speaker in them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from jogak.storage.arrays import Seconds
from jogak.tasks.cutting.pieces import Piece, Reason
from jogak.tasks.cutting.sections import STEP, Section, frames
from jogak.tasks.cutting.speakers import other_speakers

_CEPSTRA = slice(1, 30)
_WINDOW = frames(2.5)  # speech falls to the background in every band at least this often
_LOWEST_BAND = 5  # but below this, a closure may be voiced
_CLEAN_DB = -34.0  # a background below this is never held against a piece
_NOISY_DB = -15.0  # and above this, always
_ABOVE_USUAL_DB = 8.0
_STEADY = 0.3
_SHORTEST: Seconds = 1.0  # anything less may have no quiet moment in it
_VOICED_SHARE = 0.1


def describe(piece: Piece, section: Section) -> Piece:
    """The piece, with what it sounds like."""
    span = section.during(piece.start, piece.end)
    level, voiced = section.level[span], section.voiced[span]
    if not len(level):
        return piece
    quiet = level <= np.quantile(level, 0.1)
    voice: tuple[float, ...] = ()
    if voiced.any():
        pitch = np.median(np.log2(section.pitch[span][voiced]))
        means = section.cepstra[span][voiced, _CEPSTRA].mean(axis=0)
        voice = tuple(round(float(value), 3) for value in (pitch, *means))
    power = section.power[span, _LOWEST_BAND:]
    firsts = np.linspace(0, max(len(power) - _WINDOW, 0), 1 + 2 * len(power) // _WINDOW).astype(int)
    floors = [np.quantile(power[first : first + _WINDOW], 0.05, axis=0).sum() for first in firsts]
    return replace(
        piece,
        background=round(float(10 * np.log10(max(floors)) - np.quantile(level, 0.9)), 1),
        steadiness=round(float(section.steadiness[span][quiet].mean()), 2),
        voiced=round(float(voiced.sum()) * STEP, 2),
        voice=voice,
    )


def screen(recordings: Sequence[Sequence[Piece]]) -> tuple[list[list[Piece]], bool]:
    """Each recording's pieces with their final reasons, and whether one speaker has the most."""
    heard = [_by_background(pieces) for pieces in recordings]
    others, has_main = other_speakers(heard)
    return [
        [
            replace(piece, reason=Reason.OTHER_SPEAKERS) if is_other else piece
            for piece, is_other in zip(pieces, flags, strict=True)
        ]
        for pieces, flags in zip(heard, others, strict=True)
    ], has_main


def _by_background(pieces: Sequence[Piece]) -> list[Piece]:
    """A recording with some hiss throughout is all that its owner has, so it sets the standard."""
    levels = [piece.background for piece in pieces if not piece.reason]
    usual = float(np.quantile(levels, 0.25)) if levels else _NOISY_DB
    limit = min(max(usual + _ABOVE_USUAL_DB, _CLEAN_DB), _NOISY_DB)

    def judge(piece: Piece) -> Piece:
        is_loud = piece.background > limit and piece.seconds >= _SHORTEST
        is_wordless = (
            piece.reason == Reason.NOT_IN_TEXT and piece.voiced < _VOICED_SHARE * piece.seconds
        )
        if not (is_loud or is_wordless):
            return piece
        return replace(piece, reason=Reason.MUSIC if piece.steadiness > _STEADY else Reason.NOISE)

    return [judge(piece) for piece in pieces]
