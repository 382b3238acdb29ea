"""Find a dictionary's written forms in text that has no spaces between its words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator


class WrittenForms:
    def __init__(self, forms: Iterable[str]) -> None:
        self._forms = set(filter(None, forms))
        lengths = defaultdict(set)
        for form in self._forms:
            lengths[form[0]].add(len(form))
        self._lengths = {first: sorted(sizes, reverse=True) for first, sizes in lengths.items()}

    def find(self, text: str) -> Iterator[tuple[int, int]]:
        """Leftmost, longest matches. None starts or ends inside a Latin word or a number."""
        done = 0
        for start, character in enumerate(text if self._forms else ""):
            if start < done or character not in self._lengths or _is_inside_run(text, start):
                continue
            for length in self._lengths[character]:
                end = start + length
                is_form = end <= len(text) and text[start:end] in self._forms
                if is_form and not _is_inside_run(text, end):
                    yield start, end
                    done = end
                    break


def _is_inside_run(text: str, at: int) -> bool:
    pair = text[max(at - 1, 0) : at + 1]
    return 0 < at < len(text) and pair.isascii() and (pair.isalpha() or pair.isdigit())
