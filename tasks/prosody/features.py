"""Binary features named by templates, and tables of weights looked up by those names.

A template such as `tone[-1] tone break` joins attributes of a syllable and of its neighbours. The
offset of an attribute that starts with `word` counts words; any other counts syllables. A feature
is a template with particular values, and its key is a 64-bit hash of both, so a table is searched
as it lies in the voice's file, with nothing to build at load time.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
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
        self._syllable_terms = [term for term in terms if not term[0].startswith("word")]
        self._word_terms = [term for term in terms if term[0].startswith("word")]
        rows = {term: row for row, term in enumerate(self._syllable_terms + self._word_terms)}
        self._salts = np.array([code(template) for template in self.templates], dtype=np.int64)
        self._factors = np.zeros((len(rows), len(parsed)), dtype=np.int64)
        for column, template in enumerate(parsed):
            for place, term in enumerate(template):
                self._factors[rows[term], column] = code(f"{self.templates[column]}/{place}") | 1

    def keys(self, attributes: Attributes) -> Integers:
        """Shape (syllables, templates). The arithmetic is meant to wrap around."""
        word_of = attributes.word_of
        by_syllable = _shifted(attributes, self._syllable_terms, len(word_of))
        by_word = _shifted(attributes, self._word_terms, word_of[-1] + 1)
        terms = np.hstack([by_syllable, by_word[word_of]])
        keys: Integers = terms @ self._factors + self._salts
        return keys


def _shifted(attributes: Attributes, terms: Sequence[tuple[str, int]], length: int) -> Integers:
    flat: list[int] = []
    for name, offset in terms:
        values = attributes.values.get(name) or [_UNKNOWN] * length
        edge = [_OUTSIDE] * min(abs(offset), length)
        flat += values[offset:] + edge if offset >= 0 else edge + values[:offset]
    return np.array(flat, dtype=np.int64).reshape(len(terms), length).T


@dataclass(frozen=True)
class WeightTable:
    """A linear model. A feature that it has no weights for adds nothing."""

    features: FeatureSet
    keys: Integers  # sorted, and never empty
    weights: Floats  # (keys, outputs)

    def score(self, attributes: Attributes) -> Floats:
        """Shape (syllables, outputs)."""
        keys = self.features.keys(attributes)
        rows = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        found = (self.keys[rows] == keys).astype(np.float32)
        scores: Floats = (found[:, None, :] @ self.weights.take(rows, axis=0))[:, 0]
        return scores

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
