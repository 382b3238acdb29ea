"""The order in which the index keeps half-phones, shared by building and look-up."""

from collections.abc import Mapping

import numpy as np

from jogak.storage.arrays import Integers

LONGEST_MATCH = 64  # suffixes are sorted on this many phones


def half_phone_keys(context: Mapping[str, Integers], half: int) -> Integers:
    """The order among the halves of one phone that touch one neighbour: the likest are close."""
    final_ending = (context["to_pause"] == 0) * (1 + context["ending"])
    far_neighbour = context["previous_phone" if half else "next_phone"]
    return make_keys(context["tone"], final_ending, far_neighbour)


def make_keys(tone: Integers, final_ending: Integers, far_neighbour: Integers) -> Integers:
    """Five bits, three and eight. The ending counts only in the last syllable before a pause."""
    return np.asarray((tone << 3 | final_ending).astype(np.uint16) << 8 | far_neighbour, np.uint16)
