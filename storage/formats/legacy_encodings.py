"""Telling encodings apart by how plausible the decoded text is in one of our languages.

Most bytes of one East Asian encoding are valid in the others, so validity settles little. Each
language gets a coarse unigram model instead: a list of its commonest characters, then the tiers
into which its national standard sorts the rest.
"""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from jogak.storage.formats import western

NAMES = {
    "cp949": "CP949",
    "cp932": "Shift-JIS",
    "gb18030": "GB18030",
    "cp950": "Big5",
    "euc_jp": "EUC-JP",
    "cp1252": "Windows-1252",
    "mac_roman": "Mac Roman",
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16 (big-endian)",
}
# All scores are natural logarithms of probabilities.
DECISIVE = 3.0  # twenty times as likely as the next reading
_EXPECTED = 12.0  # the head start of the encoding that neighbouring files suggest
_FOREIGN = 8.0  # the cost of one language in the encoding of another
_RARE = {"euc_jp": 4.0, "mac_roman": 3.5}  # the cost of an encoding that few people still use
_TYPICAL = -7.5  # a character of ordinary text, on average, with room to spare
_TYPICAL_ENGLISH = -3.0  # quotes and dashes; an accent may be those in the other encoding
_GIBBERISH = -13.5
_ASCII, _PUNCTUATION, _SYMBOL, _UNKNOWN, _CONTROL = -3.5, -5.5, -11.0, -16.0, -25.0
_PLAIN = re.compile(r"[ -~\t\r\n]+")
_SAMPLE_CHARACTERS, _SAMPLE_FILES = 200_000, 1000

_NATIVE = {"cp949": "ko", "cp932": "ja", "euc_jp": "ja", "gb18030": "hans", "cp950": "hant"}
_WESTERN = ("cp1252", "mac_roman")
_NATIVE |= dict.fromkeys(_WESTERN, "en")
_COMMON_HANGUL = (
    "이다는의에을를하가고지한로은기서사도어리자있수대아인시나그들정해것요일라적부전상게구으보만"
    "주제장과성니면스원소여우내었했국중경연동거않없습까네세마무신문비화위계학모생공치오미조관회"
    "유방실선말할개물간안분저러려야와드데행용진단되된후더때발음통결교체업력산식영금감재민운당명"
    "차바람터름날집늘많좋너잘못알았겠워입합래런렇같건걸며려르른트크프년월번두살속심양역열예왜외"
    "작점종좀죠줄질참처청초최출친타특파편표피함항현호확활히각강갈군근길김남노누눈던돈될든등또럼"
    "레루리맛매머먹목몇반받밤밥배버법변별복본불새설손순술약언얼없엇온올잠절접증직책천추침코키태"
    "테토판평포품필형님난달답던독돌됐디따떻랑랐료류린림막망맞메백병봐빠뭐녕갑싶써쓰앞졌져줘쪽찾"
)
_COMMON_SHARED_HAN = (
    "的一是不了在人有我他中大上到你地也子就道那要下以生出年得可自和着她去之家小心多天而能好都然"
    "日起成事只作想看文手十用主行方又如前所本面公同三已老分外但身些高意法此回二理美月明其全工己"
    "部正名定女力等很最新什打便位因重被走四第相次政海口使教西再平真世信北少加化由代入先山五太水"
    "果合安金比目常表先今活命原保您吃喝找把才每您呢吧啊哪快放做知白叫住感情民市物期品解接受特度"
    "早晚百千六七八九元朋友孩名字候喜需必花星病司服元款首交利直系通提任求格空非完拿跟跑站半房"
)
_COMMON_SIMPLIFIED = (
    "这个们来为国说时会对里后过么没于还发当无开见经头从动两长样现将与进实点种儿话问机给几业间电"
    "门东听气关并却军产万体别处总场师书员华报马张难数车应亲务记边风战许让觉题买卖钱请谢吗爱欢"
    "学写习认识该办号岁饭带远运连选线级条变计设则结网险费"
)
_COMMON_TRADITIONAL = (
    "這個們來為國說時會對裡後過麼沒於還發當無開見經頭從動兩長樣現將與進實點種兒話問機給幾業間電"
    "門東聽氣關並卻軍產萬體別處總場師書員華報馬張難數車應親務記邊風戰許讓覺題買賣錢請謝嗎愛歡"
    "學寫習認識該辦號歲飯帶遠運連選線級條變計設則結網險費著"
)


class Decoding(NamedTuple):
    score: float
    encoding: str
    text: str


def decodings(data: bytes, expected: str | None = None) -> list[Decoding]:
    """The distinct plausible readings of some bytes, the likeliest first."""
    if expected and (text := _decode(data, expected)):
        score, mean = _score(text, expected, [_NATIVE[expected]])
        if mean > (_TYPICAL_ENGLISH if expected in _WESTERN else _TYPICAL):
            return [Decoding(score, expected, text)]
    found = []
    for encoding in NAMES:
        if text := _decode(data, encoding):
            score, mean = _score(text, encoding)
            if mean > _GIBBERISH:
                favoured = encoding == expected or {encoding, expected} == set(_WESTERN)
                rarity = _RARE.get(encoding, 0) * (encoding == expected and encoding in _WESTERN)
                found.append(Decoding(score + _EXPECTED * favoured + 2 * rarity, encoding, text))
    distinct: dict[str, Decoding] = {}
    for decoding in sorted(found, reverse=True):
        distinct.setdefault(unicodedata.normalize("NFKC", decoding.text), decoding)
    return list(distinct.values())


