"""One pass over a text that writes everything but Hangul and punctuation as Hangul."""

import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum

from jogak.tasks.text.ko.compiler import standard_rules
from jogak.tasks.text.ko.hangul import is_syllable, split, with_final
from jogak.tasks.text.ko.particles import ATTACHED
from jogak.tasks.text.ko.places import END, Left, Right
from jogak.tasks.text.ko.spelling import latin, numbers
from jogak.tasks.text.ko.spelling.characters import PUNCTUATION, SYMBOL_NAMES, clean, read_jamo
from jogak.tasks.text.ko.spelling.counters import UNITS
from jogak.tasks.text.ko.spelling.entries import Entries
from jogak.tasks.text.ko.spelling.hanja import read_hanja, word_initial


class Origin(StrEnum):
    """Where a character of the spelled text came from."""

    WRITTEN = "w"
    NUMBER = "n"
    FOREIGN = "f"
    DICTIONARY = "d"


@dataclass(frozen=True)
class Spelled:
    """Three strings of one length, and what could not be read."""

    text: str
    letters: str  # the text with the user's pronunciations in it, before sound changes
    origins: str
    unread: tuple[str, ...]


_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af"
_PLAIN = re.compile(r"(?:[가-힣 \n?!\"‘’“”),]|\.(?![\da-z]))+")
_HANJA = re.compile(f"[{_HAN}]+")
_GLOSS = re.compile(rf"\(([{_HAN}]{{1,20}})\)")
_JAMO = re.compile("[ㄱ-ㅣ]+")
_EMOTICON = re.compile(r"\^[_.-]?\^+;*|[:;]-?[)D](?!\w)|-_-;*|>[_.]<")
_SPAN = re.compile(
    r"~ ?(?=[-$₩]?\d|(?:오[전후]|영[상하]) ?\d)|(?<=[월화수목금토일])~(?=[월화수목금토일])"
)
_UNIT = re.compile(r"(?<=\d)(?:cm|mm|km|m)[²³23]?(?![A-Za-z])|°[CF]|[ck]?m[²³]")
_PRIME = re.compile(
    r"(?:(?<=[A-Z]'[A-Z])|(?<=[A-Z])(?<![A-Za-z'].))'(?=[A-Z]'|[ 은는이가을를와과의])"
)
_JOINS_NAME = re.compile(r"(?<=[A-Za-z])(?:-(?=\w)|\.(?=[a-z]))")
_EMOJI_PART = re.compile("\u200d.?|[\U0001f3fb-\U0001f3ff]")
_SPACE_NEEDED = re.compile(r"(?<=[,.?!:;…])(?=[가-힣])")


def spell(text: str, entries: Entries | None = None) -> Spelled:
    text = clean(text)
    output = _Output()
    position = 0
    for start, end, spoken in entries.find(text) if entries else ():
        _scan(text, position, start, output)
        output.add_entry(text[start:end], spell(spoken))
        position = end
    _scan(text, position, len(text), output)
    return output.finish()


class _Output:
    def __init__(self) -> None:
        self._text: list[str] = []
        self._letters: list[str] = []
        self._origins: list[str] = []
        self.unread: list[str] = []

    @property
    def last(self) -> str:
        return self._text[-1] if self._text else ""

    def add(self, text: str, origin: Origin = Origin.WRITTEN, letters: str = "") -> None:
        if not text:
            return
        last, first = self.last[-1:], text[0]
        if last in ("", " ", "\n") and first == " ":
            self.add(text.lstrip(" "), origin, letters.lstrip(" "))
            return
        if is_syllable(first) and last and self._stands_apart(last, origin):
            self.add(" ")
        self._text.append(text)
        self._letters.append(letters or text)
        self._origins.append(origin * len(text))

    def _stands_apart(self, last: str, origin: Origin) -> bool:
        if last in ",.?!:;…":
            return True
        if not is_syllable(last):
            return False
        previous = self._origins[-1][-1]
        if origin == Origin.NUMBER:  # the ordinal prefix stays attached: 제삼
            return not re.search("(?<![가-힣])제$", self.last[-2:])
        return origin == Origin.FOREIGN and previous == Origin.NUMBER

    def trim(self) -> None:
        for parts in (self._text, self._letters, self._origins):
            parts[-1] = parts[-1][: len(self.last.rstrip())]

    def add_entry(self, written: str, spoken: Spelled) -> None:
        self.unread += spoken.unread
        letters = spoken.text
        if letters and is_syllable(written[-1]) and is_syllable(letters[-1]):
            # A particle needs the written final back: 꽃잎 [꼰닙], but 꽃잎이 [꼰니피].
            final = split(written[-1])[2]
            if standard_rules().table[Left(final), Right(END)].final == split(letters[-1])[2]:
                letters = letters[:-1] + with_final(letters[-1], final)
        same_shape = list(map(is_syllable, written)) == list(map(is_syllable, letters))
        keeps_spelling = same_shape and re.fullmatch("[가-힣 ]+", written)
        self.add(written if keeps_spelling else spoken.text, Origin.DICTIONARY, letters)

    def finish(self) -> Spelled:
        text = "".join(self._text).rstrip()
        letters, origins = ("".join(parts)[: len(text)] for parts in (self._letters, self._origins))
        return Spelled(text, letters, origins, tuple(self.unread))


