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
from jogak.storage.errors import InputError
from jogak.tasks.kernels.compiling import kernel

_TERM = re.compile(r"(\w+)(?:\[([+-]\d)\])?")
_OUTSIDE = -1  # the value of an attribute beyond either end of the text
_UNKNOWN = -2  # of an attribute that a voice names and this release does not have
_NEGLIGIBLE = 1e-6  # share of a feature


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
        self._names = sorted({name for template in parsed for name, _ in template})
        self._salts = np.array([code(template) for template in self.templates], dtype=np.int64)
        # For each term: its template, attribute, offset, whether that counts words, and its factor.
        rows = [
            (
                column, self._names.index(name), offset, name.startswith("word"),
                code(f"{self.templates[column]}/{place}") | 1,
            )
            for column, template in enumerate(parsed)
            for place, (name, offset) in enumerate(template)
        ]  # fmt: skip
        self._terms = np.array(rows, np.int64).reshape(-1, 5)
        self._terms_of: dict[str, Integers] = {}

    def keys(self, attributes: Attributes) -> Integers:
        """Shape (syllables, templates)."""
        unknown = [_UNKNOWN] * len(attributes.word_of)
        flat, bounds = attributes.word_of.copy(), [len(unknown)]
        for name in self._names:
            flat += attributes.values.get(name, unknown)
            bounds.append(len(flat))
        values = np.frombuffer(struct.pack(f"{len(flat)}q", *flat), np.int64)
        return _hash(values, np.array(bounds), self._terms, self._salts)

    def terms(self, name: str) -> Integers:
        """The template, offset and factor in the key of each term that reads this attribute."""
        if name not in self._terms_of:
            number = self._names.index(name) if name in self._names else -1
            self._terms_of[name] = self._terms[self._terms[:, 1] == number, ::2].copy()
        return self._terms_of[name]


@kernel
def _hash(values: Integers, bounds: Integers, terms: Integers, salts: Integers) -> Integers:
    """`values` begins with each syllable's word. The arithmetic is meant to wrap around."""
    keys = np.empty((bounds[0], len(salts)), np.uint64)
    for syllable in range(len(keys)):
        for column, salt in enumerate(salts):
            keys[syllable, column] = salt
        for term in range(len(terms)):
            first, stop = bounds[terms[term, 1]], bounds[terms[term, 1] + 1]
            place = first + terms[term, 2] + (values[syllable] if terms[term, 3] else syllable)
            value = values[place] if first <= place < stop else _OUTSIDE
            keys[syllable, terms[term, 0]] += np.uint64(value) * np.uint64(terms[term, 4])
    return keys.view(np.int64)


@dataclass(frozen=True)
class WeightTable:
    """A linear model. A feature that it has no weights for adds nothing."""

    features: FeatureSet
    keys: Integers  # sorted, and never empty
    weights: Floats  # (keys, outputs)

    def score(self, attributes: Attributes) -> Floats:
        """Shape (syllables, outputs)."""
        keys = self.features.keys(attributes)
        return self._sum(keys, np.ones(keys.shape, np.float32))

    def expected_score(self, attributes: Attributes, name: str, chances: Floats) -> Floats:
        """The mean score where the syllable attribute `name` is known only by its `chances`.

        They have a column for each value. Where one template reads the attribute of several
        syllables, those vary one at a time about their likeliest values.
        """
        likeliest = chances.argmax(axis=1)
        attributes = attributes.adding({name: likeliest.tolist()})
        if chances.max(axis=1).min() == 1:
            return self.score(attributes)
        keys, terms = self.features.keys(attributes), self.features.terms(name)
        return self._sum(*_with_rivals(keys, terms, likeliest, chances.astype(np.float32)))

    def _sum(self, wanted: Integers, shares: Floats) -> Floats:
        return _add_weights(wanted, shares, self.keys, self.weights, *self._buckets)

    @cached_property
    def _buckets(self) -> tuple[int, Integers]:
        """Keys are evenly spread, so their top bits lead to within a few rows: no binary search."""
        if self.weights.ndim != 2 or self.keys.shape != self.weights.shape[:1]:
            raise InputError("The voice's prosody model is damaged. Build the voice again.")
        bits = len(self.keys).bit_length()
        counts = np.bincount((self.keys >> (64 - bits)) + (1 << (bits - 1)), minlength=1 << bits)
        return bits, np.concatenate([[0], np.cumsum(counts)]).astype(np.int32)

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


@kernel
def _with_rivals(
    keys: Integers, terms: Integers, likeliest: Integers, chances: Floats
) -> tuple[Integers, Floats]:
    """The keys, then those that each term's other values would make, and the share of each."""
    (size, templates), values = keys.shape, chances.shape[1]
    wanted = np.zeros((size, templates + len(terms) * values), np.int64)
    shares = np.zeros((size, templates + len(terms) * values), np.float32)
    for syllable in range(size):
        for column in range(templates):
            wanted[syllable, column], shares[syllable, column] = keys[syllable, column], 1
        for term in range(len(terms)):
            column, place = terms[term, 0], syllable + terms[term, 1]
            for value in range(values if 0 <= place < size else 0):
                rival, step = templates + term * values + value, value - likeliest[place]
                moved = np.uint64(step) * np.uint64(terms[term, 2])
                wanted[syllable, rival] = np.int64(np.uint64(keys[syllable, column]) + moved)
                shares[syllable, rival] = chances[place, value] * (step != 0)
                shares[syllable, column] -= shares[syllable, rival]
    return wanted, shares


@kernel
def _add_weights(
    wanted: Integers, shares: Floats, keys: Integers, weights: Floats, bits: int, firsts: Integers
) -> Floats:
    scores = np.zeros((len(wanted), weights.shape[1]), np.float32)
    for syllable in range(len(wanted)):
        for column in range(wanted.shape[1]):
            key, share = wanted[syllable, column], shares[syllable, column]
            if abs(share) < _NEGLIGIBLE:
                continue
            bucket = (key >> (64 - bits)) + (1 << (bits - 1))
            for row in range(firsts[bucket], firsts[bucket + 1]):
                if keys[row] == key:
                    for output in range(weights.shape[1]):
                        scores[syllable, output] += share * weights[row, output]
    return scores
