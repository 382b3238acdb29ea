"""Greedy set cover of phone contexts, and random choices to compare it with."""

import heapq
from collections.abc import Iterable, Sequence

import numpy as np

from jogak.storage.arrays import Floats, Integers
from jogak.tasks.reports.script.contexts import KINDS, Contexts, kind_of

_DRAWS = 20


class Pool:
    """Sentences to choose from. Coverage is counted among the contexts that any of them has."""

    def __init__(
        self, contexts: Sequence[Contexts], lengths: Sequence[int], known: Contexts
    ) -> None:
        everything, numbers = np.unique(np.concatenate(contexts), return_inverse=True)
        self._members = np.split(numbers, np.cumsum([len(c) for c in contexts])[:-1])
        self._kinds = kind_of(everything)
        self._known = np.isin(everything, known)
        self.lengths = np.array(lengths)
        self.totals = self._count(self._kinds)

    def choose(self, count: int) -> list[int]:
        """Up to `count` sentences, each the one that adds most to those before it.

        Gains compare kind by kind, and the shorter sentence wins a tie. A gain can only shrink,
        so a stale one is an upper bound and most are never worked out again (lazy greedy).
        """
        covered = self._known.copy()

        def entry(sentence: int) -> tuple[int, ...]:
            members = self._members[sentence]
            gains = self._count(self._kinds[members[~covered[members]]])
            return (*(-gains).tolist(), int(self.lengths[sentence]), sentence)

        heap = sorted(map(entry, range(len(self._members))))
        chosen: list[int] = []
        while heap and len(chosen) < count:
            fresh = entry(heapq.heappop(heap)[-1])
            if not any(fresh[: len(KINDS)]):
                continue
            if heap and fresh > heap[0]:
                heapq.heappush(heap, fresh)
            else:
                chosen.append(fresh[-1])
                covered[self._members[fresh[-1]]] = True
        return chosen

    def coverage(self, sentences: Iterable[int]) -> Integers:
        """How many contexts of each kind the voice would have with these sentences."""
        covered = self._known.copy()
        for sentence in sentences:
            covered[self._members[sentence]] = True
        return self._count(self._kinds[covered])

    def random_coverage(self, chosen: Sequence[int], *, same_length: bool) -> Floats:
        """The mean coverage of as many random sentences, or of as many syllables of them."""
        generator = np.random.default_rng(0)
        syllables = self.lengths[list(chosen)].sum()
        draws = []
        for _ in range(_DRAWS):
            order, count = generator.permutation(len(self.lengths)), len(chosen)
            if same_length and chosen:
                count = int(np.searchsorted(self.lengths[order].cumsum(), syllables)) + 1
            draws.append(self.coverage(order[:count]))
        mean: Floats = np.mean(draws, axis=0)
        return mean

    @staticmethod
    def _count(kinds: Integers) -> Integers:
        return np.bincount(kinds, minlength=len(KINDS))
