"""Cut a stream of text into sentences."""

import re
import unicodedata
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TypeAlias, cast

# A language's own rule for a Latin stop and a space: given the sentence so far, the stop, its
# closing quotes and what follows, whether the sentence ends, or None if more must be seen.
Rule: TypeAlias = Callable[[str, str, str, str], bool | None]

LONGEST = 200  # characters; a longer run is cut at a comma or a space
_LOOKAHEAD = 16  # characters past LONGEST that a decision may depend on

_CJK = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3"
_LINE_ENDS = "\n\r\v\f\x85\u2028\u2029"
_CANDIDATE = re.compile(
    rf"[{_LINE_ENDS}]"
    r"|(?P<stop>[.。｡．!?！？][.。｡．!?！？…]*)(?P<closers>[\"'”’」』｣)）\]】》〉]*)"
    rf"(?P<gap>[^\S{_LINE_ENDS}]*)"
)
_STARTS_CJK = re.compile(f'[{_CJK}“「『(（"]')
_ENDS_CJK = re.compile(f"[{_CJK}]$")
_ABBREVIATION = re.compile(
    r"(?:(?<![A-Za-z])(?:Mrs?|Ms|Dr|Prof|St|Mt|Jr|Sr|No|Vol|Fig|Inc|Co|Corp|Ltd|vs|cf|pp?|Tel)"
    r"|(?:^|\s)[A-Z]|(?<![A-Za-z])[A-Za-z]\.[A-Za-z]|Ph\.D)$"
)
# What carries a sentence on after a quotation: 「行く。」と言った, "가자!" 하고 말했다.
_QUOTATIVES = (
    "と",
    "って",
    "라고",
    "라며",
    "라는",
    "이라",
    "하고",
    "하며",
    "하는",
    "하면서",
    "고 ",
    "며 ",
)
_BRACKETED_PARTICLE = re.compile("[はがをにのでもへ은는이가을를의에,，、]")
_PLACES_TO_CUT = (
    re.compile(r"[，、；;：…—]|(?<!\d)[,:]|[,:](?!\d)"),
    re.compile(r"\s"),
    re.compile("[\u3041-\u3096](?=[\u30a1-\u30fa\u4e00-\u9fff])|[的了](?=[\u4e00-\u9fff])"),
    re.compile(r"[^0-9A-Za-z.,](?=[0-9A-Za-z])"),
)


def split_sentences(chunks: Iterable[str], code: str | None = None) -> Iterator[str]:
    """Each sentence, trimmed, as soon as its end is certain.

    A line end always ends a sentence. The result does not depend on how the text was chunked,
    and nothing but white space is dropped. `code` names the language, which may have its own rule.
    """
    pending, rule = "", _rule_of(code) if code else None
    for chunk in chunks:
        pending = yield from _complete(pending + chunk, rule, final=False)
    yield from _complete(pending, rule, final=True)


@cache
def _rule_of(code: str) -> Rule | None:
    name = f"{__package__}.{code}.sentence_ends"
    return cast(Rule, import_module(name).ends_sentence) if find_spec(name) else None


def _complete(text: str, rule: Rule | None, *, final: bool) -> Generator[str, None, str]:
    """Yield the finished sentences and return the rest."""
    start = 0
    while start < len(text):
        if text[start].isspace():
            start += 1
            continue
        window = text[start : start + LONGEST + _LOOKAHEAD]
        length = _first_length(window, rule, final=final or len(window) == LONGEST + _LOOKAHEAD)
        if length is None:
            break
        yield window[:length].rstrip()
        start += length
    return text[start:]


def _first_length(window: str, rule: Rule | None, *, final: bool) -> int | None:
    """The length of the first sentence, or None if that depends on text still to come."""
    for found in _CANDIDATE.finditer(window):
        if found.start() > LONGEST:
            break
        if not found["stop"]:
            return found.start()
        after = window[found.end() :]
        if not final and (not after or _may_become_quotative(found, after)):
            return None
        before = window[: found.start()]
        if rule and found["gap"] and found["stop"].isascii() and after[:1] not in _LINE_ENDS:
            ends = rule(before, found["stop"], found["closers"], after + "\n" * final)
        else:
            ends = _ends_sentence(before, found, after)
        if ends is None:
            return None
        if ends:
            return found.end()
    if not final:
        return None
    return len(window) if len(window) <= LONGEST else _forced_length(window)


def _may_become_quotative(found: re.Match[str], after: str) -> bool:
    return bool(found["closers"]) and any(word.startswith(after) for word in _QUOTATIVES)


def _ends_sentence(before: str, found: re.Match[str], after: str) -> bool:
    stop, spaced = found["stop"], bool(found["gap"])
    if not after or after[0] in _LINE_ENDS:
        return True
    if found["closers"] and (
        after.startswith(_QUOTATIVES) or (not spaced and _BRACKETED_PARTICLE.match(after))
    ):
        return False
    if set(stop) & set("。｡！？"):
        return True
    if stop in ".．":
        if before[-1:].isdigit():  # a decimal, a date as in 2024. 3. 1., or a list's number
            is_date = re.search(r"\d\. ?\d\d?\. ?\d\d?$", before[-12:])
            if after[0].isdigit() or before.isdigit() or is_date:
                return False
        elif _ABBREVIATION.search(before[-8:]):
            return False
    if spaced:
        return not (stop[0] == "." and after[0].islower() and before[-1:].isascii())
    if stop.startswith(".."):
        return False
    return bool(_STARTS_CJK.match(after) and (stop != "." or _ENDS_CJK.search(before[-1:])))


def _forced_length(window: str) -> int:
    for pattern in _PLACES_TO_CUT:
        ends = [found.end() for found in pattern.finditer(window, LONGEST // 4)]
        if ends := [end for end in ends if end <= LONGEST]:
            return ends[-1]
    length = LONGEST
    while length > LONGEST // 2 and _continues_character(window[length]):
        length -= 1
    return length


def _continues_character(character: str) -> bool:
    is_later_jamo = "\u1160" <= character <= "\u11ff"
    return is_later_jamo or bool(unicodedata.combining(character)) or character in "ャュョゃゅょー"
