"""Quick judgements of what a piece of text is, from its characters alone."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff々"
_KANA = "\u3041-\u3096\u30a1-\u30faー\uff66-\uff9f"
_CJK_LETTER = re.compile(f"[\uac00-\ud7a3{_HAN}{_KANA}]")
_HAN_CHARACTER = re.compile(f"[{_HAN}]")
_KANA_ONLY = re.compile(rf"[\W_]*+[{_KANA}][\W_{_KANA}]*+")
_BREAK_MARK = re.compile(r"#[1-4](?![0-9]|[.,][0-9])")
_ATTACHED_MARK = re.compile(rf"(?<=\w){_BREAK_MARK.pattern}")
# Besides syllables, Baker-style files spell Latin words in ARPAbet between slashes.
_PINYIN_TOKEN = re.compile(r"(?:[a-zü:]{1,7}[1-6]r?|[A-Z]{1,3}[0-5]?|r?[\W_]*)[\W_]*")
_PHONE = re.compile(
    r"(?i)(?:a[aehowxy]|axr|[bdfgklmnprstvwyz]|[cdhjstz]h|e[hry]|i[hxy]|ng|o[wy]|u[hw])[0-2]?"
    r"|pau|sil|spn?|[\W_]+"
)
_CODE = re.compile(r"[^\s\d_/\\]*+[\d_/\\]\S*|\S+\.[A-Za-z]{3,4}")  # an id, a number or a file
_AUDIO_PATH = re.compile(r"(?i)\.(?:wav|flac|mp3|ogg|opus|m4a|aac|webm|aiff?)$")
_TWO_WORDS = re.compile(r"[^\W\d_][^\w\s]* +[^\w\s]*\w|\d +[^\W\d_]")
_SENTENCE_END = re.compile(r"[.!?…]\W*$")
# VITS-style file lists put each stretch of text between two of these.
_LANGUAGE_TAGS = re.compile(
    r"(?i)(?:\[/?(?:KO|KR|ZH|CN|JA|JP|EN|YUE)\]|<\|(?:ko|zh|ja|jp|en|yue)\|>)+"
)
_UNSPACED = re.compile(f"[\u3001-\u30ff\uff01-\uff9f{_HAN}]")
# Sounds that transcribers name in brackets.
NOISES = (
    "(?:background )?noise|laugh(?:s|ter|ing)?|cough(?:s|ing)?|breath(?:s|es|ing)?|sighs?"
    "|sil|spn|unk|silence|pause|music|applause|click|static|crosstalk|clears throat|lip ?smack"
    "|sniffs?|잡음|소음|웃음|기침|숨소리"
    "|한숨|噪音|噪声|雜音|笑声?|咳嗽|雑音|ノイズ|笑い|咳"
)


@dataclass(frozen=True)
class Script:
    """How to measure text: by the letter where each is a syllable, and elsewhere by the word."""

    unit: re.Pattern[str]
    unspelled: re.Pattern[str]  # what leaves the spoken words open

    def units(self, text: str) -> list[str]:
        return self.unit.findall(text.casefold())

    def has(self, cell: str) -> bool:
        """Whether a cell has wording in this script, and is not an id, a number or a path."""
        return bool(self.unit.search(cell)) and (self is CJK or not _CODE.fullmatch(cell.strip()))

    def count_unspelled(self, text: str) -> int:
        return len(self.unspelled.findall(without_marks(text)))

    def overlap(self, written: str, spoken: str) -> float:
        """The share of one text's units that another has too. Spelling out only adds."""
        units = Counter(self.units(written))
        return (units & Counter(self.units(spoken))).total() / units.total() if units else 1.0


CJK = Script(_CJK_LETTER, re.compile("[0-9A-Za-z０-９Ａ-Ｚａ-ｚ%\u1100-\u11ff\u3131-\u3163]"))
ALPHABETIC = Script(re.compile(r"(?<![^\W_])[^\W\d_]+"), re.compile(r"[\d%&$£€]"))


def script_of(rows: Iterable[Sequence[str]]) -> Script:
    """The script of a table's text.

    Beside Korean, Chinese or Japanese, an alphabet spells a translation or a romanisation. But a
    speaker's name in those scripts, or a few rows that have them, do not outweigh sentences.
    """
    found, sentences = [], 0
    for row in rows:
        cells = [cell for cell in row if not _AUDIO_PATH.search(cell)]
        if wide := "".join(filter(has_cjk, cells)):
            found.append(wide)
        sentences += any(is_phrase(cell) and not has_cjk(cell) for cell in cells)
    incidental = len(found) * 4 <= sentences or (is_label(found) and len(found) <= 2 * sentences)
    return ALPHABETIC if incidental else CJK


def has_cjk(text: str) -> bool:
    """Whether the text has Hangul syllables, Chinese characters or kana."""
    return bool(_CJK_LETTER.search(text))


def has_wording(cell: str) -> bool:
    return CJK.has(cell) or ALPHABETIC.has(cell)


def is_phrase(text: str) -> bool:
    """Whether the text has spaces between words, or ends as a sentence does."""
    return bool(_TWO_WORDS.search(text) or _SENTENCE_END.search(text[-8:]))


def is_label(cells: Sequence[str]) -> bool:
    """Whether a column repeats a few short values, as a speaker's name or an emotion does."""

    def is_short(value: str) -> bool:
        if has_cjk(value) or not value:
            return 0 < len(value) <= 12
        return value.count(" ") < 3 and not _SENTENCE_END.search(value[-8:])

    values = set(cells)
    return len(values) * 2 <= len(cells) and all(map(is_short, values))


def has_han(text: str) -> bool:
    return bool(_HAN_CHARACTER.search(text))


def is_kana(text: str) -> bool:
    return bool(_KANA_ONLY.fullmatch(text))


def is_pinyin(text: str) -> bool:
    """Whether the text is pinyin with tone numbers."""
    tokens = text.split()
    known = sum(bool(_PINYIN_TOKEN.fullmatch(token)) for token in tokens)
    return known > 0.7 * len(tokens) and bool(re.search(r"[a-zü][1-6]|[A-Z][0-2]\b", text))


def is_arpabet(text: str) -> bool:
    tokens = text.replace("-", " ").split()
    return len(tokens) > 1 and all(map(_PHONE.fullmatch, tokens))


def joined(lines: Iterable[str]) -> str:
    """Lines as one, with single spaces. Chinese and Japanese have none where a line ended."""
    parts: list[str] = []
    for line in filter(None, (" ".join(line.split()) for line in lines)):
        if parts:
            around = parts[-1][-1] + line[0]
            is_tight = _UNSPACED.search(around) and not re.search("[가-힣]", around)
            parts.append("" if is_tight or re.fullmatch(r"\w-", parts[-1][-2:]) else " ")
        parts.append(line)
    return "".join(parts)


def without_marks(text: str) -> str:
    """The text without the break marks `#1` to `#4`. In "room #4" it is a number."""
    if "#" not in text:
        return text
    return (_BREAK_MARK if has_cjk(text) else _ATTACHED_MARK).sub("", text)


def without_language_tags(text: str) -> str:
    """`[EN]Hello[EN][KO]안녕[KO]` without the tags, and with no two words run together."""

    def gap(tags: re.Match[str]) -> str:
        around = text[max(tags.start() - 1, 0) : tags.start()] + text[tags.end() : tags.end() + 1]
        return " " if re.fullmatch("[!-~][A-Za-z0-9]", around) else ""

    return " ".join(_LANGUAGE_TAGS.sub(gap, text).split()) if _LANGUAGE_TAGS.search(text) else text
