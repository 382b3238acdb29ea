"""English words in katakana, by the habits of Japanese loanwords (外来語の表記)."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from jogak.tasks.text.en.arpabet import VOWELS
from jogak.tasks.text.en.borrowing import Sound, borrowed_sounds, compound_parts

_NONE = Sound("", "")
_VOWELS = frozenset((*VOWELS, "AX"))
# A consonant before a, i, u, e and o, and then before no vowel.
_ROWS = {
    name: row.split("/")
    for entry in """
        =ア/イ/ウ/エ/オ/ K=カ/キ/ク/ケ/コ/ク G=ガ/ギ/グ/ゲ/ゴ/グ S,TH=サ/シ/ス/セ/ソ/ス
        Z,DH=ザ/ジ/ズ/ゼ/ゾ/ズ T=タ/ティ/ツ/テ/ト/ト D=ダ/ディ/ドゥ/デ/ド/ド N=ナ/ニ/ヌ/ネ/ノ/ン
        HH=ハ/ヒ/フ/ヘ/ホ/ F=ファ/フィ/フ/フェ/フォ/フ B,V=バ/ビ/ブ/ベ/ボ/ブ P=パ/ピ/プ/ペ/ポ/プ
        M=マ/ミ/ム/メ/モ/ム L,R=ラ/リ/ル/レ/ロ/ル Y=ヤ/イ/ユ/イエ/ヨ/イ W=ワ/ウィ/ウ/ウェ/ウォ/ウ
        SH=シャ/シ/シュ/シェ/ショ/シュ CH=チャ/チ/チュ/チェ/チョ/チ JH,ZH=ジャ/ジ/ジュ/ジェ/ジョ/ジ
        NG=ンガ/ンギ/ング/ンゲ/ンゴ/ング TS=ツァ/ツィ/ツ/ツェ/ツォ/ツ
    """.split()  # noqa: SIM905
    for names, row in [entry.split("=")]
    for name in names.split(",")
}
# A Japanese vowel, and what follows it.
_FULL = {
    "AA": "a", "AE": "a", "AH": "a", "AO": "oー", "AW": "aウ", "AY": "aイ", "EH": "e", "ER": "aー",
    "EY": "eー", "IH": "i", "IY": "iー", "OW": "oー", "OY": "oイ", "UH": "u", "UW": "uー",
}  # fmt: skip
_BY_LETTER = {"a": "a", "e": "e", "i": "i", "y": "i", "o": "o", "u": "a"}
_DOUBLING = frozenset(("P", "T", "K", "CH", "SH", "JH", "D", "G", "TS", "DZ"))
_SMOOTHINGS = {
    "ーー": "ー", "クウィ": "クイ", "クウェ": "クエ", "クウォ": "クオ",
    "クワ": "クア", "ウアー": "ワー", "トウィ": "ツイ", "スウィ": "スイ", "グウェ": "ゲ",
}  # fmt: skip


def established(word: str) -> str | None:
    """The settled spelling of a lower-case word, where the rules would miss it."""
    return _established().get(word)


def to_katakana(word: str) -> str:
    return "".join(established(part) or _by_rule(part) for part in compound_parts(word))


def _by_rule(word: str) -> str:
    sounds = _merged(borrowed_sounds(word))
    padded = [_NONE, *sounds, *[_NONE] * 4]
    kana, onset, vowel = "", "", ""
    for at, sound in enumerate(sounds, 1):
        before, after = padded[at - 1], padded[at + 1 : at + 5]
        if sound.phone in _VOWELS:
            vowel = _vowel(sound, before, after, is_first=not vowel)
            kana += _mora(onset, vowel[0], _is_palatal(before, sound, onset)) + vowel[1:]
            onset = "R" if sound.phone == "ER" and after[0].phone in _VOWELS else ""
            if sound.phone in ("AY", "EY", "OY") and after[0].phone == "ER":
                onset = "Y"
            continue
        if before.phone in _VOWELS and len(vowel) == 1 and _doubles(before, sound, after):
            kana += "ッ"
        is_glided = after[0].phone == "Y" and after[1].phone in ("UW", "UH", "AX", "ER")
        if after[0].phone in _VOWELS or is_glided:
            onset = onset or sound.phone
        else:
            kana += _closing(sound, before, after[0])
    for rough, usual in _SMOOTHINGS.items():
        kana = kana.replace(rough, usual)
    return "ホ" * (word.startswith("wh") and kana.startswith("ワ")) + kana


def _merged(sounds: Sequence[Sound]) -> list[Sound]:
    """With ts and dz as one sound, and without the vowel of a syllabic l."""
    merged: list[Sound] = []
    for sound, after in zip(sounds, [*sounds[1:], _NONE], strict=True):
        pair = merged[-1].phone + sound.phone if merged else ""
        if pair in ("TS", "DZ") and after.phone not in _VOWELS:
            merged[-1] = sound._replace(phone=pair)
        elif not (
            sound.phone == "AX" and sound.letter not in "aeiouy" and after.phone in ("L", "M")
        ):
            merged.append(sound)
    return merged


def _vowel(sound: Sound, before: Sound, after: Sequence[Sound], *, is_first: bool) -> str:
    phone, letter, following = sound.phone, sound.letter, after[0].phone
    spelt, is_last = _BY_LETTER.get(letter, "a"), not following
    if phone == "ER":
        if following in _VOWELS:
            return (
                "u" if before.phone in ("Y", "CH") and letter == "u" and not sound.stress else spelt
            )
        return "o" if letter == "o" and not sound.stress and before.phone == "F" else "aー"
    if phone in ("AX", "IH") and not sound.stress:
        return _weak_vowel(sound, before, after, is_first=is_first)
    if phone in ("AA", "AO") and following != "R":
        is_short = (letter == "o" and sound.next_letter != "u") or (
            before.phone == "W" and phone == "AA"
        )
        return "o" if is_short else _FULL[phone]
    if phone == "EH" and letter == "a" and following == "R" and after[1].phone in _VOWELS:
        return "a"
    if phone == "AA" and letter == "o" and after[1].phone in _VOWELS:
        return "o"
    if phone == "AO" and after[1].phone in ("", *_VOWELS):
        return "o" + "ー" * (sound.stress == 1 and after[1].phone == "IY")  # store, story
    if phone == "EY" and (
        following in ("", *_VOWELS) or sound.next_letter + following in ("iN", "yZ")
    ):
        return "eイ"
    if phone in ("IY", "UW") and (
        following in (*_VOWELS, "R") or not (sound.stress or is_last or not after[1].phone)
    ):
        return _FULL[phone][0] + "ー" * (phone == "UW" and sound.stress > 0)
    if phone == "OW" and sound.next_letter not in ("w", "a", "e"):
        is_open = is_first if is_last else sound.stress == 1 or not after[1].phone
        return "o" + "ー" * is_open
    return _FULL[phone]


def _weak_vowel(sound: Sound, before: Sound, after: Sequence[Sound], *, is_first: bool) -> str:
    """Japanese has no schwa, and gives back the vowel that is written."""
    letter, following = sound.letter, after[0].phone
    if before.phone == "Y" or (letter == "u" and before.phone in ("CH", "JH", "ZH")):
        return "u" if letter == "u" else _BY_LETTER.get(letter, "a")
    if before.phone in ("SH", "ZH", "CH") and following in ("N", "L") and letter != "e":
        return "o" if following == "N" else "a"  # -tion and -cial
    if before.phone + letter + following == "FuL":
        return "u"
    if letter == "a" and following == "JH":
        return "eー"
    if before.phone in ("CH", "JH") and letter == "e" and following == "N" and not after[1].phone:
        return "i"
    if letter == "e" and is_first and before.phone in ("R", "B", "P"):
        return "i"
    is_silent = (
        before.phone in ("P", "V", "K", "Z", "S") and following == "N" and not after[1].phone
    )
    if letter == "e" and is_silent:
        return "u"
    return "a" if letter == "o" and sound.next_letter == "u" else _BY_LETTER.get(letter, "a")


def _is_palatal(before: Sound, sound: Sound, onset: str) -> bool:
    if before.phone == "Y":
        return onset != "Y"
    if sound.phone == "AE":
        return onset in ("K", "G")
    return sound.phone == "UW" and onset in ("T", "D", "N") and sound.letter in "uew"


def _mora(onset: str, vowel: str, is_palatal: bool) -> str:
    row = _ROWS[onset]
    if not is_palatal or vowel not in "auo":
        return row["aiueo".index(vowel)]
    return {"T": "チ", "D": "デ", "F": "フ"}.get(onset, row[1]) + "ャュョ"["auo".index(vowel)]


def _doubles(vowel: Sound, sound: Sound, after: Sequence[Sound]) -> bool:
    """Whether a short vowel is followed by ッ."""
    rest = [one.phone for one in after if one.phone]
    if rest in ([], ["S"], ["Z"]):
        return sound.phone in _DOUBLING
    has_vowel_next = rest[0] in (*_VOWELS, "L")
    if vowel.letter + vowel.next_letter in ("oo", "ea") and rest[0] in ("ER", "IY", "IH"):
        return sound.phone in ("K", "D") and len(rest) <= 2  # cookie, header
    if not (vowel.stress and has_vowel_next and (sound.is_doubled or sound.phone == "SH")):
        return False
    if sound.phone == "SH":
        return rest[1:] in ([], ["N"], ["NG"])
    if sound.phone in ("T", "D", "G", "S", "F"):
        return rest[1:2] == ["JH"] or (rest[1:] == ["NG"] and sound.phone == "T")
    return sound.phone in _DOUBLING and not (rest[1:2] == ["T"] and len(rest) <= 3)


def _closing(sound: Sound, before: Sound, after: Sound) -> str:
    """A consonant with no vowel after it."""
    phone = sound.phone
    if phone == "R" and before.phone in _VOWELS:
        return (
            "ー" if before.phone in ("AA", "AO") and (after.phone or before.phone == "AA") else "ア"
        )
    if (phone == "NG" and after.phone in ("K", "G")) or (
        phone == "M" and after.phone in ("P", "B", "F")
    ):
        return "ン"
    return _ROWS["Z" if phone == "DZ" else phone][5]


@cache
def _established() -> dict[str, str]:
    text = Path(__file__).with_name("loanwords.txt").read_text(encoding="utf-8")
    return dict(entry.split("=") for entry in re.sub("#.*", "", text).split())
