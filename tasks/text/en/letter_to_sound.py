"""Sounds for a word that no dictionary has: a joint-sequence n-gram (Bisani and Ney, 2008).

A graphone is a letter with its none, one or two phones. Words are read from the right, since it is
the ending that decides the stress. The n-grams form a tree: node 0 is the empty one, and node i + 1
has `keys[i]`, which is its parent's number times the count of graphones, plus its last graphone.
"""

from collections.abc import Mapping
from functools import cache, cached_property
from typing import TypeAlias
from zlib import crc32

import numpy as np

from jogak.storage.arrays import Arrays, Integers
from jogak.tasks.text.en.arpabet import Sounds, stressless
from jogak.tasks.text.en.models import load_model

Costs: TypeAlias = Mapping[tuple[str, Sounds], int]  # of a letter with phones that have no stress

ORDER = 8
EDGE = 0  # the graphone before and after every word
STEPS_PER_NAT = 12  # costs are whole numbers of these
_BEAM = 20
_WRONG_STRESS = 8 * STEPS_PER_NAT  # for each primary stress more or fewer than one
_UNSEEN, _UNSEEN_SILENCE = 14 * STEPS_PER_NAT, 4 * STEPS_PER_NAT


class LetterToSound:
    def __init__(self, arrays: Arrays) -> None:
        self._keys, self._costs = arrays["keys"], arrays["costs"]
        self._backoffs, self._rarities = arrays["backoffs"], arrays["rarities"]
        names = arrays["graphones"].tolist()
        self._letters = np.array([name[0] for name in names])
        self._sounds: list[Sounds] = [tuple(name[1:].split()) for name in names]
        self._primaries = np.array([name.count("1") for name in names])

    def guess(self, word: str) -> Sounds:
        """The word is in the letters a to z and the apostrophe."""
        contexts = np.full((1, ORDER), -1)  # each path's last 0, 1, 2... graphones, as nodes
        contexts[0, :2] = 0, 1 + EDGE
        totals, primaries = np.zeros(1, int), np.zeros(1, int)
        paths: list[Sounds] = [()]
        for letter in reversed(word):
            graphones = np.flatnonzero(self._letters == letter)
            costs, nodes = self._step(contexts, graphones)
            costs += totals[:, None] + _WRONG_STRESS * np.outer(
                primaries > 0, self._primaries[graphones]
            )
            best = np.argsort(costs, axis=None, kind="stable")[:_BEAM]
            rows, columns = np.divmod(best, len(graphones))
            chosen = graphones[columns]
            totals, primaries = costs[rows, columns], primaries[rows] + self._primaries[chosen]
            contexts = np.column_stack([np.zeros_like(rows), nodes[rows, :-1, columns]])
            paths = [self._sounds[g] + paths[row] for row, g in zip(rows, chosen, strict=True)]
        totals += self._step(contexts, np.array([EDGE]))[0][:, 0] + _WRONG_STRESS * (primaries == 0)
        return paths[totals.argmin()]

    def _step(self, contexts: Integers, graphones: Integers) -> tuple[Integers, Integers]:
        """Each graphone's cost after each path, and its node after each context (-1 for none)."""
        is_known = contexts >= 0
        wanted = (contexts[is_known, None] * len(self._sounds) + graphones).astype(np.uint32)
        places = self._keys.searchsorted(wanted).clip(max=len(self._keys) - 1)
        nodes = np.full((*contexts.shape, len(graphones)), -1)
        nodes[is_known] = np.where(self._keys[places] == wanted, places + 1, -1)
        backoffs = np.where(contexts > 0, self._backoffs[contexts - 1], 0).astype(int)
        of_longer = backoffs.sum(axis=1, keepdims=True) - backoffs.cumsum(axis=1)
        longest = ORDER - 1 - (nodes[:, ::-1] > 0).argmax(axis=1)
        found = np.take_along_axis(nodes, longest[:, None], axis=1)[:, 0]
        return self._costs[found - 1] + np.take_along_axis(of_longer, longest, axis=1), nodes

    @cached_property
    def letter_costs(self) -> Costs:
        pairs = zip(self._letters.tolist(), map(stressless, self._sounds), strict=True)
        return dict(zip(pairs, self._rarities.tolist(), strict=True))


@cache
def shipped_model() -> LetterToSound:
    return LetterToSound(load_model("letter_to_sound"))


def is_held_out(word: str) -> bool:
    """Whether the shipped model was trained without this word, so that it can be measured."""
    return crc32(word.encode()) % 20 == 0


def align(word: str, sounds: Sounds, costs: Costs) -> list[Sounds] | None:
    """The cheapest way to give each letter none, one or two of the phones, if there is one."""
    plain, count = stressless(sounds), len(sounds)
    paths: dict[int, tuple[int, list[Sounds]]] = {0: (0, [])}
    for left, letter in zip(range(len(word) - 1, -1, -1), word, strict=True):
        extended: dict[int, tuple[int, list[Sounds]]] = {}
        for used, (cost, shares) in paths.items():
            for end in range(max(used, count - 2 * left), min(used + 2, count) + 1):
                unseen = _UNSEEN if end > used else _UNSEEN_SILENCE
                total = cost + costs.get((letter, plain[used:end]), unseen)
                if end not in extended or total <= extended[end][0]:
                    extended[end] = (total, [*shares, sounds[used:end]])
        paths = extended
    return paths[count][1] if count in paths else None
