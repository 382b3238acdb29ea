"""Tone sandhi: 一, 不, and runs of third tones."""

import re
from itertools import accumulate

from jogak.tasks.text.reading import Break
from jogak.tasks.text.zh.lexicon import character_sound, word_sounds
from jogak.tasks.text.zh.pinyin import NEUTRAL
from jogak.tasks.text.zh.segmentation import listed_parts
from jogak.tasks.text.zh.tokens import OPAQUE, Place, Slot, Token, clauses, places

_LONGEST_RUN = 8  # monosyllables that are looked at on either side
_DIGITS = "零一二三四五六七八九"
# 一 keeps its first tone as an ordinal, as a digit, and at the end of a word.
_WORDS_ENDING_IN_YI = "统唯之单万专逐合"  # each with 一
_PLAIN_YI_AFTER = re.compile(
    f"(第|[{_DIGITS}十]|[周初]|星期|礼拜|分之|月|[{_DIGITS}十][点比加减乘])$"
)
_PLAIN_YI_BEFORE = re.compile(
    f"[零一二三四五六七八九十]|[月号楼]|点[{_DIGITS}]+(?![十刻分点])|年级|等奖|季度|[比到至加减乘除][{_DIGITS}十两]"
    "|[审级线流期]|把手|中$"
)
# In 一点一滴 and 快一点一起走, 点 is no decimal point. _ stands for the 一 in question.
_A_LITTLE = re.compile("_点一[点滴起样定直]|一点_[点滴起样定直]")


def change_tones(tokens: list[Token]) -> None:
    for place in list(places(tokens, {"一", "不"})):
        if place.slot.sound.base in ("yi", "bu"):
            tone = _underlying_tone(_next_slot(place)) if place.after else None
            is_yi = place.slot.simplified == "一"
            place.set_tone(_tone_of_yi(place, tone) if is_yi else _tone_of_bu(place, tone))
    for clause in clauses(tokens):
        _change_third_tones(clause)


def _next_slot(place: Place) -> Slot:
    if place.ends_word and place.following:
        return place.following.slots[0]
    return place.token.slots[place.index + 1]


def _underlying_tone(slot: Slot) -> int:
    is_changed = slot.sound.tone == NEUTRAL or slot.simplified in ("一", "不")
    cited = character_sound(slot.simplified) if is_changed and slot.simplified else None
    return (cited or slot.sound).tone


def _is_between_repeats(place: Place) -> bool:
    return bool(place.before) and place.before[-1] == place.after[:1] != OPAQUE


def _tone_of_bu(place: Place, next_tone: int | None) -> int:
    if _is_between_repeats(place) or (place.slot.sound.tone == NEUTRAL and place.index):
        return NEUTRAL
    return 2 if next_tone == 4 else 4


def _tone_of_yi(place: Place, next_tone: int | None) -> int:
    is_multiplier = place.after[:1] in ("百", "千") or (
        place.after[:1] in ("万", "亿") and not place.before.endswith(("十", "零"))
    )
    if is_multiplier and not place.before.endswith("第"):
        return 2 if next_tone == 4 else 4
    ends_word = place.ends_word and place.index > 0 and place.token.tag not in ("m", "r", "mq")
    is_in_word = place.index > 0 and (
        place.before[-1] in _WORDS_ENDING_IN_YI or place.token.tag == "nr"
    )
    starts_list = not place.before and place.after.startswith("是")
    if next_tone is None or ends_word or is_in_word or starts_list:
        return 1
    if _is_digit(place):
        return 1
    if _is_between_repeats(place) and place.before[-2:-1] != "一":
        return NEUTRAL
    return 2 if next_tone == 4 else 4


def _is_digit(place: Place) -> bool:
    """Whether 一 is an ordinal or part of a number, a sum or a name such as H1N1."""
    if _A_LITTLE.search(f"{place.before[-2:]}_{place.after[:3]}"):
        return False
    if place.before[-1:] == place.after[:1] == OPAQUE:
        return True
    return bool(_PLAIN_YI_AFTER.search(place.before) or _PLAIN_YI_BEFORE.match(place.after))


def _change_third_tones(clause: list[Token]) -> None:
    """The first of two third tones rises. The rule applies to the tightest joins first, so
    [展览]馆 is 2 2 3 and 小[老虎] is 3 2 3."""
    joins: list[tuple[int, Slot, Slot]] = []
    for number, token in enumerate(clause):
        for index, right in enumerate(token.slots):
            if right.sound.tone != 3 or not (index or number):
                continue
            left = token.slots[index - 1] if index else clause[number - 1].slots[-1]
            if left.sound.tone == 3:
                order = _depth_in_word(token, index) if index else _looseness(clause, number - 1)
                if order is not None:
                    joins.append((order, left, right))
    for _, left, right in sorted(joins, key=lambda join: join[0]):
        if right.sound.tone == 3 and (left.mark or 0) < Break.MAJOR:
            left.sound = left.sound._replace(tone=2)


def _depth_in_word(token: Token, index: int) -> int:
    """0 inside the word's smallest parts, 1 between them."""
    word = token.simplified
    if len(word) < 3 or len(word) != len(token.slots):
        return 0
    if len(word) == 3:
        is_one_and_two = word_sounds(word[1:]) and not word_sounds(word[:2])
        return int(index == (1 if is_one_and_two else 2))
    parts = listed_parts(word)
    edges = accumulate(map(len, parts)) if len(parts) > 1 else range(2, len(word), 2)
    return int(index in edges)


def _starts_foot(clause: list[Token], number: int) -> bool:
    """Third-tone monosyllables pair off from the left, but an odd one out may be a pronoun."""

    def in_run(at: int) -> bool:
        is_near = 0 <= at < len(clause) and abs(at - number) <= _LONGEST_RUN
        return is_near and [slot.sound.tone for slot in clause[at].slots] == [3]

    start, end = number, number + 1
    while in_run(start - 1):
        start -= 1
    while in_run(end):
        end += 1
    skipped = (end - start) % 2 == 1 and clause[start].tag == "r"
    return (number - start - skipped) % 2 == 0


def _looseness(clause: list[Token], number: int) -> int | None:
    """How late the rule applies between two words, or None if a phrase ends there."""
    left, right = clause[number], clause[number + 1]
    sizes = len(left.slots), len(right.slots)
    if sizes == (1, 1):
        return 2 if _starts_foot(clause, number) else 3
    if sizes[0] == 1:
        return 3
    is_predicate_start = left.tag.startswith("n") and right.tag in ("d", "zg", "c")
    is_more_to_come = number + 2 < len(clause)
    return None if is_predicate_start and (sizes[0] > 2 or is_more_to_come) else 4
