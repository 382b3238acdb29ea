"""What a word's neighbours decide: its class, its weak form, and which word it is."""

import re
from collections.abc import Sequence
from itertools import takewhile

from jogak.tasks.text.en import function_words as grammar
from jogak.tasks.text.en.arpabet import Sounds, sounds_table
from jogak.tasks.text.en.derivation import PREFIXES
from jogak.tasks.text.en.homographs import choose_reading, readings
from jogak.tasks.text.en.lexicon import is_listed
from jogak.tasks.text.en.numerals import SMALL
from jogak.tasks.text.en.tokens import Token
from jogak.tasks.text.en.words import letter_sounds, pronunciations

_CLITICS = sounds_table("'s=Z 'n'=AH0-N")
_BEFORE_TO = sounds_table("have=HH-AE1-F has=HH-AE1-S used=Y-UW1-S-T supposed=S-AH0-P-OW1-S-T")
_LABELLED = re.compile(
    "vitamin|plan|grade|type|class|option|letter|section|appendix|exhibit|group|model|part|point"
    "|row|gate|team|series|figure|table|column|size|an|the"
)


def choose_sounds(tokens: Sequence[Token]) -> list[tuple[Sounds, str]]:
    """Each token's sounds and tag."""
    lower = [token.plain.lower() for token in tokens]
    marks = [token.punctuation for token in tokens]
    befores = ["", *("" if mark else word for word, mark in zip(lower, marks, strict=True))]
    afters = ["" if mark else word for word, mark in zip([*lower[1:], ""], marks, strict=False)]
    chosen: list[tuple[Sounds, str]] = []
    following: Sounds = ("",)
    for at in reversed(range(len(tokens))):
        token, word, tag = tokens[at], lower[at], grammar.CONTENT
        sounds = token.sounds or _settled(tokens, at)
        if sounds is None:
            written = word if _is_shouted(tokens, at) else token.plain
            if word in grammar.TAGS and (len(word) == 1 or not written.isupper()):
                tag = grammar.tag_word(word, befores[at], afters[at])
                # A word whose sounds were given has no plain form, but is a neighbour all the same.
                after = afters[at] or "?" * (not marks[at] and at + 1 < len(tokens))
                sounds = grammar.weak_form(word, tag, befores[at], after, following)
                sounds = sounds or grammar.STRONG.get(word)
            elif readings(word):
                sounds = choose_reading(tokens, at)
            sounds = sounds or pronunciations(written)[0]
        chosen.append((sounds, tag))
        following = sounds
    return _with_questions(chosen[::-1], marks)


def usual_forms(word: str) -> list[Sounds]:
    """Every pronunciation that some context would give the word, or that the dictionary has."""
    if not re.fullmatch("'?[A-Za-z][A-Za-z']*", word):
        return []
    tables = (grammar.STRONG, grammar.WEAK, grammar.BEFORE_VOWEL, grammar.CASUAL, _BEFORE_TO)
    lower = word.lower()
    return [
        *(reading.sounds for reading in readings(lower)),
        *pronunciations(word),
        *(pronunciations(lower) if is_listed(lower) else ()),
        *(table[lower] for table in tables if lower in table),
    ]


def _settled(tokens: Sequence[Token], at: int) -> Sounds | None:
    token = tokens[at]
    if token.is_initials or (token.plain in ("A", "a") and _is_letter_a(tokens, at)):
        return letter_sounds(token.plain)
    if token.plain.isupper() and len(token.plain) == 2 and _precedes_letter(tokens, at):
        return letter_sounds(token.plain)
    if token.plain in _CLITICS:
        return _CLITICS[token.plain]
    if token.plain in _BEFORE_TO and _helps_infinitive(tokens, at):
        return _BEFORE_TO[token.plain]
    return PREFIXES.get(token.plain.lower()) if token.gap == "-" else None


def _helps_infinitive(tokens: Sequence[Token], at: int) -> bool:
    """As in "I used to go" and "we have to go", but not "it is used to cut"."""
    if tokens[at].gap != " " or [token.plain for token in tokens[at + 1 : at + 2]] != ["to"]:
        return False
    before = tokens[at - 1].plain.lower() if at else ""
    is_habit = grammar.TAGS.get(before) == grammar.PRONOUN and before != "it's"
    return tokens[at].plain != "used" or is_habit or before in ("get", "got", "getting", "am")


def _precedes_letter(tokens: Sequence[Token], at: int) -> bool:
    """As the AT of AT&T does, once its sign is a word."""
    following = [token.plain for token in tokens[at + 1 : at + 3]]
    return len(following) == 2 and following[0] == "and" and len(following[1]) == 1


def _is_letter_a(tokens: Sequence[Token], at: int) -> bool:
    token, before = tokens[at], tokens[at - 1] if at else None
    if at + 1 == len(tokens):  # SSML may cut a sentence just after the article
        return token.plain == "A" or before is None or bool(token.gap.strip())
    after = tokens[at + 1].plain
    if token.punctuation or (token.gap == "-" and not (before and before.gap == "-")):
        return True
    if grammar.TAGS.get(after.lower()) in (grammar.CONJUNCTION, grammar.TO) or after == "is":
        return True
    if token.plain == "a" or _is_shouted(tokens, at):
        return after in ("plus", "equals", "times", "squared", "b")
    is_last = at + 2 == len(tokens) or tokens[at + 1].punctuation
    if len(after) == 1 or (after in SMALL and (is_last or _is_character(tokens[at + 2].plain))):
        return True
    if before is None or before.gap.strip() or "\n" in before.gap:
        return False
    return after.islower() or bool(_LABELLED.fullmatch(before.plain.lower()))


def _is_character(word: str) -> bool:
    return len(word) == 1 or word in SMALL[:10]


def _is_shouted(tokens: Sequence[Token], at: int) -> bool:
    """Whether capitals here are the manner of the text, and so no sign of an acronym."""
    if not tokens[at].plain.isupper():
        return False
    sides = (tokens[max(at - 3, 0) : at][::-1], tokens[at : at + 4])
    loud = [t.plain.lower() for side in sides for t in takewhile(lambda t: t.plain.isupper(), side)]
    words = [w for w in loud if len(w) > 1 and (w in grammar.TAGS or (len(w) > 3 and is_listed(w)))]
    return len(words) >= 2 and is_listed(tokens[at].plain.lower())


def _with_questions(
    chosen: list[tuple[Sounds, str]], marks: Sequence[str]
) -> list[tuple[Sounds, str]]:
    """A question word asks where no verb or subject has come before it in the clause."""
    opening = (grammar.CONJUNCTION, grammar.PREPOSITION, grammar.TO, grammar.SUBORDINATOR)
    is_opening, is_yes_no = True, False
    for at, (sounds, tag) in enumerate(chosen):
        if is_opening and tag == grammar.RELATIVE and not is_yes_no:
            chosen[at] = sounds, grammar.ASKING
        is_yes_no = (is_yes_no or (is_opening and tag == grammar.AUXILIARY)) and marks[at] in ","
        is_opening = bool(marks[at]) or (is_opening and tag in opening)
    return chosen
