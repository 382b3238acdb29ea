"""A place in a text, as the recogniser's rules see it."""

import re
from collections.abc import Callable
from typing import TypeAlias

from jogak.tasks.text.notation.things import Context, Thing
from jogak.tasks.text.notation.vocabulary import Vocabulary, compiled

REACH = 24  # characters on either side that may decide a reading
NUMBER = r"(?:[1-9]\d{0,2}(?:,\d{3}){1,7}(?!\d)|\d{1,64})(?:\.\d{1,64})?"

_LETTER = r"(?<![A-Za-z])[A-Za-z](?![A-Za-z])"
_OPERAND = rf"(?:[\d)α-ω∞]|{_LETTER})"
_FORMULA_PART = (
    r"[-−+*/×÷·^=<>≤≥≈≠±√∞!%().α-ω\d ]|,(?=\d{3})|(?<![A-Za-z])"
    r"(?:[A-Za-z]|(?<=[-\d=+(])[a-z]{2}|[a-z]{2}(?=[\^+])|sin|cos|tan|log|ln)(?![A-Za-z])"
)
_WITH_LETTER = r"(?<![A-Za-z/-])[abknxyz][-/]\d|\d[-/][knxy](?![\w-])"  # n-1, 1/x
_FORMULA_REACH = 48


class Site:
    __slots__ = ("_formula", "before", "limit", "start", "text", "vocabulary")

    def __init__(self, text: str, start: int, limit: int, vocabulary: Vocabulary) -> None:
        self.text, self.start, self.limit, self.vocabulary = text, start, limit, vocabulary
        self.before = text[max(0, start - REACH) : start]
        self._formula: str | None = None

    def at(self, start: int) -> "Site":
        return Site(self.text, start, self.limit, self.vocabulary)

    def match(self, source: str, at: int | None = None) -> re.Match[str] | None:
        return compiled(source).match(self.text, self.start if at is None else at, self.limit)

    def follows(self, source: str) -> re.Match[str] | None:
        """A match that ends here."""
        return compiled(f"(?:{source})\\Z").search(self.before)

    def skip(self, source: str, at: int) -> int:
        """The position after an optional word."""
        found = self.match(source, at)
        return found.end() if found else at

    def context(self, end: int) -> Context:
        return Context(self.before, self.text[end : end + REACH])

    @property
    def formula(self) -> str:
        """The formula that this place is in, if it has an operator that can be nothing else."""
        if self._formula is None:
            self._formula = self._find_formula()
        return self._formula

    def _find_formula(self) -> str:
        first = max(0, self.start - _FORMULA_REACH)
        last = min(self.limit, self.start + _FORMULA_REACH)
        if not compiled(rf"[=+*×÷^√<>≤≥≠≈−]|\)/\(|{_WITH_LETTER}").search(self.text, first, last):
            return ""
        for run in compiled(f"(?:{_FORMULA_PART})+").finditer(self.text, first, last):
            if run.start() <= self.start < run.end():
                operation = rf"{_OPERAND}!? ?(?:[=^]|(?:[*×÷≤≥≠≈−]|[<>]=?) ?[-\w(√α-ω])|√|\)/\("
                addition = rf"{_OPERAND}(?:\+| \+ )[\w(α-ω]"
                return (
                    run[0]
                    if compiled(f"{operation}|{addition}|{_WITH_LETTER}").search(run[0])
                    else ""
                )
        return ""


Found: TypeAlias = tuple[Thing, int]  # and where it ends
Rule: TypeAlias = Callable[[Site], Found | None]
