"""The warnings that come with speech: whatever was left out or replaced."""

from collections.abc import Iterable, Sequence

from jogak.storage.errors import InputError
from jogak.tasks.text.detection import check_language
from jogak.tasks.text.phones import Phone
from jogak.tasks.text.reading import Reading
from jogak.tasks.text.spans import Span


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


def stand_in(phone: Phone, others: Sequence[Phone] = (), *, recorded: bool = False) -> str:
    """The message up to its last stop is the same whether or not the stand-ins are known."""
    names = " and ".join(repr(other.symbol) for other in others)
    return (
        f"The voice has {'too few' if recorded else 'no'} recordings of the phone "
        f"'{phone.symbol}' [{phone.ipa}], so it used the nearest{names and ': '}{names}."
    )
