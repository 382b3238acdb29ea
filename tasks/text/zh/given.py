"""Lay a corpus's own pinyin over the words of its text."""

import re
from typing import TypeAlias

from jogak.storage.errors import InputError
from jogak.tasks.text.zh.latin import read_arpabet
from jogak.tasks.text.zh.pinyin import Pinyin, parse_pinyin
from jogak.tasks.text.zh.tokens import Slot, Token

_ARPABET = re.compile(
    r"(A[AEHOWY]|E[HRY]|I[HY]|O[WY]|U[HW])[0-2]?|[CDSTZ]H|HH|JH|NG|[BDFGKLMNPRSTVWYZ]"
)
_ITEM = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f]|(?<=u):)*(?:\d(?:r\b)?)?|\d+|[/.]")

# The syllables of each word in a run of ARPAbet.
_LatinRun: TypeAlias = list[list[Pinyin]]


def apply_pronunciation(tokens: list[Token], pronunciation: str, text: str) -> None:
    """Replace every syllable's sound. An erhua syllable takes the 儿 after it as well."""
    items = _parse(pronunciation, text)
    slots = [(token, slot) for token in tokens for slot in token.slots]
    # A Latin word written in pinyin may have more or fewer syllables than we would give it.
    is_all_pinyin = all(isinstance(item, Pinyin) for item in items)
    surplus = len(items) + _erhua_pairs(items, slots) - len(slots) if is_all_pinyin else 0
    for token in tokens:
        token.slots = []
    position = number = 0
    while number < len(items):
        if position == len(slots):
            raise _mismatch(text, pronunciation, "more syllables than")
        item, (token, slot) = items[number], slots[position]
        end = position
        while end < len(slots) and _is_latin(slots[end][0]) and (surplus or not is_all_pinyin):
            end += 1
        if isinstance(item, list):
            if end == position:
                raise _mismatch(text, pronunciation, "ARPAbet at a place with no Latin letters in")
            _share_out(item, slots[position:end])
            position, number = end, number + 1
        elif end > position and surplus:
            count = max(end - position + surplus, 1)
            surplus -= count - (end - position)
            sounds = [s for s in items[number : number + count] if isinstance(s, Pinyin)]
            _share_out([sounds], slots[position:end])
            position, number = end, number + count
        else:
            slot.sound = item
            token.slots.append(slot)
            position, number = position + 1, number + 1
            if item.erhua and position < len(slots) and slots[position][1].simplified == "儿":
                suffix = slots[position][1]
                slot.text, slot.end = slot.text + suffix.text, suffix.end
                position += 1
    if position < len(slots):
        raise _mismatch(text, pronunciation, "fewer syllables than")


def _is_latin(token: Token) -> bool:
    return token.simplified[0] < "\u0250"


def _erhua_pairs(items: list[Pinyin | _LatinRun], slots: list[tuple[Token, Slot]]) -> int:
    given = sum(isinstance(item, Pinyin) and item.erhua for item in items)
    return min(given, sum(slot.simplified == "儿" for _, slot in slots))


def _share_out(run: _LatinRun, slots: list[tuple[Token, Slot]]) -> None:
    """Word for word if the counts agree; otherwise the last word takes or lends the rest."""
    words = list({id(token): (token, slot.end) for token, slot in slots}.values())
    shared = min(len(run), len(words))
    for number, (token, end) in enumerate(words[:shared]):
        is_last = number == shared - 1
        sounds = [sound for word in run[number : None if is_last else number + 1] for sound in word]
        covered = words[number : None if is_last else number + 1]
        token.slots = [Slot("", "", sound, end) for sound in sounds]
        token.slots[0].text = "".join(word.simplified for word, _ in covered)
        token.slots[-1].end = covered[-1][1]


def _parse(pronunciation: str, text: str) -> list[Pinyin | _LatinRun]:
    items: list[Pinyin | _LatinRun] = []
    words: list[list[str]] = [[]]
    for written in [*_ITEM.findall(re.sub(r"#\d", " ", pronunciation)), ""]:
        if written == "/":
            words.append([])
        elif written == "." or _ARPABET.fullmatch(written):
            words[-1].append(written)
        else:
            if run := list(filter(None, map(read_arpabet, words))):
                items.append(run)
            words = [[]]
            if sound := parse_pinyin(written):
                items.append(sound)
            elif written:
                raise InputError(
                    f"'{written}' in the pinyin of '{text}' is not a syllable. "
                    "Write numbered pinyin such as 'ni2 hao3', with a space after each syllable."
                )
    return items


def _mismatch(text: str, pronunciation: str, problem: str) -> InputError:
    return InputError(
        f"The pinyin '{pronunciation.strip()}' has {problem} its text '{text}'. "
        "Give one syllable a character (erhua such as 'dianr3' covers two), or remove the pinyin."
    )
