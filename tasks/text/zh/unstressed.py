"""The neutral tone where grammar gives it, and the suffix 儿."""

import re

from jogak.tasks.text.zh.lexicon import character_sound
from jogak.tasks.text.zh.pinyin import NEUTRAL
from jogak.tasks.text.zh.tokens import Place, Token, places
from jogak.tasks.text.zh.words import NUMERALS

_FINAL_PARTICLES = "哦哟喔耶呦哪啊呀哇啦吧呗嘛呐咯喽"
_LOCATIVES = "上里面边"
_REDUPLICATED_VERBS = "看想说听问试尝玩聊走坐歇等找猜查瞧摸闻读写学谈逛转洗擦摇点拍笑动算数帮劝"
_CHANGEABLE = frozenset(_FINAL_PARTICLES + _LOCATIVES + _REDUPLICATED_VERBS + "个子过")
_EXPERIENCED = "去来看见吃喝听说学做用玩想爱住写读买问"
_MOVING = "走跑飞跳爬游穿越绕驶闪划扫跨接转翻度熬躲"  # after these, 过 is "past"
_NOT_A_SUFFIX = re.compile("[女婴幼孤健男育胎患弃宠少孙侄妻生幸运无为给替爱瘫]$")
_STARTS_A_WORD = re.compile("[子童女歌科时媳孙戏]")


def weaken_syllables(tokens: list[Token]) -> None:
    for place in places(tokens, _CHANGEABLE):
        character = place.slot.simplified
        if character in _LOCATIVES:
            _restore_tone(place)
        elif _is_weak(place):
            place.set_tone(NEUTRAL)
        if character in _REDUPLICATED_VERBS and _starts_reduplication(place):
            if place.slot.sound.tone == 3:  # the weak copy still counts as a third tone
                place.set_tone(2)
            place.token.slots[place.index + 1].sound = place.slot.sound._replace(tone=NEUTRAL)


def _restore_tone(place: Place) -> None:
    """In 身上 and 后面 the neutral tone is optional, and read speech mostly does without it."""
    sound = character_sound(place.slot.simplified)
    is_fixed = place.before[-1:] + place.slot.simplified in ("晚上", "早上", "哪里")
    if sound and place.slot.sound.tone == NEUTRAL and not is_fixed:
        place.set_tone(sound.tone)


def _is_weak(place: Place) -> bool:
    character, before = place.slot.simplified, place.before
    if not before:
        return False
    if character in _FINAL_PARTICLES:
        return not place.after and not (place.index and place.token.tag.startswith("n"))
    if character == "个":
        starts_word = place.slot.listed and place.index == 0 and not place.is_alone
        return not starts_word and before[-1] not in "整个"
    if character == "子":
        is_common_noun = place.token.tag == "n" and place.index > 0 and place.ends_word
        return is_common_noun and not place.slot.listed and before[-1] not in NUMERALS + "之"
    if character == "过":
        follows_verb = place.is_alone and place.tag_before == "v" and before[-1] not in _MOVING
        return follows_verb or (place.index == 1 and place.ends_word and before[-1] in _EXPERIENCED)
    return False


def _starts_reduplication(place: Place) -> bool:
    """看看, but not 说说笑笑 or the noun 点点."""
    word = place.token.simplified
    is_doubled = place.index == 0 and word[1:2] == word[0] and len(word) <= 3
    return is_doubled and len(place.token.slots) > 1 and word not in ("点点", "等等", "数数")


def merge_erhua(tokens: list[Token]) -> None:
    """A suffixed 儿 becomes the r of the syllable before it."""
    for place in reversed(list(places(tokens, {"儿"}))):
        host = place.token if place.index else place.previous
        if host and host.slots and _is_suffix(place):
            stem = host.slots[place.index - 1]
            if stem.simplified and stem.sound.base != "er":
                stem.sound = stem.sound._replace(erhua=True)
                stem.text, stem.end = stem.text + place.slot.text, place.slot.end
                del place.token.slots[place.index]


def _is_suffix(place: Place) -> bool:
    if place.slot.listed:
        return place.slot.sound.tone == NEUTRAL and place.index > 0
    is_name = place.token.tag.startswith("nr") and place.index > 0
    starts_word = place.index == 0 and not place.is_alone and _STARTS_A_WORD.match(place.after)
    return not (is_name or starts_word or _NOT_A_SUFFIX.search(place.before))
