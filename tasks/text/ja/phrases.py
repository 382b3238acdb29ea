"""Group morphemes into accent phrases, and give each mora its phones and its pitch."""

from dataclasses import dataclass, field
from functools import lru_cache

from jogak.tasks.text.characters import distinct, strongest_punctuation, unreadable
from jogak.tasks.text.ja.engine import Morpheme
from jogak.tasks.text.ja.kana import DEVOICED, LONG, mora_phones
from jogak.tasks.text.reading import Break, Reading, Syllable, Word

LOW, HIGH, ACCENTED = 1, 2, 3

_mora_phones = lru_cache(maxsize=1 << 14)(mora_phones)


@dataclass(slots=True)
class _Phrase:
    morphemes: list[Morpheme] = field(default_factory=list)
    following: list[str] = field(default_factory=list)  # what stands before the next phrase
    mark: int | None = None


def build_reading(stretches: list[tuple[list[Morpheme], int | None]]) -> Reading:
    """From stretches of text, each with the break that is marked after it, if any."""
    phrases = [_Phrase()]
    for morphemes, mark in stretches:
        is_open = False
        for morpheme in morphemes:
            if not morpheme.morae:
                phrases[-1].following.append(morpheme.text)
                # A particle after a closing quotation mark still leans on the word before it.
                is_open = is_open and morpheme.text in "」』”\"'"
            elif is_open and _leans_back(morpheme, is_after_quote=bool(phrases[-1].following)):
                phrases[-1].morphemes.append(morpheme)
            else:
                phrases.append(_Phrase([morpheme]))
                is_open = True
        phrases[-1].mark = mark if mark is not None else phrases[-1].mark
    is_marked = any(mark is not None for _, mark in stretches)
    words: list[Word] = []
    for phrase, following in zip(phrases[1:], [*phrases[2:], None], strict=False):
        joined = words and not words[-1].punctuation
        before = words[-1].syllables[-1].phones[-1] if joined else ""
        after = following.morphemes[0].morae[0] if following else ""
        if word := _word(phrase, before, after, is_marked=is_marked):
            words.append(word)
    unread = (lost for phrase in phrases for lost in unreadable("".join(phrase.following)))
    return Reading(tuple(words), distinct(unread))


def _leans_back(morpheme: Morpheme, *, is_after_quote: bool) -> bool:
    if is_after_quote:
        return morpheme.tag in ("助詞", "助動詞")
    return morpheme.chained or morpheme.tag == "助詞" or morpheme.morae[0] == LONG


def _word(phrase: _Phrase, before: str, after: str, *, is_marked: bool) -> Word | None:
    punctuation = strongest_punctuation("".join(phrase.following))
    morae = [(mora, m.tag) for m in phrase.morphemes for mora in m.morae]
    nexts = [*(mora for mora, _ in morae[1:]), "" if punctuation else after]
    sounded = []
    for (mora, tag), following in zip(morae, nexts, strict=True):
        if phones := _mora_phones(mora, before=before, after=following):
            sounded.append((mora.rstrip(DEVOICED), phones, tag))
            before = phones[-1]
    if not sounded:
        return None
    accent = phrase.morphemes[0].accent
    breaks: list[int | None] = [int(Break.NONE) if is_marked else None] * len(sounded)
    breaks[-1] = int(Break.MINOR) if phrase.mark is None else phrase.mark
    syllables = tuple(
        Syllable(kana, kana, phones, _tone(number, accent), tag, breaks[number - 1])
        for number, (kana, phones, tag) in enumerate(sounded, 1)
    )
    head = next((m for m in phrase.morphemes if m.tag != "接頭詞"), phrase.morphemes[0])
    return Word("".join(m.text for m in phrase.morphemes), syllables, head.tag, punctuation)


def _tone(number: int, accent: int) -> int:
    """Tokyo's pattern: a low first mora, then high up to the accent, then low."""
    if number == accent:
        return ACCENTED
    return LOW if number == 1 or 0 < accent < number else HIGH
