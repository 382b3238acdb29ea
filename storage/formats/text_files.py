"""Users' text files, in whatever encoding they were saved."""

import codecs
import contextlib
import os
import re
import sys
import unicodedata
from collections.abc import Iterator

from jogak.storage import files
from jogak.storage.errors import InputError, StorageError
from jogak.storage.files import Location
from jogak.storage.formats import legacy_encodings

DAMAGED = "\ufffd"  # stands where bytes could not be decoded

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_MARK_BYTES = tuple(mark for mark, _ in _MARKS)
# Terminal colours, control codes, soft hyphens, zero-width spaces and direction marks.
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u2060\ufeff]"
)
_ODD_SPACE = re.compile(r"[\x0b\x0c\x85\xa0\u2028\u2029\u202f]")
_OUR_LETTER = re.compile("[A-Za-z\u0800-\U0010ffff]")
_ABOVE_TWO_BYTES = re.compile("[\u0800-\ufffc]")
# Other encodings hardly ever look like these in UTF-8: a curly quote, a dash, an accented word.
_TYPOGRAPHY = re.compile(r"[ -~][\u2013-\u2026]|[\u2013-\u2026][ -~]")
_ACCENT = re.compile(r"[a-z]{2}[à-ÿ][ -~]|[à-ÿ][a-z]{2}")


def source_name(location: Location) -> str:
    """What to call a location in a message."""
    return "standard input" if location == "-" else location


def read_input(location: Location) -> bytes:
    """The bytes of a file that the user named. The location `-` is standard input."""
    if location == "-":
        return sys.stdin.buffer.read()
    if os.path.isdir(place := files.locate(location)):
        raise InputError(f"{location} is a folder. Give a file.")
    with explained(location):
        return files.read_bytes(place)


def read_limited(location: Location, most: int) -> bytes:
    """Like `read_input`, but a file of more bytes is refused without being read."""
    with explained(location):
        if files.size(files.locate(location)) > most:
            raise InputError(f"{location} is over {most // 10**6} MB. Split it.")
    return read_input(location)


@contextlib.contextmanager
def explained(location: Location) -> Iterator[None]:
    """Make a wrong path the user's mistake. A store that fails stays what it is."""
    try:
        yield
    except StorageError:
        raise
    except FileNotFoundError as error:
        raise InputError(f"{location} does not exist. Check the path.") from error
    except OSError as error:
        raise InputError(f"{location} cannot be read: {error.strerror or error}.") from error


def read_text(location: Location) -> str:
    """A file's text in NFC with Unix line ends. The location `-` is standard input."""
    return decode_text(read_input(location), source_name(location))


def decode_text(
    data: bytes, name: str, *, expected: str | None = None, keep_damage: bool = False
) -> str:
    """Text in NFC with Unix line ends, from Unicode or a legacy encoding.

    `expected` is the legacy encoding to favour where the bytes leave doubt. With `keep_damage`,
    stray bytes in a Unicode file become `DAMAGED`, so that its other lines can still be used.
    """
    if expected is None and b"\0" not in data:
        with contextlib.suppress(UnicodeDecodeError):
            return tidy(data.decode())
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and not _is_utf8(data, expected):
        return tidy(_decode_unmarked(data, name, expected))
    try:
        return tidy(data.decode(encoding or "utf-8", "replace" if keep_damage else "strict"))
    except UnicodeDecodeError as error:
        line = tidy(data[: error.start].decode(encoding or "utf-8", "replace")).count("\n") + 1
        raise InputError(
            f"{name}, line {line}: some bytes are not {(encoding or 'utf-8').upper()} like the "
            "rest of the file. Retype the line and save the file as UTF-8."
        ) from error


def tidy(text: str) -> str:
    """The text in NFC, with Unix line ends and without invisible characters."""
    if text.replace("\n", "").isprintable():
        return unicodedata.normalize("NFC", text)
    text = _INVISIBLE.sub("", text).replace("\r\r\n", "\n").replace("\r\n", "\n")
    return unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", text.replace("\r", "\n")))


def is_plainly_unicode(data: bytes) -> bool:
    """Whether decoding these bytes needs no help from neighbouring files."""
    return data.startswith(_MARK_BYTES) or _is_utf8(data, "any")


def _is_utf8(data: bytes, expected: str | None) -> bool:
    """Whether the bytes are UTF-8, a few damaged ones aside."""
    text = data.decode("utf-8", "replace")
    if "\0" in text and not _ABOVE_TWO_BYTES.search(text):
        return text.rstrip("\0").count("\0") * 20 < len(text) and DAMAGED not in text
    if damaged := text.count(DAMAGED) - data.count(DAMAGED.encode()):
        is_western = 10 * len(_TYPOGRAPHY.findall(text)) + len(_ACCENT.findall(text)) >= damaged
        return is_western or len(_ABOVE_TWO_BYTES.findall(text)) > 3 * damaged + 2
    # A word or two in a legacy encoding can happen to be the UTF-8 of Greek or Cyrillic letters.
    return not expected or text.isascii() or bool(_OUR_LETTER.search(text))


def _decode_unmarked(data: bytes, name: str, expected: str | None) -> str:
    readings = legacy_encodings.decodings(data, expected)
    if not readings:
        raise InputError(
            f"{name} is not text in a known encoding (UTF-8, UTF-16, Windows-1252, CP949, "
            "Shift-JIS, GB18030 or Big5). Save it as UTF-8."
        )
    best = readings[0]
    if len(readings) > 1 and best.score - readings[1].score < legacy_encodings.DECISIVE:
        choices = " or ".join(
            f"{legacy_encodings.NAMES[reading.encoding]} ('{_excerpt(reading.text)}')"
            for reading in readings[:3]
            if best.score - reading.score < legacy_encodings.DECISIVE
        )
        raise InputError(f"The encoding of {name} is ambiguous: {choices}. Save it as UTF-8.")
    return best.text


def _excerpt(text: str) -> str:
    found = re.search(r"[^\x00-\x7f].{0,11}", tidy(text))
    return found[0] if found else tidy(text)[:12]
