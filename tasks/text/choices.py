"""Choose one of a word's readings with a sparse linear model. `choice_training` fits one."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from pathlib import Path
from typing import NamedTuple, Self
from zlib import crc32

from jogak.storage.arrays import Arrays, unpack
from jogak.storage.files import read_table


class Option(NamedTuple):
    """One possible reading."""

    name: str  # paired with each feature of the context, so it names the word too: "行 hang2"
    traits: Sequence[str] = ()  # features that every word shares: "the dictionary's choice"


class Choice(NamedTuple):
    context: Sequence[str]  # features of the place: "next 代"
    options: Sequence[Option]

    def hashes(self) -> Iterator[list[int]]:
        """For each option, the hashes of the weights that bear on it."""
        context = [b"", *map(str.encode, self.context)]
        for name, traits in self.options:
            seed = repeat(crc32(f"{name}\t".encode()))
            yield [*map(crc32, context, seed), *map(crc32, map(str.encode, traits))]


class Chooser:
    def __init__(self, model: Arrays) -> None:
        keys, weights = model["keys"].tolist(), model["weights"].tolist()
        self._weights: dict[int, int] = dict(zip(keys, weights, strict=True))

    @classmethod
    def load(cls, path: Path) -> Self:
        return cls(unpack(read_table(str(path))))

    def choose(self, choice: Choice) -> int:
        """The number of the likeliest option; of equals, the first."""
        scores = [sum(map(self._weights.get, keys, repeat(0))) for keys in choice.hashes()]
        return scores.index(max(scores))
