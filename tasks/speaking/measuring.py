"""Speaking a text in order to measure its joins, and what a recogniser hears in it."""

from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein

from jogak.storage.arrays import Seconds
from jogak.storage.errors import InputError
from jogak.tasks.features.recognition import recognise
from jogak.tasks.speaking.engine import Engine
from jogak.tasks.speaking.notices import wrong_language
from jogak.tasks.speaking.request import Options
from jogak.tasks.text.phones import Phone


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
        heard = " ".join(
            recognise(part.samples, part.sample_rate, language.code, recogniser)
            for part in parts
            if part.words
        )
        got = [syllable.phones for syllable in language.reader.read(heard).syllables]
        errors = min(len(wanted), Levenshtein.distance(wanted, got))
    seconds = sum(part.seconds for part in parts)
    warnings = [f"{name}: {warning}" for part in parts for warning in part.warnings]
    return Measured(name, seconds, joins, len(wanted), errors, heard, warnings)


def phone_class(phone: Phone) -> str:
    return "vowel" if phone.is_vowel else phone.manner
