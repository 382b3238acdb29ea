"""The order in which the index keeps half-phones, shared by building and look-up."""

from collections.abc import Mapping

import numpy as np

from jogak.storage.arrays import Integers

PHONE_SHIFT = 32
NEIGHBOUR_SHIFT = 24
LONGEST_MATCH = 64  # suffixes are sorted on this many phones


def half_phone_keys(context: Mapping[str, Integers], half: int) -> Integers:
    """Keys that sort half-phones by what matters most, so that the likest lie side by side.

    From the highest byte: the phone, the phone that this half touches, the tone, the ending of the
    phrase where this is its last syllable, and the other neighbour.
    """
    neighbours = context["previous_phone"], context["next_phone"]
    final_ending = (context["to_pause"] == 0) * (1 + context["ending"])
    parts = context["phone"], neighbours[half], context["tone"], final_ending, neighbours[1 - half]
    return np.asarray(np.ravel_multi_index(parts, [256] * len(parts)), np.int64)
