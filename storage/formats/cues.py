"""Text with times, and what captions add to the words that were said."""

import html
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from jogak.storage.arrays import Seconds
from jogak.storage.formats import writing
from jogak.storage.formats.text_files import tidy

_VOICE = re.compile(r"<v(?:\.[\w.-]{1,80})? ([^<>]{1,80})>")
_TAG = re.compile(r"<r[tp]>[^<]*+|</?[A-Za-z\d][^<>]{0,200}>|\{\\[^{}]*\}")
_MARK = re.compile(
    r"\[[^\[\]]*\]|【[^【】]*】|［[^［］]*］|(?<!\S)\*[a-z ]{3,30}\*(?!\w)"
    r"|^[(（][^()（）]*[)）]|\([A-Z][A-Z ,.'-]{3,}\)"
    r"|(?<=[\u3400-\u9fff])[(（][ぁ-ゖー]+[)）]"  # furigana
    rf"|[(（](?i:{writing.NOISES}|inaudible|chuckles?|박수|음악|掌声|拍手|音楽)[)）]",
    re.MULTILINE,
)
_SUNG = re.compile("[♪♫♬]")
_TURN = re.compile(r"(?:>>+|≫|[-–—－](?![\d-]))\s*")
_LABEL = re.compile(
    r"\[?((?:[A-Z][\w.'’-]{0,20}+)(?: [A-Z\d#(][\w.'’)-]{0,20}+){0,3}"
    r"|[\u3041-\u9fff\uac00-\ud7a3]{1,6}(?<![说說道问問是]) ?\d?)\]?(?: ?: |：|:$)\s*"
)
_RECURRING = 3  # times that a name in lower case opens a line before it counts as a speaker's
_FLASH = 0.05  # seconds; rolling captions show the finished line again for less than this


class Cue(NamedTuple):
    start: Seconds
    end: Seconds
    text: str
    speaker: str | None = None


def spoken(captions: Sequence[Cue]) -> list[Cue]:
    """The words of captions, in time order, without tags, sounds, songs, labels and repeats."""
    ordered = sorted(dict.fromkeys(captions), key=lambda cue: cue.start)
    cues = _unrolled([cue._replace(text=_plain(cue.text)) for cue in ordered])
    names = _speakers(cues)
    turns, speaker = [], None
    for cue in cues:
        parts = list(_turns(cue, names, speaker))
        # One name alone marks an interruption, whose end nothing shows.
        speaker = parts[-1].speaker if parts and len(names) > 1 else None
        turns += [part for part in parts if any(map(str.isalnum, part.text))]
    # A caption often stays on the screen while its speaker goes on.
    return [
        cue._replace(end=after.start)
        if cue.speaker == after.speaker and cue.start < after.start < cue.end
        else cue
        for cue, after in pairwise([*turns, *turns[-1:]])
    ]


def _plain(text: str) -> str:
    text = _VOICE.sub(lambda voice: f"\n<>{voice[1].strip()}<>", text.replace("\\N", "\n"))
    lines = tidy(html.unescape(_TAG.sub("", re.sub(r"(?i)<br ?/?>", "\n", text)))).split("\n")
    return "\n".join(filter(None, (" ".join(line.split()) for line in lines)))


def _unrolled(cues: list[Cue]) -> list[Cue]:
    """Automatic and live captions scroll: each repeats the last lines of the one before."""
    lines = [cue.text.split("\n") if cue.text else [] for cue in cues]
    repeated = [0] + [
        next((n for n in (3, 2, 1) if n <= len(now) and before[-n:] == now[:n]), 0)
        for before, now in pairwise(lines)
    ]
    scrolled = sum(0 < n < len(now) for n, now in zip(repeated, lines, strict=False))
    if scrolled * 5 <= len(cues):  # a speaker may well say a line twice
        return cues
    return [
        cue._replace(text="\n".join(now[n:]))
        for cue, now, n in zip(cues, lines, repeated, strict=True)
        if now[n:] and cue.end - cue.start > _FLASH
    ]


def _speakers(cues: list[Cue]) -> set[str]:
    """The names before a colon that label speakers, rather than begin what was said."""
    lines = (_without_turn(line) for cue in cues for line in cue.text.split("\n"))
    uses = Counter(label[1] for line in lines if (label := _LABEL.match(line)))
    is_usual = uses.total() > 0.8 * len(cues) > 1
    return {
        name
        for name, count in uses.items()
        if is_usual or count >= _RECURRING or (name.isupper() and len(name) > 1)
    }


def _without_turn(line: str) -> str:
    turn = _TURN.match(line)
    return line[turn.end() :] if turn else line


def _turns(cue: Cue, names: set[str], speaker: str | None) -> Iterator[Cue]:
    """A caption's time, shared among its speakers by the length of what each says."""
    turns: list[tuple[str | None, list[str]]] = [(cue.speaker or speaker, [])]
    for line in cue.text.split("\n"):
        words = _without_turn(line)
        if words.startswith("<>"):
            voice, _, words = words[2:].partition("<>")
            turns.append((voice, []))
        elif (label := _LABEL.match(words)) and label[1] in names:
            turns.append((label[1], []))
            words = words[label.end() :]
        elif words != line:
            turns.append((cue.speaker, []))
        turns[-1][1].append(words)
    texts = [(name, _words(lines)) for name, lines in turns if lines]
    pace, start = (cue.end - cue.start) / (sum(len(text) for _, text in texts) or 1), cue.start
    for number, (name, text) in enumerate(texts, 1):
        end = cue.end if number == len(texts) else start + pace * len(text)
        yield Cue(start, end, text, name)
        start = end


def _words(lines: list[str]) -> str:
    text = "\n".join(lines)
    return "" if _SUNG.search(text) else writing.joined(_MARK.sub("", text).split("\n"))
