"""Users' text files, in whatever encoding they were saved."""

import codecs
import sys
import unicodedata

from jogak.storage import files
from jogak.storage.errors import InputError
from jogak.storage.files import Location


def read_text(location: Location) -> str:
    """A file's text in NFC with Unix line ends. The location `-` is standard input."""
    if location == "-":
        return decode_text(sys.stdin.buffer.read(), "standard input")
    try:
        return decode_text(files.read_bytes(location), location)
    except OSError as error:
        raise InputError(f"{location} cannot be read: {error.strerror}.") from error


def decode_text(data: bytes, name: str) -> str:
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if wide else ("utf-8-sig", "cp949", "cp932", "gb18030"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
    raise InputError(f"{name} is not text in a known encoding. Save it as UTF-8.")
