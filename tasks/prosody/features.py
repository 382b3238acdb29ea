"""Binary features named by templates, and tables of weights looked up by those names.

A template such as `tone[-1] tone break` joins attributes of a syllable and of its neighbours. The
offset of an attribute that starts with `word` counts words; any other counts syllables. A feature
is a template with particular values, and its key is a 64-bit hash of both, so a table is searched
as it lies in the voice's file, with no dictionary of strings to build.
"""

import re
import struct
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from hashlib import blake2b

import numpy as np

from jogak.storage.arrays import Arrays, Floats, Integers

_TERM = re.compile(r"(\w+)(?:\[([+-]\d)\])?")
_OUTSIDE = -1  # the value of an attribute beyond either end of the text
_UNKNOWN = -2  # of an attribute that a voice names and this release does not have


@dataclass(frozen=True)
class Attributes:
    """Whole numbers that describe a reading: a list for each name, by syllable or by word."""

    values: dict[str, list[int]]
    word_of: list[int]  # for each syllable

    def adding(self, values: dict[str, list[int]]) -> "Attributes":
        return Attributes(self.values | values, self.word_of)


@lru_cache(maxsize=1 << 16)
def code(text: str) -> int:
    """A string as a number that is the same in every process and release."""
    digest = blake2b(text.encode(errors="replace"), digest_size=8).digest()
    return int.from_bytes(digest, "little", signed=True)


class FeatureSet:
    """Turns attributes into one key for each syllable and template."""

    def __init__(self, templates: Iterable[str]) -> None:
        self.templates = tuple(templates)
        parsed = [
            [(name, int(offset or 0)) for name, offset in _TERM.findall(template)]
            for template in self.templates
        ]
        terms = sorted({term for template in parsed for term in template})
        self._names = sorted({name for name, _ in terms})
        self._reach = max((abs(offset) for _, offset in terms), default=0)
        self._rows = np.array([self._names.index(name) for name, _ in terms])
        self._offsets = np.array([offset + self._reach for _, offset in terms])
        self._by_word = np.array([name.startswith("word") for name, _ in terms])
        self._salts = np.array([code(template) for template in self.templates], dtype=np.int64)
        # Padded with factors of zero to the longest template.
        self._terms = np.zeros((max(map(len, parsed)), len(parsed)), dtype=np.intp)
        self._factors = np.zeros((*self._terms.shape, 1), dtype=np.int64)
        for column, template in enumerate(parsed):
            for place, term in enumerate(template):
                self._terms[place, column] = terms.index(term)
                self._factors[place, column] = code(f"{self.templates[column]}/{place}") | 1

    def keys(self, attributes: Attributes) -> Integers:
        """Shape (syllables, templates). The arithmetic is meant to wrap around."""
        length = len(attributes.word_of)
        unknown, margin = [_UNKNOWN] * length, [_OUTSIDE] * self._reach
        flat, starts = margin.copy(), []
        for name in self._names:
            starts.append(len(flat) - self._reach)
            flat += attributes.values.get(name, unknown)
            flat += margin
        places = np.where(self._by_word[:, None], attributes.word_of, np.arange(length))
        places += (np.array(starts)[self._rows] + self._offsets)[:, None]
        values = np.frombuffer(struct.pack(f"{len(flat)}q", *flat), np.int64).take(places)
        keys = (values.take(self._terms, axis=0) * self._factors).sum(axis=0)
        return np.ascontiguousarray(keys.T + self._salts)


@dataclass(frozen=True)
class WeightTable:
    """A linear model. A feature that it has no weights for adds nothing."""

    features: FeatureSet
    keys: Integers  # sorted, and never empty
    weights: Floats  # (keys, outputs)

    def score(self, attributes: Attributes) -> Floats:
        """Shape (syllables, outputs)."""
        keys = self.features.keys(attributes)
        shift, firsts, depth = self._buckets
        rows = firsts.take(_bucket(keys, shift)).astype(np.intp)
        for _ in range(depth - 1):
            rows += self.keys.take(rows, mode="clip") < keys
        found = (self.keys.take(rows, mode="clip") == keys).astype(np.float32)
        scores: Floats = (found[:, None, :] @ self.weights.take(rows, axis=0, mode="clip"))[:, 0]
        return scores

    @cached_property
    def _buckets(self) -> tuple[int, Integers, int]:
        """Keys are evenly spread, so their top bits lead to within a few rows: no binary search."""
        bits = len(self.keys).bit_length()
        counts = np.bincount(_bucket(self.keys, 64 - bits), minlength=1 << bits)
        return 64 - bits, (np.cumsum(counts) - counts).astype(np.int32), int(counts.max())

    def to_arrays(self, name: str) -> Arrays:
        return {
            f"{name}_templates": np.array(self.features.templates, dtype=np.str_),
            f"{name}_keys": self.keys,
            f"{name}_weights": self.weights.astype(np.float32),
        }

    @classmethod
    def from_arrays(cls, arrays: Arrays, name: str) -> "WeightTable | None":
        if f"{name}_keys" not in arrays:
            return None
        features = FeatureSet(arrays[f"{name}_templates"].tolist())
        return cls(features, arrays[f"{name}_keys"], arrays[f"{name}_weights"])


def _bucket(keys: Integers, shift: int) -> Integers:
    return np.asarray((keys >> shift) + (1 << (63 - shift)))
