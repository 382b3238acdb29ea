"""What segmentation takes and what it gives."""

from dataclasses import dataclass

import numpy as np

from jogak.storage.arrays import Arrays, Floats
from jogak.tasks.features.frames import Features
from jogak.tasks.text.reading import Reading, Syllable


@dataclass(frozen=True)
class AnalysedUtterance:
    """An utterance's features, with the reading of its transcript."""

    id: str
    reading: Reading
    features: Features
    f0: Floats  # Hz for each frame, 0 where unvoiced
    # For each word, its other pronunciations. Empty where no word has any.
    alternatives: tuple[tuple[tuple[Syllable, ...], ...], ...] = ()


@dataclass(frozen=True)
class Alignment:
    """One row for each of `reading.phones`. A gap between two phones is a pause."""

    reading: Reading  # as it was spoken, or as a TextGrid corrects it
    starts: Floats  # seconds
    ends: Floats  # seconds
    confidence: Floats  # 1 is sure; towards 0, selection avoids the phone
    measures: dict[str, float]  # of the whole utterance, for finding wrong transcripts

    def to_arrays(self) -> Arrays:
        return {
            "reading": np.array(self.reading.to_json()),
            "starts": self.starts,
            "ends": self.ends,
            "confidence": self.confidence,
            "measure_names": np.array(list(self.measures), dtype=np.str_),
            "measure_values": np.array(list(self.measures.values()), dtype=np.float64),
        }

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Alignment":
        return cls(
            Reading.from_json(str(arrays["reading"])),
            arrays["starts"],
            arrays["ends"],
            arrays["confidence"],
            cls.measures_in(arrays),
        )

    @staticmethod
    def measures_in(arrays: Arrays) -> dict[str, float]:
        names, values = arrays["measure_names"].tolist(), arrays["measure_values"].tolist()
        return dict(zip(names, values, strict=True))
