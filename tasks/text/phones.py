"""Phones described by articulatory features, so that later stages need not know the language."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Literal, TypeAlias, get_args

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import Floats, Integers

Manner: TypeAlias = Literal[
    "pause", "stop", "affricate", "fricative", "nasal", "liquid", "glide",
    "monophthong", "diphthong",
]  # fmt: skip
Place: TypeAlias = Literal[
    "", "labial", "dental", "alveolar", "retroflex", "palatal", "velar", "glottal"
]  # fmt: skip
Phonation: TypeAlias = Literal["", "lax", "tense", "aspirated"]
Ending: TypeAlias = Literal["", "n", "ng", "r"]
# Openness (0 close, 1 open), backness (0 front, 1 back) and rounding (0 spread, 1 round).
Quality: TypeAlias = tuple[float, float, float]

# Stored voices fix the length of an articulation, so a dental has no axis but the coronal one.
_PLACE_AXES = ("labial", "alveolar", "retroflex", "palatal", "velar", "glottal")
_CORONAL = ("dental", "alveolar", "retroflex", "palatal")
_ENDING_SOUNDS: dict[str, tuple[Manner, Place]] = {
    "n": ("nasal", "alveolar"),
    "ng": ("nasal", "velar"),
    "r": ("liquid", "retroflex"),
}


@dataclass(frozen=True)
class Phone:
    """A sound of a language. Vowels and glides have a quality; the others have a place."""

    symbol: str
    ipa: str
    manner: Manner
    place: Place = ""
    phonation: Phonation = ""
    voiced: bool = False
    coda: bool = False  # only ever closes a syllable
    quality: Quality | None = None
    end_quality: Quality | None = None  # where a diphthong ends
    ending: Ending = ""  # the consonant that closes a Mandarin final, or colours a vowel

    @property
    def is_vowel(self) -> bool:
        return self.manner in ("monophthong", "diphthong")

    @property
    def is_obstruent(self) -> bool:
        return self.manner in ("stop", "affricate", "fricative")

    def articulation(self, *, at_end: bool) -> list[float]:
        """The articulators at one edge of the phone, scaled so that distance is dissimilarity."""
        manner, place = self.manner, self.place
        quality = (self.end_quality if at_end else None) or self.quality
        if at_end and self.ending:
            (manner, place), quality = _ENDING_SOUNDS[self.ending], None
        elif at_end and manner == "affricate":
            manner = "fricative"
        vocalic = quality is not None
        return [
            1.5 * (manner == "pause"),
            0.8 * (manner in ("stop", "affricate")),
            0.6 * (manner in ("affricate", "fricative") and place != "glottal"),
            0.9 * (manner == "nasal"),
            0.8 * (manner == "liquid"),
            0.3 * (manner == "glide"),
            0.3 * (manner == "diphthong"),
            0.8 * vocalic,
            0.6 * self.voiced,
            0.3 * self.coda,
            *(0.35 * (self.phonation == phonation) for phonation in get_args(Phonation)[1:]),
            *(0.6 * (place == other and not vocalic) for other in _PLACE_AXES),
            0.4 * (place in _CORONAL and not vocalic),
            *(
                (1.3 * (quality[0] - 0.4), 1.1 * (quality[1] - 0.5), 0.6 * (quality[2] - 0.3))
                if quality
                else (0.0, 0.0, 0.0)
            ),
        ]


PAUSE = Phone("_", "", "pause")
PAUSE_ID = 0


class PhoneTable:
    """A language's phones, numbered from the pause at 0."""

    def __init__(self, phones: Iterable[Phone]) -> None:
        self._phones = (PAUSE, *(phone for phone in phones if phone.manner != "pause"))
        self.ids = {phone.symbol: number for number, phone in enumerate(self._phones)}

    def __len__(self) -> int:
        return len(self._phones)

    def __iter__(self) -> Iterator[Phone]:
        return iter(self._phones)

    def __getitem__(self, key: int | str) -> Phone:
        return self._phones[self.ids[key] if isinstance(key, str) else key]

    @cached_property
    def articulations(self) -> Floats:
        """Shape (phones, 2, features): each phone at its start and at its end."""
        edges = [[phone.articulation(at_end=end) for end in (False, True)] for phone in self]
        return np.array(edges, dtype=np.float32)

    def extended(self, other: "PhoneTable") -> "PhoneTable":
        """This table, followed by the phones of the other that it lacks."""
        return PhoneTable([*self, *(phone for phone in other if phone.symbol not in self.ids)])

    def nearest_among(self, count: int) -> Integers:
        """For each phone: itself if it is among the first `count`, or else the nearest of those."""
        points = self.articulations.reshape(len(self), -1)
        apart = np.linalg.norm(points[count:, None] - points[1:count], axis=2)
        return np.concatenate([np.arange(count), 1 + apart.argmin(axis=1)])

    def to_arrow(self) -> pa.Table:
        quality = pa.list_(pa.float64())
        types = {"voiced": pa.bool_(), "coda": pa.bool_(), "quality": quality}
        types["end_quality"] = quality
        schema = pa.schema([(name, types.get(name, pa.string())) for name in asdict(PAUSE)])
        return pa.Table.from_pylist([asdict(phone) for phone in self], schema)

    @classmethod
    def from_arrow(cls, table: pa.Table) -> "PhoneTable":
        rows = table.to_pylist()
        for row in rows:
            for name in ("quality", "end_quality"):
                row[name] = row[name] and tuple(row[name])
        return cls(Phone(**row) for row in rows)
