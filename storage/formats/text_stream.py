"""Text from a stream of bytes, decoded as it arrives."""

import codecs
from collections.abc import Iterator
from typing import IO

from jogak.storage.errors import InputError
from jogak.storage.formats.text_files import decode_text

_BLOCK = 1 << 16


def stream_text(stream: IO[bytes], name: str) -> Iterator[str]:
    """UTF-8 streams. Any other encoding is read to the end first, since it must be recognised."""
    decoder = codecs.getincrementaldecoder("utf-8-sig")()
    line, started = 1, False
    while block := stream.readline(_BLOCK):
        held = decoder.getstate()[0]  # the start of a character, or all of one in Windows-1252
        is_last = len(block) < _BLOCK and not block.endswith(b"\n")
        try:
            text = decoder.decode(block, is_last and not started)
        except UnicodeDecodeError as error:
            if started:
                raise InputError(f"{name}, line {line}, is not UTF-8. Save it as UTF-8.") from error
            text = "\0"
        if "\0" in text and not started:
            yield decode_text(held + block + stream.read(), name)
            return
        line, started = line + text.count("\n"), started or not text.isascii()
        yield text
    if decoder.getstate()[0]:
        raise InputError(f"{name} ends in the middle of a character. Save it as UTF-8.")
