"""Lay a corpus's own pinyin over the words of its text."""

import re

from jogak.storage.errors import InputError
from jogak.tasks.text.zh.latin import read_arpabet
from jogak.tasks.text.zh.pinyin import Pinyin, parse_pinyin
from jogak.tasks.text.zh.tokens import LATIN_TAG, Slot, Token

_ARPABET = re.compile(
    r"(A[AEHOWY]|E[HRY]|I[HY]|O[WY]|U[HW])[0-2]?|[CDSTZ]H|HH|JH|NG|[BDFGKLMNPRSTVWYZ]"
)
_ITEM = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f]|(?<=u):)*(?:\d(?:r\b)?)?|\d+|[/.]")


def apply_pronunciation(tokens: list[Token], pronunciation: str, text: str) -> None:
    """Replace every syllable's sound. An erhua syllable takes the 儿 after it as well."""
    items = _parse(pronunciation, text)
    slots = [(token, slot) for token in tokens for slot in token.slots]
    for token in tokens:
        token.slots = []
    position = 0
    for item in items:
        if position == len(slots):
            raise _mismatch(text, pronunciation, "more")
        token, slot = slots[position]
        if isinstance(item, list):
            end = position
            while end < len(slots) and slots[end][0].tag == LATIN_TAG:
                end += 1
            if end == position:
                raise _mismatch(text, pronunciation, "other")
            _share_out(item, slots[position:end])
            position = end
            continue
        slot.sound = item
        token.slots.append(slot)
        position += 1
        could_be_erhua = item.erhua or (item.base == "er" and _is_short(items, slots))
        if could_be_erhua and position < len(slots) and slots[position][1].simplified == "儿":
            suffix = slots[position][1]
            slot.text, slot.end = slot.text + suffix.text, suffix.end
            position += 1
    if position < len(slots):
        raise _mismatch(text, pronunciation, "fewer")


def _is_short(items: list[Pinyin | list[Pinyin]], slots: list[tuple[Token, Slot]]) -> bool:
    return len(items) < len(slots)


def _share_out(sounds: list[Pinyin], slots: list[tuple[Token, Slot]]) -> None:
    token, first = slots[0]
    text = "".join(slot.text for _, slot in slots)
    token.slots = [Slot("", "", sound, first.end) for sound in sounds]
    token.slots[0].text, token.slots[-1].end = text, slots[-1][1].end


def _parse(pronunciation: str, text: str) -> list[Pinyin | list[Pinyin]]:
    """Pinyin syllables, and a list of syllables for each run of ARPAbet."""
    items: list[Pinyin | list[Pinyin]] = []
    run: list[str] = []
    for written in [*_ITEM.findall(re.sub(r"#\d", " ", pronunciation)), ""]:
        if written in ("/", ".") or _ARPABET.fullmatch(written):
            run.append(written)
            continue
        if sounds := read_arpabet(run):
            items.append(sounds)
        run = []
        if sound := parse_pinyin(written):
            items.append(sound)
        elif written:
            raise InputError(
                f"'{written}' in the pinyin of '{text}' is not a syllable. "
                "Write numbered pinyin such as 'ni2 hao3', with a space after each syllable."
            )
    return items


def _mismatch(text: str, pronunciation: str, how: str) -> InputError:
    return InputError(
        f"The pinyin '{pronunciation.strip()}' has {how} syllables than its text '{text}'. "
        "Give one syllable a character (erhua such as 'dianr3' covers two), or remove the pinyin."
    )
