"""Katakana: its morae and their phones."""

import re

DEVOICED = "’"  # Open JTalk's mark after a mora whose vowel is whispered
LONG, GEMINATE, NASAL = "ー", "ッ", "ン"

_VOWELS = "aiueo"
_ROWS = {
    "": "ア イ ウ エ オ",
    "k": "カ キ ク ケ コ",
    "g": "ガ ギ グ ゲ ゴ",
    "s": "サ スィ ス セ ソ",
    "z": "ザ ズィ ズ ゼ ゾ",
    "t": "タ ティ トゥ テ ト",
    "d": "ダ ディ ドゥ デ ド",
    "n": "ナ ニ ヌ ネ ノ",
    "h": "ハ ヒ - ヘ ホ",
    "b": "バ ビ ブ ベ ボ",
    "p": "パ ピ プ ペ ポ",
    "m": "マ ミ ム メ モ",
    "y": "ヤ - ユ イェ ヨ",
    "r": "ラ リ ル レ ロ",
    "w": "ワ ウィ - ウェ ウォ",
    "f": "ファ フィ フ フェ フォ",
    "v": "ヴァ ヴィ ヴ ヴェ ヴォ",
    "sh": "シャ シ シュ シェ ショ",
    "j": "ジャ ジ ジュ ジェ ジョ",
    "ch": "チャ チ チュ チェ チョ",
    "ts": "ツァ ツィ ツ ツェ ツォ",
    "kw": "クァ クィ クゥ クェ クォ",
    "gw": "グァ グィ グゥ グェ グォ",
    **{
        consonant
        + "y": f"{kana}ャ - {kana}ュ {kana + 'ェ' if kana not in 'テデフ' else '-'} {kana}ョ"
        for consonant, kana in zip("kgnhbpmrtdf", "キギニヒビピミリテデフ", strict=True)
    },
}
_PHONES: dict[str, tuple[str, ...]] = {
    mora: (consonant, vowel) if consonant else (vowel,)
    for consonant, row in _ROWS.items()
    for vowel, mora in zip(_VOWELS, row.split(), strict=True)
    if mora != "-"
}
_ROMAJI = {"".join(phones): mora for mora, phones in _PHONES.items()}
_ROMAJI_MORA = re.compile("|".join(_ROMAJI) + "|n|m(?=[bp])|k(?=k)|s(?=s)|p(?=p)|t(?=t|ch)")
_SAME_SOUNDS = (
    "ヲオ ヰイ ヱエ ヂジ ヅズ ァア ィイ ゥウ ェエ ォオ ャヤ ュユ ョヨ ヮワ ヵカ ヶケ "
    "ヂャジャ ヂュジュ ヂェジェ ヂョジョ ヴャビャ ヴュビュ ヴョビョ クヮクァ グヮグァ"
)
_PHONES |= {p[: len(p) // 2]: _PHONES[p[len(p) // 2 :]] for p in _SAME_SOUNDS.split()}
_PHONES |= {"シィ": ("s", "i"), NASAL: ("N",), GEMINATE: ("cl",), LONG: ()}

_MORA = re.compile(f"(?:{'|'.join(sorted(_PHONES, key=len, reverse=True))}){DEVOICED}?")
_TO_KATAKANA: dict[int, int | str] = {code: code + 0x60 for code in range(0x3041, 0x3097)}
_TO_KATAKANA |= {ord(old): "ヴ" + small for old, small in zip("ヷヸヹヺ", "ァィェォ", strict=True)}


def _kana_ending_in(vowels: str) -> str:
    return "".join(k for k, p in _PHONES.items() if len(k) == 1 and p and p[-1] in vowels)


_LENGTHENING = re.compile(
    "|".join(
        f"{kana}(?<=[{_kana_ending_in(vowels)}]{kana})"
        for kana, vowels in (("ア", "a"), ("イ", "ie"), ("ウ", "uo"), ("エ", "e"), ("オ", "o"))
    )
)


def to_katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def to_hiragana(katakana: str) -> str:
    return "".join(chr(ord(kana) - 0x60) if "ァ" <= kana <= "ヶ" else kana for kana in katakana)


def from_romaji(word: str) -> str | None:
    """The katakana for a word in lower-case romaji, or None if it is not romaji."""
    pieces = _ROMAJI_MORA.findall(word)
    if "".join(pieces) != word:
        return None
    return "".join(_ROMAJI.get(piece, NASAL if piece in "nm" else GEMINATE) for piece in pieces)


def split_morae(katakana: str) -> list[str]:
    """The morae, each with its devoicing mark. Other characters are passed over."""
    return _MORA.findall(katakana)


def mora_phones(mora: str, *, before: str, after: str) -> tuple[str, ...]:
    """The phones of a mora, given the phone before it and the mora after it."""
    plain = mora.rstrip(DEVOICED)
    if plain == LONG:
        held = before.lower() if before in ("I", "U") else before
        return (held,) if held and held in _VOWELS + "N" else ()
    following = _PHONES.get(after.rstrip(DEVOICED), ())
    if plain == GEMINATE and following[:1] in (("s",), ("sh",), ("f",), ("h",), ("hy",)):
        return ("cs",)
    phones = _PHONES[plain]
    if plain != mora and len(phones) == 2 and phones[1] in "iu" and after != LONG:
        return (phones[0], phones[1].upper())
    return phones


def sound_key(katakana: str) -> str:
    """The same length, with one spelling for each sound: トウ, トオ and トー are all トー."""
    plain = katakana.replace("ヲ", "オ").replace("ヂ", "ジ").replace("ヅ", "ズ")
    return _LENGTHENING.sub(LONG, plain)
