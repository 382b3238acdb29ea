"""Tell the languages apart by their letters, without loading any reader."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from jogak.storage.errors import InputError

LANGUAGE_NAMES = {"ko": "Korean", "zh": "Mandarin", "ja": "Japanese", "en": "English"}

_SAMPLE = 4000  # characters of a text that are looked at
_HANGUL = re.compile("[\uac00-\ud7a3\u1100-\u11ff]")
_KANA = re.compile("[\u3041-\u3096\u30a1-\u30fa]")
_HAN = re.compile("[\u3400-\u9fff\U00020000-\U000323af]")
_OTHER_SCRIPTS = re.compile("[\u0370-\u052f\u0531-\u10ff\u1200-\u137f\u1780-\u17ff]")
_LATIN_WORD = re.compile(r"(?<![^\s\"'(“])[A-Za-z\xc0-\u024f\u1e00-\u1eff'’]+(?![^\s,.!?;:\")”])")
_ENGLISH = re.compile(
    r"(?i)the|an?|is|are|was|were|am|you|your|i|we|he|she|it|this|that|and|of|to|in|for|how|what"
    r"|not|have|has|do|my|with|please"
)
_NOT_ENGLISH = re.compile(
    r"(?i)le|les|la|des|du|est|et|une?|je|vous|nous|pas|que|qui|el|los|las|es|una|por|con|del|y|de"
    r"|der|das|und|ist|ich|nicht|ein|eine|sie|il|che|di|não|um|uma|het|een|och|är"
)
# Grammar words that Japanese and Korean hardly ever write in these characters.
_CHINESE_WORDS = re.compile(
    "[我是很們這那哪誰沒]|[今明昨]天|可以|不[要在能知好去]|一[個下起]|[他她]的|中[国國]人|大家好"
    "|早上好|晚安|再見|謝謝|[的了](?=[。，！？,.!?])"
)
_CHINESE_ENOUGH = 2.0
_MOSTLY_ENGLISH = 0.6  # of the words; other languages in Latin letters share a third or so


def detect_language(texts: Iterable[str]) -> str:
    """The code of the language that most of these texts are in."""
    votes: Counter[str] = Counter()
    latin: list[str] = []
    for text in texts:
        text = _sample(text)
        hangul, kana, han = (len(letters.findall(text)) for letters in (_HANGUL, _KANA, _HAN))
        if not hangul + kana + han:
            latin.append(text)
        elif hangul > kana and 6 * hangul >= han:
            votes["ko"] += 1
        elif _is_japanese(text, kana, han):
            votes["ja"] += 1
        elif han:
            votes["zh" if _chinese_evidence(text) >= _CHINESE_ENOUGH else "han"] += 1
    if len(latin) > 4 * votes.total() and _english_share(" ".join(latin)) > _MOSTLY_ENGLISH:
        return "en"
    # Texts in characters that all three share side with the rest; a word list is Mandarin.
    shared = votes.pop("han", 0)
    if shared > 20 * votes.total():
        return "zh"
    if not votes:
        raise InputError(
            "The text is not in Korean, Mandarin, Japanese or English. Check the transcripts, "
            "or name the language with --language ko, zh, ja or en."
        )
    return max(LANGUAGE_NAMES, key=votes.__getitem__)


def check_language(text: str, code: str) -> None:
    """Raise InputError if the text is plainly in another language. An unclear text passes."""
    sample = _sample(text)
    found = _other_than_english(sample) if code == "en" else _foreign_language(sample, code)
    if found is None:
        return
    excerpt = " ".join(text[:200].split())
    excerpt = excerpt if len(excerpt) <= 30 else excerpt[:30] + "…"
    own = LANGUAGE_NAMES[code]
    article = "an" if found[0] in "AEIOU" else "a"
    remedy = f", or use {article} {found} voice" if found in LANGUAGE_NAMES.values() else ""
    raise InputError(
        f"The text '{excerpt}' is in {found}, but the voice's language is {own}. "
        f"Give it {own} text{remedy}."
    )


def _sample(text: str) -> str:
    if len(text) > _SAMPLE:  # evenly spread, so that a foreign preface does not decide
        step = len(text) // 10
        text = " ".join(text[at : at + _SAMPLE // 10] for at in range(0, len(text), step))
    return unicodedata.normalize("NFKC", text)


def _foreign_language(text: str, code: str) -> str | None:
    hangul, kana, han = (len(letters.findall(text)) for letters in (_HANGUL, _KANA, _HAN))
    own = {"ko": hangul, "zh": han, "ja": kana + han}[code]
    if code != "ko" and hangul > (own if code == "ja" and kana else own / 5) and hangul > kana:
        is_quoted = hangul <= own and _chinese_evidence(text) >= _CHINESE_ENOUGH
        if not is_quoted:
            return "Korean"
    if code == "zh" and _is_japanese(text, kana, han) and kana:
        return "Japanese"
    if code == "ko" and kana + han > 4 * hangul and kana > hangul:
        return "Japanese"
    native = hangul if code == "ko" else kana
    if code != "zh" and han > 8 * native:
        evidence = _chinese_evidence(text) + (han >= 6 and code == "ko" and not hangul) * 2
        if evidence >= _CHINESE_ENOUGH * (1 + native):
            return "Japanese" if code == "ko" and _is_japanese(text, kana, han) else "Mandarin"
    letters = hangul + kana + han
    if len(_OTHER_SCRIPTS.findall(text)) > 3 + 4 * letters:
        return "another language"
    return None if letters else _latin_language(text)


def _other_than_english(text: str) -> str | None:
    """An English sentence may quote a few words in another script."""
    words = _LATIN_WORD.findall(text)
    hangul, kana, han, others = (
        0 if text.isascii() else len(letters.findall(text))
        for letters in (_HANGUL, _KANA, _HAN, _OTHER_SCRIPTS)
    )
    has_grammar = any(map(_ENGLISH.fullmatch, words))
    if hangul + kana + han + others / 3 > (sum(map(len, words)) if has_grammar else 2 * len(words)):
        if others > hangul + kana + han:
            return "another language"
        if hangul > kana and 6 * hangul >= han:
            return "Korean"
        return "Japanese" if _is_japanese(text, kana, han) else "Mandarin"
    if has_grammar or len({w for w in words if w.islower() and _NOT_ENGLISH.fullmatch(w)}) < 2:
        return None
    return "another language" if _english_share(text) < _MOSTLY_ENGLISH else None


def _english_share(text: str) -> float:
    from jogak.tasks.text.en.lexicon import is_listed

    words = re.findall(r"[^\W\d_]{2,}(?:'[a-z]+)?", _sample(text).lower().replace("’", "'"))
    return sum(is_listed(w) and not _NOT_ENGLISH.fullmatch(w) for w in words) / max(len(words), 1)


def _latin_language(text: str) -> str | None:
    """Names, acronyms and short phrases in Latin letters are read; whole sentences are not."""
    words = _LATIN_WORD.findall(text)
    lower = sum(word.islower() for word in words)
    if len(words) >= 3 and lower >= 2 and any(map(_ENGLISH.fullmatch, words)):
        return "English"
    return "another language" if lower >= 4 else None


def _is_japanese(text: str, kana: int, han: int) -> bool:
    if kana > han:
        return True
    if _chinese_evidence(text) >= max(_CHINESE_ENOUGH, kana):
        return False
    return (kana > 1 and 10 * kana >= han) or any(map(_is_japanese_form, set(_HAN.findall(text))))


def _chinese_evidence(text: str) -> float:
    characters = _HAN.findall(text)
    return (
        sum(map(_chinese_weight, characters))
        + len(_CHINESE_WORDS.findall(text)) * 1.5
        + min(len(characters) / 12, 1.5)
    ) - 2 * sum(map(_is_japanese_form, characters))


# The national character sets, which Python ships as codecs, say who writes a character.
@lru_cache(maxsize=8192)
def _chinese_weight(character: str) -> float:
    if not (_encoded(character, "gb2312") or _encoded(character, "big5")):
        return 0.0
    japanese = _encoded(character, "cp932")
    if not japanese:
        return 0.5 if _encoded(character, "euc_kr") else 2.0
    is_everyday_japanese = japanese < b"\x98\x9f"  # JIS level 1
    is_simplified = not _encoded(character, "big5")
    return 0.0 if is_everyday_japanese else 1.0 if is_simplified else 0.25


@lru_cache(maxsize=8192)
def _is_japanese_form(character: str) -> bool:
    chinese = _encoded(character, "gb2312") or _encoded(character, "big5")
    return not chinese and b"" < _encoded(character, "cp932") < b"\x98\x9f"


def _encoded(character: str, codec: str) -> bytes:
    return character.encode(codec, "ignore")
