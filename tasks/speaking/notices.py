"""The warnings that come with speech: whatever was left out or replaced."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from jogak.storage.arrays import Integers
from jogak.storage.errors import InputError
from jogak.tasks.speaking.speech import Speech
from jogak.tasks.text.detection import check_language
from jogak.tasks.text.phones import Phone, PhoneTable
from jogak.tasks.text.reading import Reading
from jogak.tasks.text.spans import Span


def with_warnings(
    sentences: Iterable[Speech | InputError], language: str, rate: int
) -> Iterator[Speech]:
    """Those that sound, each with the warnings of any silent or foreign ones before it."""
    started = False
    held: list[str] = []
    foreign: InputError | None = None
    for speech in sentences:
        if isinstance(speech, InputError):
            # One foreign sentence, such as a quotation, does not stop a book.
            foreign = foreign or speech
            held.append(left_out(speech))
            continue
        held += speech.warnings
        if len(speech.pcm):
            yield replace(speech, warnings=tuple(held)) if held else speech
            started, held = True, []
    if not started:
        nothing = f"The text has nothing to say in {language}."
        raise foreign or InputError(" ".join([nothing, *held[:3]]))
    if held:
        yield Speech(np.zeros(0, np.int16), rate, warnings=tuple(held))


def wrong_language(spans: Sequence[Span], code: str) -> InputError | None:
    try:
        check_language("".join(span.text for span in spans if not span.pronunciation), code)
    except InputError as error:
        return error
    return None


def left_out(error: InputError) -> str:
    return f"A sentence was left out. {error}"


def unread(readings: Iterable[Reading]) -> list[str]:
    pieces = dict.fromkeys(piece for reading in readings for piece in reading.unread)
    return [f"'{piece}' cannot be read, and was left out." for piece in pieces]


def stand_ins(
    wanted: Integers, used: Integers, phones: PhoneTable, is_recorded: Callable[[int], bool]
) -> tuple[str, ...]:
    """One for each `wanted` phone that another was spoken for. `used` is by half-phone."""
    asked = wanted.repeat(2)[1:-1]
    found: dict[int, dict[Phone, None]] = {}
    for step in np.flatnonzero(asked != used):
        found.setdefault(int(asked[step]), {})[phones[int(used[step])]] = None
    return tuple(
        stand_in(phones[phone], list(others), recorded=is_recorded(phone))
        for phone, others in found.items()
    )


def stand_in(phone: Phone, others: Sequence[Phone] = (), *, recorded: bool = False) -> str:
    """The message up to its last stop is the same whether or not the stand-ins are known."""
    names = " and ".join(repr(other.symbol) for other in others)
    return (
        f"The voice has {'too few' if recorded else 'no'} recordings of the phone "
        f"'{phone.symbol}' [{phone.ipa}], so it used the nearest{names and ': '}{names}."
    )