def shared_encoding(contents: Iterable[bytes]) -> str | None:
    """The legacy encoding that a set of files points to, though each may be too short to tell.

    Files in UTF-8 have a say too, through their language.
    """
    totals = dict.fromkeys(_NATIVE, 0.0)
    for number, data in enumerate(data for data in contents if not data.isascii()):
        if number == _SAMPLE_FILES:
            break
        scores = _votes(data)
        best = max(scores.values())
        for encoding, score in scores.items():
            totals[encoding] += max(score - best, -2 * _EXPECTED)  # one odd file cannot veto
    first, second = sorted(totals, key=lambda encoding: -totals[encoding])[:2]
    agreed = totals[first] - totals[second] >= DECISIVE or _NATIVE[first] == _NATIVE[second]
    return first if agreed else None


def _votes(data: bytes) -> dict[str, float]:
    text = _decode(data, "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8")
    if text and (max(text) >= "\u3000" or western.likelihood(text[:2000]) > -len(text[:2000])):
        return {encoding: _likelihood(text, language) for encoding, language in _NATIVE.items()}
    texts = {encoding: _decode(data, encoding) for encoding in _NATIVE}
    return {name: _score(text, name)[0] if text else -1e9 for name, text in texts.items()}


def _decode(data: bytes, encoding: str) -> str | None:
    # EUC-KR spells a rare syllable as a filler and three letters, which CP949 leaves apart.
    for codec in ("euc_kr", encoding) if encoding == "cp949" else (encoding,):
        try:
            return data.decode(codec)
        except UnicodeDecodeError:
            continue
    return None


def _score(text: str, encoding: str, languages: Iterable[str] = ()) -> tuple[float, float]:
    """The likelihood in the language that fits best, and its mean over what is not plain ASCII."""
    text = text[:_SAMPLE_CHARACTERS]
    odd = len(_PLAIN.sub("", text))
    if not languages:
        languages = ["en"] if encoding in _WESTERN else ["ko", "ja", "hans", "hant"]
        languages += [] if encoding in _NATIVE else ["en"]
    score, unbiased = max(
        (likelihood - _FOREIGN * (language != _NATIVE.get(encoding)), likelihood)
        for language in languages
        for likelihood in [_likelihood(text, language)]
    )
    return score + _ASCII * (len(text) - odd) - _RARE.get(encoding, 0), unbiased / max(odd, 1)


def _likelihood(text: str, language: str) -> float:
    """Of the characters that are not plain ASCII."""
    if language == "en":
        return western.likelihood(text[:_SAMPLE_CHARACTERS])
    model, counts = _model(language), Counter(_PLAIN.sub("", text[:_SAMPLE_CHARACTERS]))
    return sum(count * model.get(character, _UNKNOWN) for character, count in counts.items())


@cache
def _model(language: str) -> dict[str, float]:
    """Each tier's share of running text, spread evenly over its characters. Later tiers win."""
    tiers: list[tuple[str, float]]
    if language == "ko":
        tiers = [
            (_block("cp949", 0xCAA1, 0xFDFE), 0.003),
            (_span(0xAC00, 0xD7A3), 0.002),
            (_span(0x1100, 0x11FF) + _span(0x3131, 0x3163), 0.003),
            (_block("cp949", 0xB0A1, 0xC8FE, lowest_trail=0xA1), 0.1),
            (_COMMON_HANGUL, 0.88),
        ]
    elif language == "ja":
        tiers = [
            (_span(0xFF61, 0xFF9F), 0.0005),
            (_block("cp932", 0x989F, 0xEAA4), 0.005),
            (_block("cp932", 0x889F, 0x9872), 0.3),
            (_span(0x30A1, 0x30F6) + "ー々", 0.2),
            (_span(0x3041, 0x3093), 0.5),
        ]
    elif language == "hans":
        tiers = [
            (_block("gb2312", 0xD8A1, 0xF7FE), 0.005),
            (_block("gb2312", 0xB0A1, 0xD7F9), 0.33),
            (_COMMON_SHARED_HAN + _COMMON_SIMPLIFIED, 0.65),
        ]
    else:
        tiers = [
            (_block("cp950", 0xC940, 0xF9D5), 0.005),
            (_block("cp950", 0xA440, 0xC67E), 0.33),
            (_COMMON_SHARED_HAN + _COMMON_TRADITIONAL, 0.65),
        ]
    model = dict.fromkeys(_span(0, 0x1F), _CONTROL)
    model |= dict.fromkeys(_span(0xFF01, 0xFF5E) + _span(0x3000, 0x301F) + "℃°×±※→₩￦￥", _SYMBOL)
    model |= dict.fromkeys("，。、！？：；“”‘’…—·・「」『』《》（）～\u3000", _PUNCTUATION)
    for characters, share in tiers:
        model |= dict.fromkeys(characters, math.log(share / len(set(characters))))
    return model


def _span(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


def _block(codec: str, first: int, last: int, *, lowest_trail: int = 0x40) -> str:
    """The characters between two double-byte codes."""
    codes = (code for code in range(first, last + 1) if code & 0xFF >= lowest_trail)
    decoded = (_decode(code.to_bytes(2), codec) for code in codes)
    return "".join(text for text in decoded if text and len(text) == 1)
