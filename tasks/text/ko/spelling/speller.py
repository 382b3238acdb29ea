"""One pass over a text that writes everything but Hangul and punctuation as Hangul."""

import re
import unicodedata

from jogak.tasks.text.ko.hangul import is_syllable
from jogak.tasks.text.ko.particles import ATTACHED
from jogak.tasks.text.ko.spelling import latin
from jogak.tasks.text.ko.spelling.characters import PUNCTUATION, SYMBOL_NAMES, clean, read_jamo
from jogak.tasks.text.ko.spelling.entries import Entries
from jogak.tasks.text.ko.spelling.hanja import read_hanja, word_initial
from jogak.tasks.text.ko.spelling.output import Origin, Output, Spelled
from jogak.tasks.text.ko.spelling.wording import LEANS, WORDING, needs_gap
from jogak.tasks.text.notation import things
from jogak.tasks.text.notation.recogniser import has_notation, recognise_at
from jogak.tasks.text.notation.site import Site

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af"
_PLAIN = re.compile(r"(?:[가-힣 \n?\"‘“”),]|’(?!\d)|!(?! ?[=×÷*/])|\.(?![\da-z]))+")
_HANJA = re.compile(f"[{_HAN}]+")
_GLOSS = re.compile(rf"\(([{_HAN}]{{1,20}})\)")
_JAMO = re.compile("[ㄱ-ㅣ]+")
_EMOTICON = re.compile(r"\^[_.-]?\^+;*|[:;]-?[)D](?!\w)|-_-;*|>[_.]<")
_WEEKDAYS = re.compile("(?<=[월화수목금토일])~(?=[월화수목금토일])")
_PARTICLE = re.compile("(?:[은는을를과와가]|으?로)(?![가-힣])")
_PRIME = re.compile(
    r"(?:(?<=[A-Z]'[A-Z])|(?<=[A-Z])(?<![A-Za-z'].))'(?=[A-Z]'|[ 은는이가을를와과의])"
)
_JOINS_NAME = re.compile(r"(?<=[A-Za-z])(?:-(?=\w)|\.(?=[a-z]))")
_EMOJI_PART = re.compile("\u200d.?|[\U0001f3fb-\U0001f3ff]")
_SPACE_NEEDED = re.compile(r"(?<=[,.?!:;…])(?=[가-힣])")


def spell(text: str, entries: Entries | None = None) -> Spelled:
    text = clean(text)
    output = Output()
    position = 0
    for start, end, spoken in entries.find(text) if entries else ():
        _scan(text, position, start, output)
        output.add_entry(text[start:end], spell(spoken))
        position = end
    _scan(text, position, len(text), output)
    return output.finish()


def _scan(text: str, position: int, end: int, output: Output) -> None:
    is_noted = has_notation(text[position:end], WORDING.vocabulary)
    while position < end:
        if plain := _PLAIN.match(text, position, end):
            output.add(_SPACE_NEEDED.sub(" ", re.sub("  +", " ", plain[0])))
            position = plain.end()
        else:
            position = (
                _read_emoticon(text, position, end, output)
                or (is_noted and _read_notation(text, position, end, output))
                or _read_latin(text, position, end, output)
                or _read_script(text, position, end, output)
                or _read_symbol(text, position, end, output)
            )


# Each of these reads what it can at a position and gives the next position, or 0 to decline.


def _read_emoticon(text: str, position: int, end: int, output: Output) -> int:
    if not (found := _EMOTICON.match(text, position, end)):
        return 0
    output.unread.append(found[0])
    output.add(" ")
    return found.end()


def _read_notation(text: str, position: int, end: int, output: Output) -> int:
    site = Site(text, position, end, WORDING.vocabulary)
    if not (found := recognise_at(site)):
        return 0
    thing, stop = found
    is_bare = isinstance(thing, things.Quantity) and text[position:stop].isdigit()
    if is_bare and latin.WORD.match(text, position, end) and not site.formula:  # 5G
        return 0
    context = site.context(stop)
    if not (words := WORDING.say(thing, context)):
        return 0
    if words == WORDING.comma:
        output.add_particle(words)
    elif isinstance(thing, things.Sign | things.Address | things.Variable):
        _add_name(_after_particle(words, output), output)
        is_word = isinstance(thing, things.Sign) and not text[position].isalpha() and words != "앤"
        is_open = words.startswith(LEANS) or (is_word and not _before_particle(text, stop - 1))
        output.add(" " * (is_open and not context.after.startswith(")")))
    else:
        for number, part in enumerate(re.split("([A-Za-z]+)", _after_particle(words, output))):
            part = latin.read_word(part) if number % 2 else part
            output.add(part, Origin.NUMBER, part.replace(" 점 ", " 쩜 "))  # as a point is said
        if not is_bare and (particle := _PARTICLE.match(text, stop, end)):
            output.add_particle(particle[0])  # the writer's may agree with another word: $3을
            return particle.end()
        output.add(" " * needs_gap(thing, words, context.after))
    return stop


def _after_particle(words: str, output: Output) -> str:
    """Give the word before a notation any particle that opens it, and return the rest."""
    if not words.startswith(LEANS):
        return words
    particle, _, rest = words[1:].partition(" ")
    output.add_particle(particle)
    return rest


def _add_name(name: str, output: Output) -> None:
    is_attached = name == "앤" or output.last.endswith("(")
    output.add(name if is_attached else f" {name}", Origin.FOREIGN)


def _read_latin(text: str, position: int, end: int, output: Output) -> int:
    for pattern, read in (
        (latin.ABBREVIATION, latin.read_abbreviation),
        (latin.HYPHENATED, latin.read_hyphenated),
        (latin.WORD, latin.read_word),
    ):
        if found := pattern.match(text, position, end):
            output.add(read(found[0]), Origin.FOREIGN)
            return found.end()
    return 0


def _read_script(text: str, position: int, end: int, output: Output) -> int:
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


def _read_symbol(text: str, position: int, end: int, output: Output) -> int:
    character = text[position]
    if _WEEKDAYS.match(text, position, end):
        output.add("에서 ")
    elif _PRIME.match(text, position, end):
        output.add(" 다시 " if text[position + 1].isupper() else " 다시", Origin.FOREIGN)
    elif character == "㈜":
        output.add(f" {SYMBOL_NAMES[character]}", Origin.FOREIGN)
        output.add(" " * (not _before_particle(text, position)))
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
