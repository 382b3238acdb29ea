"""How well each frame fits each state of each phone: at first by phonetics, then as learned."""

from collections.abc import Sequence

import numpy as np
import scipy.linalg

from jogak.storage.arrays import Arrays, Floats, Integers
from jogak.tasks.cutting.sections import Section
from jogak.tasks.segmentation import acoustics
from jogak.tasks.segmentation.states import Sound, States, states_of
from jogak.tasks.text.phones import PhoneTable

_CEPSTRA = 14
_CONTEXT = (-5, -3, -1, 0, 1, 3, 5)  # the frames around each that describe it
_DIMENSIONS = 32
_QUALITY_SPREAD = 0.9
_FEWEST_FRAMES = 300
_REMEMBERED_FRAMES = 30_000


def untrained_fits(section: Section, phones: PhoneTable) -> Floats:
    """Shape (frames, states), from what each kind of sound and each vowel is like in any voice."""
    states = states_of(phones)
    middle, tilt = (
        section.between(500, 2_600),
        section.between(3_000, 8_000) - section.between(0, 1_500),
    )
    vowels = section.voiced & (middle >= np.quantile(middle, 0.65))
    if vowels.sum() < 10:
        return np.zeros((len(section), len(states)), np.float32)
    # Microphones differ more than voices do.
    middle = middle - 5 - np.median(middle[vowels])
    tilt = tilt - (23 + np.median(tilt[vowels])) * section.sounding
    tracks = np.column_stack([middle, tilt, section.voiced])
    fits = acoustics.fits_by_kind(tracks, section.level <= section.background + 2, states)

    openness = section.between(600, 1_200) - section.between(150, 480)
    backness = section.between(750, 1_500) - section.between(1_800, 3_200)
    heard = np.column_stack([openness, backness])
    heard = ((heard - heard[vowels].mean(axis=0)) / (heard[vowels].std(axis=0) + 1)).clip(-2, 2)
    for phone, first, stop in zip(phones, states.first, states.first[1:], strict=False):
        if phone.quality and phone.voiced:
            glide = np.linspace(phone.quality, phone.end_quality or phone.quality, stop - first)
            for state, (opened, back, _) in enumerate(glide, first):
                if states.sounds[state] != Sound.NASAL:
                    expected = np.array([2.6 * (opened - 0.5), 2.8 * (back - 0.5)])
                    apart = ((heard - expected) ** 2).sum(axis=1) / _QUALITY_SPREAD**2
                    fits[:, state] += 0.5 * ((heard**2).sum(axis=1) / 1.5 - apart) * section.voiced
    return np.asarray(fits - fits.max(axis=1, keepdims=True))


def describe(section: Section) -> Floats:
    """Each frame with its neighbours, less what the microphone and the room add to all."""
    cepstra = section.cepstra[:, :_CEPSTRA]
    usual = cepstra[section.sounding].mean(axis=0) if section.sounding.any() else 0
    own = np.column_stack([cepstra - usual, 3 * section.periodicity * section.sounding])
    padded = np.pad(own, ((-_CONTEXT[0], _CONTEXT[-1]), (0, 0)), mode="edge")
    return np.hstack([padded[shift - _CONTEXT[0] :][: len(own)] for shift in _CONTEXT])


def trained_fits(described: Floats, states: States, model: Arrays) -> Floats:
    return acoustics.fits(described @ model["projection"], states, model)


def train(described: Sequence[Floats], paths: Sequence[Integers], states: States) -> Arrays | None:
    """From each frame's state, or -1. The frames are projected so as to tell states apart."""
    frames = np.concatenate([rows[path >= 0] for rows, path in zip(described, paths, strict=True)])
    labels = np.concatenate([path[path >= 0] for path in paths])
    if len(labels) < _FEWEST_FRAMES:
        return None
    counts = np.bincount(labels, minlength=len(states))
    centred = frames - frames.mean(axis=0)
    sums = np.column_stack([np.bincount(labels, column, len(states)) for column in centred.T])
    between = sums.T @ (sums / np.maximum(counts, 1)[:, None]) / len(labels)
    within = centred.T @ centred / len(labels) - between
    within += (1e-3 + 100 / len(labels)) * np.diag(np.diag(within) + 1e-2)
    projection = scipy.linalg.eigh(between, within)[1][:, -_DIMENSIONS:].astype(np.float32)
    statistics = acoustics.no_frames(states, _DIMENSIONS)
    acoustics.add_frames(statistics, frames @ projection, states, labels)
    return statistics | acoustics.estimate(statistics, states) | {"projection": projection}


def adapt(model: Arrays, described: Floats, path: Integers, states: States) -> Arrays:
    """The model, moved towards one section, which may have been recorded on another day."""
    statistics = acoustics.no_frames(states, _DIMENSIONS)
    acoustics.add_frames(statistics, described @ model["projection"], states, path)
    share = min(1, _REMEMBERED_FRAMES / model["frames"].sum())
    statistics = {name: own + share * model[name] for name, own in statistics.items()}
    return model | acoustics.estimate(statistics, states)
