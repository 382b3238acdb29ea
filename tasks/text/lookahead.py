"""Reading ahead in a text that arrives in chunks."""

import re
from collections.abc import Iterable, Iterator


class Lookahead:
    """Each question waits for just the text that answers it, so no answer depends on the chunks.

    Offsets count from the first character not yet skipped. Every line ends in `\\n`.
    """

    def __init__(self, chunks: Iterable[str]) -> None:
        self._chunks = _with_plain_line_ends(chunks)
        self._text, self._start = "", 0
        self.before = ""  # the last few characters skipped

    def at(self, offset: int) -> str:
        """One character, or nothing past the end."""
        return self.peek(offset, offset + 1)

    def peek(self, start: int, end: int) -> str:
        while len(self._text) - self._start < end and (chunk := next(self._chunks, "")):
            self._text, self._start = self._text[self._start :] + chunk, 0
        return self._text[self._start + start : self._start + end]

    def starts_with(self, text: str, offset: int = 0) -> bool:
        return all(self.at(offset + number) == wanted for number, wanted in enumerate(text))

    def find(self, pattern: re.Pattern[str], start: int, limit: int, *, width: int = 1) -> int:
        """The offset of a match of at most `width` characters, or else of the limit or the end."""
        if found := pattern.search(self._text, self._start + start, self._start + limit):
            return found.start() - self._start
        known = len(self._text) - self._start
        if known >= limit:
            return limit
        # Only what is new is searched, and the text is joined once, however small the chunks are.
        parts = [self._text[self._start :]]
        tail = parts[0][-width:]
        while not found and known < limit and (chunk := next(self._chunks, "")):
            parts.append(chunk)
            tail, known = tail[-width:] + chunk, known + len(chunk)
            offset = known - len(tail)
            found = pattern.search(tail, max(start - offset, 0), limit - offset)
        self._text, self._start = "".join(parts), 0
        return found.start() + offset if found else min(known, limit)

    def take(self, length: int) -> str:
        taken = self.peek(0, length)
        self._start += len(taken)
        self.before = (self.before + taken[-8:])[-8:]
        return taken

    def take_until(self, character: re.Pattern[str]) -> Iterator[str]:
        """The text before such a character, as it arrives."""
        while self.at(0):
            found = character.search(self._text, self._start)
            if length := (found.start() if found else len(self._text)) - self._start:
                yield self.take(length)
            if found:
                return


def _with_plain_line_ends(chunks: Iterable[str]) -> Iterator[str]:
    """No chunk that comes out is empty."""
    after_return = False
    for chunk in filter(None, chunks):
        if text := chunk.removeprefix("\n") if after_return else chunk:
            yield text.replace("\r\n", "\n").replace("\r", "\n")
        after_return = chunk.endswith("\r")
