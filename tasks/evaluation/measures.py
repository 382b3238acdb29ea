"""Join distortion, joins a second and a recogniser's error rate, for a list of texts."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from rapidfuzz.distance import Levenshtein

from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.tasks.evaluation.recognition import recognise
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.notices import wrong_language
from jogak.tasks.speaking.request import Options
from jogak.tasks.text.phones import Phone

_WORST_SHOWN = 5


@dataclass(frozen=True)
class Measured:
    """One text."""

    id: str
    seconds: Seconds
    joins: list[tuple[str, float, float]]  # phone class, distance, distance at the labels
    syllables: int
    errors: int | None  # None where no recogniser listened
    heard: str | None
    warnings: list[str]


def measure_text(
    engine: Engine, name: str, text: str, options: Options, recogniser: str | None
) -> Measured:
    language = engine.language
    try:
        parts = list(engine.stream(engine.sentences([text]), options))
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    joins = [
        (phone_class(language.phones[join.phone]), join.distance, join.label_distance)
        for part in parts
        for join in part.joins
    ]
    # Compared as pronounced, so that a homophone or a numeral is no error.
    spoken = [s for s in engine.sentences([text]) if not wrong_language(s, language.code)]
    spans = [span for sentence in spoken for span in sentence]
    readings = [language.reader.read(s.text, pronunciation=s.pronunciation) for s in spans]
    wanted = [s.phones for reading in readings for s in reading.syllables]
    errors = heard = None
    if recogniser:
        heard = " ".join(recognise(part, language.code, recogniser) for part in parts if part.words)
        got = [syllable.phones for syllable in language.reader.read(heard).syllables]
        errors = min(len(wanted), Levenshtein.distance(wanted, got))
    seconds = sum(part.seconds for part in parts)
    warnings = [f"{name}: {warning}" for part in parts for warning in part.warnings]
    return Measured(name, seconds, joins, len(wanted), errors, heard, warnings)


def phone_class(phone: Phone) -> str:
    return "vowel" if phone.is_vowel else phone.manner


def summarise(measured: Sequence[Measured]) -> dict[str, Any]:
    """Distances are cepstral, in dB, across each cut and before any smoothing."""
    seconds = sum(text.seconds for text in measured)
    classes: dict[str, list[tuple[float, float]]] = defaultdict(list)
    for text in measured:
        for name, *distances in text.joins:
            for group in ("all", name):
                classes[group].append((distances[0], distances[1]))
    errors = [text.errors for text in measured if text.errors is not None]
    syllables = sum(text.syllables for text in measured)
    ranked = sorted(measured, key=lambda text: (-(text.errors or 0), -_worst_join(text)))
    return {
        "texts": len(measured),
        "seconds": round(seconds, 1),
        "joins_per_second": round(sum(len(text.joins) for text in measured) / seconds, 2),
        "join_distortion": {
            name: {
                "joins": len(pairs),
                "distance": round(fmean(pair[0] for pair in pairs), 2),
                "label_distance": round(fmean(pair[1] for pair in pairs), 2),
            }
            for name, pairs in sorted(classes.items())
        },
        "syllables": syllables,
        "error_rate": round(sum(errors) / syllables, 4) if errors and syllables else None,
        "warnings": [warning for text in measured for warning in text.warnings],
        "worst": [
            {"id": t.id, "worst_join": _worst_join(t), "errors": t.errors, "heard": t.heard}
            for t in ranked[:_WORST_SHOWN]
        ],
    }


def _worst_join(text: Measured) -> float:
    return round(max((distance for _, distance, _ in text.joins), default=0.0), 1)
