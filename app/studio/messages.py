"""What the page sends, and its limits."""

from typing import Annotated, Literal, TypeVar

import numpy as np
from pydantic import BaseModel, Field, FiniteFloat, ValidationError

from jogak.server.errors import Refusal
from jogak.server.settings import PAGE_CHARACTERS
from jogak.storage.arrays import Seconds
from jogak.studio.script import MAX_CHARACTERS
from jogak.studio.trimming import Capture

LONGEST_CAPTURE: Seconds = 50  # the page stops a take at 45
MAX_TYPED = 200_000  # characters

_HIGHEST_RATE = 192_000
_LARGEST_HEADER = 16_384  # bytes
_LOUDEST = 16  # times full scale

MAX_TEXT_BYTES = 4 * MAX_TYPED + _LARGEST_HEADER
MAX_SOUND_BYTES = int(4 * _HIGHEST_RATE * LONGEST_CAPTURE) + _LARGEST_HEADER


class Addressed(BaseModel):
    corpus: str  # a page may outlive its studio, and find another on the same port


class ForLanguage(Addressed):
    language: Annotated[str, Field(max_length=8)]


class ForSentence(Addressed):
    text: Annotated[str, Field(max_length=MAX_CHARACTERS)]


class ForTake(Addressed):
    id: str


class OwnText(Addressed):
    source: Literal["phrases", "text"]
    text: Annotated[str, Field(max_length=MAX_TYPED)]


class ToSay(Addressed):
    text: Annotated[str, Field(max_length=PAGE_CHARACTERS)]


class NewTake(ForSentence):
    token: Annotated[str, Field(min_length=1, max_length=64)]
    microphone: Annotated[str, Field(max_length=300)]
    rate: Annotated[int, Field(ge=8_000, le=_HIGHEST_RATE)]
    started: FiniteFloat = 0.0
    stopped: FiniteFloat | None = None
    keys: Annotated[tuple[FiniteFloat, ...], Field(max_length=100)] = ()


Kind = TypeVar("Kind", bound=Addressed)


def parse(kind: type[Kind], body: bytes) -> Kind:
    try:
        return kind.model_validate_json(body)
    except ValidationError as error:
        first = error.errors()[0]
        name = first["loc"][0] if first["loc"] else "The request"
        raise Refusal(400, "invalid_value", f"{name}: {first['msg']}.") from None


def parse_take(body: bytes) -> tuple[NewTake, Capture]:
    """A line of JSON, then the samples as little-endian 32-bit floats."""
    start = body.find(b"\n", 0, _LARGEST_HEADER) + 1
    take, size = parse(NewTake, body[:start]), len(body) - start
    if size % 4 or not 0 < size <= 4 * take.rate * LONGEST_CAPTURE:
        message = f"A take has whole samples, and lasts at most {LONGEST_CAPTURE} seconds."
        raise Refusal(400, "invalid_value", message)
    samples = np.frombuffer(body[start:], "<f4")
    if not (np.abs(samples) <= _LOUDEST).all():
        raise Refusal(400, "invalid_value", "The take's samples are not sound.")
    return take, Capture(samples, take.rate, take.started, take.stopped, take.keys)
