"""Which half-phones a voice may use, and what stands in for those that it lacks."""

from typing import NamedTuple

import numpy as np

from jogak.storage.arrays import Flags, Floats, Integers
from jogak.storage.errors import InputError
from jogak.tasks.indexing.context import NO_PHONE
from jogak.tasks.indexing.database import UnitDatabase
from jogak.tasks.indexing.keys import NEIGHBOUR_SHIFT, PHONE_SHIFT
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


def take_inventory(database: UnitDatabase, banned: Flags) -> Inventory:
    """`banned` marks units. The halves beside one go too, since a join may reach into them."""
    units = database.units
    size = len(database.phones)
    contexts = np.arange(size)[:, None] << PHONE_SHIFT | np.arange(size + 1) << NEIGHBOUR_SHIFT
    keys = database.index.first_half_key, database.index.second_half_key
    groups = np.array([half.searchsorted(contexts) for half in keys])
    counts = groups[:, :, -1] - groups[:, :, 0]
    usable = np.column_stack([units.previous_phone != NO_PHONE, units.next_phone != NO_PHONE])
    if banned.any():
        usable[banned] = False
        usable[1:, 0] &= ~banned[:-1] | (units.previous_phone[1:] == NO_PHONE)
        usable[:-1, 1] &= ~banned[1:] | (units.next_phone[:-1] == NO_PHONE)
        counts = np.array([np.bincount(units.phone[side], minlength=size) for side in usable.T])
    if not (counts[:, PAUSE_ID].all() and counts[:, PAUSE_ID + 1 :].any(axis=1).all()):
        if not banned.any():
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