def _scan(text: str, position: int, end: int, output: _Output) -> None:
    while position < end:
        if plain := _PLAIN.match(text, position, end):
            output.add(_SPACE_NEEDED.sub(" ", re.sub("  +", " ", plain[0])))
            position = plain.end()
        else:
            position = (
                _read_latin(text, position, end, output)
                or _read_number(text, position, end, output)
                or _read_script(text, position, end, output)
                or _read_symbol(text, position, end, output)
            )


# Each of these reads what it can at a position and gives the next position, or 0 to decline.


def _read_latin(text: str, position: int, end: int, output: _Output) -> int:
    if found := _UNIT.match(text, position, end):
        output.add(" " + UNITS[found[0]], Origin.FOREIGN)
        return found.end()
    if re.match(r"(?:US\$|USD|KRW|EUR|JPY|CNY|GBP) ?\d|\d[LVW]", text[position : position + 6]):
        return 0
    for pattern, read in (
        (latin.ADDRESS, latin.read_address),
        (latin.ABBREVIATION, latin.read_abbreviation),
        (latin.HYPHENATED, latin.read_hyphenated),
        (latin.WORD, latin.read_word),
    ):
        if found := pattern.match(text, position, end):
            output.add(read(found[0]), Origin.FOREIGN)
            return found.end()
    return 0


def _read_number(text: str, position: int, end: int, output: _Output) -> int:
    if not re.search(r"\d", text[position : position + 6]):
        return 0
    for pattern, read in numbers.patterns():
        if (found := pattern.match(text, position, end)) and (words := read(found)):
            output.add(words, Origin.NUMBER, words.replace(" 점 ", " 쩜 "))  # as a point is said
            return found.end()
    return 0


def _read_script(text: str, position: int, end: int, output: _Output) -> int:
    if found := _JAMO.match(text, position, end):
        output.add(" " * is_syllable(output.last[-1:]) + read_jamo(found[0]))
        return found.end()
    if (found := _GLOSS.match(text, position, end)) and _repeats(found[1], output.last):
        return found.end()
    if found := _HANJA.match(text, position, end):
        after_number = text[position - 1 : position].isdigit()
        starts_word = not is_syllable(output.last[-1:]) and not after_number
        reading = read_hanja(found[0], starts_word=starts_word)
        output.unread += _HANJA.findall(reading)
        output.add(" " * after_number + _HANJA.sub(" ", reading))
        return found.end()
    return 0


def _repeats(characters: str, before: str) -> bool:
    """Whether bracketed Hanja only show how the word before them is written: 한자(漢字)."""
    written = before[-len(characters) :]
    reading = read_hanja(characters, starts_word=True)
    if len(written) != len(reading) or not all(map(is_syllable, written)):
        return False
    agreed = sum(
        is_syllable(read) and word_initial(read) == word_initial(syllable)
        for read, syllable in zip(reading, written, strict=True)
    )
    return 2 * agreed >= len(written)


def _read_symbol(text: str, position: int, end: int, output: _Output) -> int:
    character = text[position]
    if (found := _SPAN.match(text, position, end)) and _opens_span(text, position, output.last):
        output.trim()
        output.add("에서 ")
        return found.end()
    if _PRIME.match(text, position, end):
        output.add(" 다시 " if text[position + 1].isupper() else " 다시", Origin.FOREIGN)
    elif found := _EMOTICON.match(text, position, end):
        output.unread.append(found[0])
        output.add(" ")
        return found.end()
    elif name := SYMBOL_NAMES.get(character.lower()):
        between_letters = character == "&" and text[position - 1 : position].isupper()
        output.add("앤" if between_letters else f" {name}", Origin.FOREIGN)
        if (
            not between_letters
            and character in "&+@#=×÷±√№㈜"
            and not _before_particle(text, position)
        ):
            output.add(" ")
    elif _JOINS_NAME.match(text, position, end):
        output.add(" 점 " if character == "." else " ", Origin.FOREIGN)
    elif character in PUNCTUATION:
        output.add(character)
    else:
        stop = _end_of_unread(text, position, end)
        if text[position:stop] != "\u200d":
            output.unread.append(text[position:stop])
            output.add(" ")
        return stop
    return position + 1


def _opens_span(text: str, position: int, last: str) -> bool:
    """Whether a tilde follows a quantity or a weekday, rather than drawing out a word: 안녕~."""
    before = text[max(0, position - 12) : position]
    return is_syllable(last.rstrip()[-1:]) and bool(re.search(r"\d|[월화수목금토일]$", before))


def _before_particle(text: str, position: int) -> bool:
    return is_syllable(text[position + 1 : position + 2]) and bool(
        ATTACHED.match(text, position + 1)
    )


def _end_of_unread(text: str, position: int, end: int) -> int:
    """A word in another script, or an emoji with its modifiers, is reported as one piece."""
    script = _script(text[position])
    stop = position + 1
    while stop < end:
        if part := _EMOJI_PART.match(text, stop, end):
            stop = part.end()
        elif text[stop] == text[position] or (script and _script(text[stop]) == script):
            stop += 1
        else:
            break
    return stop


def _script(character: str) -> str:
    name = unicodedata.name(character, "").replace("-", " ").partition(" ")[0]
    is_letter = unicodedata.category(character)[0] in "LM" or name == "REGIONAL"
    return name if is_letter and name not in ("HANGUL", "LATIN", "CJK") else ""
