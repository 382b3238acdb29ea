"""From text as written to text that is all words, keeping track of its break marks."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from functools import cache
from typing import Any

from jogak.tasks.text.characters import BREAK_MARK, normalise
from jogak.tasks.text.extras import import_extra
from jogak.tasks.text.written_forms import WrittenForms
from jogak.tasks.text.zh.vocabulary import VOCABULARY
from jogak.tasks.text.zh.wording import WORDING

HAN = "\u3007\u3400-\u4dbf\u4e00-\u9fff\U00020000-\U000323af"

_HAN_RUN = re.compile(f"[{HAN}]{{1,256}}")
_VARIANTS = str.maketrans("妳牠〇", "你它零")
_CIRCLE_AS_ZERO = re.compile("(?<=[一二三四五六七八九○])○")
_ALSO_TRADITIONAL = re.compile("[後於麽乾]|[看接跟拿笑坐站等想睡穿活]著")  # though in GB 2312
_LAST_MARK = re.compile(r"#4[^\w#]*+\Z")
# Where every break is marked, as in a corpus, 了#125个 is a mark and a count.
_MARK_OR_COUNTED = (
    rf"#([1-4])(?:(?![0-9]|[.,][0-9])|(?=[0-9][0-9.,]{{0,20}}(?:%|{VOCABULARY.scales}"
    rf"|{VOCABULARY.measures})))"
)
_MASK = "\ue000"


@dataclass(frozen=True)
class Spelled:
    written: str
    simplified: str  # character for character
    marks: dict[int, int]  # break strength by position
    entries: list[tuple[int, int]]  # where the user's dictionary applies


def spell_out(text: str, forms: WrittenForms) -> Spelled:
    plain, marks = _take_marks(normalise(text))
    simplified = simplify(plain)
    entries = list(forms.find(simplified))
    masked = _replace(simplified, [(start, end, _MASK * (end - start)) for start, end in entries])
    edits = list(WORDING.edits(masked))
    starts = [start for start, _, _ in edits]
    shifts = [0]
    for start, end, words in edits:
        shifts.append(shifts[-1] + len(words) - (end - start))

    def moved(position: int) -> int:
        """A position inside a notation moves to its end."""
        passed = bisect_left(starts, position)
        return max(position, edits[passed - 1][1] if passed else 0) + shifts[passed]

    return Spelled(
        _replace(plain, edits),
        _replace(simplified, edits),
        {moved(position): strength for position, strength in marks.items()},
        [(moved(start), moved(end)) for start, end in entries],
    )


def simplify(text: str) -> str:
    """The text in simplified characters, at the same length."""
    text = _CIRCLE_AS_ZERO.sub("零", text.translate(_VARIANTS))
    han = "".join(_HAN_RUN.findall(text))
    if len(han.encode("gb2312", "ignore")) == 2 * len(han) and not _ALSO_TRADITIONAL.search(han):
        return text
    return _HAN_RUN.sub(lambda found: _simplify_run(found[0]), text)


def _simplify_run(run: str) -> str:
    converted: str = _converter().convert(run)
    if len(converted) != len(run):
        return run
    # Taiwan's 么 is 幺, but far likelier is a mixed text. Rare new forms are in no dictionary.
    pairs = zip(run, converted, strict=True)
    return "".join(old if old == "么" or new > "\u9fff" else new for old, new in pairs)


@cache
def _converter() -> Any:
    return import_extra("opencc", "zh").OpenCC("tw2s")


def _take_marks(text: str) -> tuple[str, dict[int, int]]:
    is_marked_throughout = "#4" in text and _LAST_MARK.search(text)
    pieces = re.split(_MARK_OR_COUNTED if is_marked_throughout else BREAK_MARK.pattern, text)
    marks, position = {}, 0
    for piece, strength in zip(pieces[::2], pieces[1::2], strict=False):
        position += len(piece)
        marks[position] = int(strength)
    return "".join(pieces[::2]), marks


def _replace(text: str, edits: list[tuple[int, int, str]]) -> str:
    pieces, done = [], 0
    for start, end, words in edits:
        pieces += [text[done:start], words]
        done = end
    return "".join(pieces) + text[done:]
