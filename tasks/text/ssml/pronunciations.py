"""`phoneme`: a given pronunciation, fitted among the syllables around it."""

from collections.abc import Iterator, Sequence

from jogak.storage.errors import InputError
from jogak.tasks.text.language import Language
from jogak.tasks.text.markup import notation_of
from jogak.tasks.text.sentences import LONGEST
from jogak.tasks.text.ssml.ipa import from_ipa

Part = tuple[str, str | None]  # text, and the pronunciation that it was given


def read_phoneme(text: str, given: str, alphabet: str | None, language: Language) -> str:
    """The pronunciation in the language's notation, once the reader has accepted it."""
    names = notation_of(language.code).names
    if not text or not given:
        raise InputError("It needs the written word inside it, and its pronunciation in ph.")
    if len(text) > LONGEST or len(given) > 10 * LONGEST:
        raise InputError(f"It is too long. Give it at most {LONGEST} characters of text.")
    if alphabet == "ipa":
        given = from_ipa(given, language)
    elif alphabet and alphabet.rpartition("-")[2] not in ("jogak", *names):
        raise InputError(f"The alphabet is '{alphabet}'. Use ipa or {names[0]}, or leave it out.")
    if not language.reader.read(text, pronunciation=given).words:
        raise InputError(f"'{given}' has nothing to say. Write what `jogak pronounce` would print.")
    return given


def fit_pronunciations(parts: Sequence[Part], language: Language) -> Iterator[Part]:
    """The same text, in as few parts as can be read apart. No two parts given are both plain."""
    notation = notation_of(language.code)
    joined: list[Part] = []
    for number, (text, given) in enumerate(parts):
        if given is not None:
            joined.append((text, given))
            continue
        if joined and (after := notation.joins_after.match(text)) and after[0]:
            joined.append((after[0], None))
            text = text[after.end() :]
        before = notation.joins_before.search(text) if number + 1 < len(parts) else None
        cut = before.start() if before else len(text)
        if cut:
            yield from _as_one(joined, language)
            yield text[:cut], None
            joined = []
        if text[cut:]:
            joined.append((text[cut:], None))
    yield from _as_one(joined, language)


def _as_one(parts: Sequence[Part], language: Language) -> Iterator[Part]:
    if len(parts) < 2:
        yield from parts
        return
    notation = notation_of(language.code)

    def sounds(text: str) -> list[str]:
        return [syllable.pronounced for syllable in language.reader.read(text).syllables]

    whole = "".join(text for text, _ in parts)
    own = [sounds(text) for text, _ in parts]
    # A neighbour's reading may depend on the whole word, so take it from there where that fits.
    in_context = [] if notation.has_liaison else sounds(whole)
    if len(in_context) == sum(map(len, own)):
        remaining = iter(in_context)
        own = [[next(remaining) for _ in syllables] for syllables in own]
    join = notation.separator.join
    yield whole, join(given or join(s) for (_, given), s in zip(parts, own, strict=True))
