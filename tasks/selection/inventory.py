"""Which half-phones a voice may use, and what stands in for those that it lacks."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.storage.errors import InputError
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.phone_string import usable_halves
from jogak.tasks.text.phones import PAUSE_ID

_OTHER_PHONE = 0.15  # phones with the same features still differ
_FAR_EDGE_SHARE = 0.25
_WRONG_RELEASE = 0.5  # a closure with no burst hardly stands in for an onset


class Inventory(NamedTuple):
    """Axis `half` is 0 for a phone's first half and 1 for its second."""

    usable: Flags  # for each half-phone
    counts: Integers  # (half, phone): usable half-phones
    # (half, phone, phone): how differently two phones sound in that half, for standing in
    distances: Floats
    nearest: Integers  # (half, phone, rank): phones by that distance, itself first
    # (half, phone, phone): how differently two neighbours colour the half that they touch
    neighbour_distances: Floats
    nearest_neighbours: Integers  # (half, phone, rank)
    groups: Integers  # (half, phone, neighbour + 1): where each context begins in the index


def take_inventory(database: UnitDatabase, banned: Flags | None = None) -> Inventory:
    """`banned` marks units."""
    size, usable, diphones = len(database.phones), database.usable(), database.diphones()
    groups = diphones.reshape(2, -1).cumsum(axis=1).reshape(diphones.shape) - diphones
    counts = groups[:, :, -1] - groups[:, :, 0]
    if banned is not None:
        usable &= usable_halves(database.string, banned)
        counts = np.array([np.bincount(database.string[side], minlength=size) for side in usable.T])
    if not (counts[:, PAUSE_ID].all() and counts[:, PAUSE_ID + 1 :].any(axis=1).all()):
        if banned is None:
            raise database.damaged_index()
        raise InputError("The bans leave the voice nothing to speak with. See `jogak ban --lift`.")

    edges = database.phones.articulations.transpose(1, 0, 2)
    apart = np.linalg.norm(edges[:, :, None] - edges[:, None], axis=-1)
    apart += _OTHER_PHONE * (1 - np.eye(size, dtype=np.float32))
    distances = (1 - _FAR_EDGE_SHARE) * apart + _FAR_EDGE_SHARE * apart[::-1]
    unreleased = np.array([phone.coda and phone.is_obstruent for phone in database.phones])
    distances[:, unreleased[:, None] != unreleased] += _WRONG_RELEASE
    distances[:, PAUSE_ID, 1:] = distances[:, 1:, PAUSE_ID] = 1e3  # speech is never left silent
    # A first half touches the end of its neighbour, and a second half the start.
    touching = np.ascontiguousarray(apart[::-1])
    return Inventory(
        usable=usable.ravel(), counts=counts, groups=groups,
        distances=distances, nearest=np.argsort(distances, kind="stable"),
        neighbour_distances=touching, nearest_neighbours=np.argsort(touching, kind="stable"),
    )  # fmt: skip
