import pytest

from jogak.tasks.text.language import load_language
from jogak.tasks.text.ssml.parser import parse_ssml


@pytest.fixture
def parse():
    """The sentences of what is inside `speak`."""

    def parse(inside, code="ko", **options):
        return list(parse_ssml(f"<speak>{inside}</speak>", load_language(code), **options))

    return parse


@pytest.fixture
def sounds(parse):
    """Its syllables as the reader pronounces them, with nothing between."""

    def sounds(inside, code="ko"):
        reader = load_language(code).reader
        spans = [span for sentence in parse(inside, code) for span in sentence if span.text]
        readings = [reader.read(span.text, pronunciation=span.pronunciation) for span in spans]
        assert not any(reading.unread for reading in readings)
        return "".join(s.pronounced for reading in readings for s in reading.syllables)

    return sounds
