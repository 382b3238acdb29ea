"""Find a text's notations: at each digit, Latin word or sign, the first rule that fits wins."""

from collections.abc import Iterator
from functools import cache

from jogak.tasks.text.notation import codes, dates, measures, ranges, signs
from jogak.tasks.text.notation.site import Found, Rule, Site
from jogak.tasks.text.notation.things import Number, Quantity, Range, Thing
from jogak.tasks.text.notation.vocabulary import NEVER, OwnRule, Vocabulary, compiled

_SIGNS = r"#$%&*+/<=>@\\^~¢£¥§°±×÷Α-Ωα-ω‰⁄₡-₿№→∀-⋿✕⩽⩾〜฿"
_EVIDENCE = rf"[0-9{_SIGNS}]|[A-Za-z]\.[A-Za-z]|[A-Ch-]-(?![A-Za-z])|O-(?![A-Za-z])"
_START = rf"[0-9]|[A-Za-z]+|[-–—·!{_SIGNS}]|[.:'’](?=\d)|\((?=\d|[^ -~]\)|[^ -~]{{2,3}}\)|[A-Z])"


def _amount(site: Site) -> Found | None:
    """A quantity or a range, or else the numbers with hyphens that neither accounts for."""
    found = ranges.quantity_or_range(site)
    if found and not isinstance(found[0], Range) and site.match("-", found[1]):
        return codes.hyphenated(site) or found
    return found


def _count(site: Site) -> Found | None:
    """A short cut for the commonest notation: digits before a word that is not in Latin letters."""
    found = site.match(rf"\d{{1,16}}(?=[\u3041-\ud7a3])(?!{site.vocabulary.scales}|.{{1,8}}/)")
    return (Quantity(Number(found[0])), found.end()) if found else None


def _signed(site: Site) -> Found | None:
    if site.match(r"\.") and site.follows(r"[^\s(\[=<>~:,+±-]"):  # a full stop, and then a number
        return None
    if site.match(r"[-−+±]") and not signs.can_be_signed(site):
        return None
    return measures.scientific(site) or ranges.quantity_or_range(site)


_AT_JOINED_DIGITS: tuple[Rule, ...] = (
    codes.address, dates.full_date, codes.telephone, dates.year_and_month, codes.grouped_code,
    dates.month_and_day, dates.clock, dates.named_date, dates.decade, codes.ordinal, codes.series,
    measures.scientific, measures.compound, codes.code, _amount,
)  # fmt: skip
_AT_LONE_DIGITS: tuple[Rule, ...] = (codes.code, _count, _amount)
_AT_WORD: tuple[Rule, ...] = (
    codes.address, codes.numbered, dates.clock, dates.zone_name, dates.named_date,
    ranges.quantity_or_range, measures.bare_unit, signs.operator, signs.variable, codes.roman,
)  # fmt: skip
_AT_SIGN: tuple[Rule, ...] = (
    codes.telephone, dates.weekday, dates.decade, signs.in_name, signs.key, codes.numbered,
    signs.power, signs.factorial, signs.comparison, signs.link, _signed, signs.operator,
    measures.bare_unit, signs.alone,
)  # fmt: skip


def has_notation(text: str, vocabulary: Vocabulary) -> bool:
    """A quick test, which lets most sentences go by."""
    has_numerals = vocabulary.roman.before != NEVER and compiled(r"\b[IVXLCDM]+\b").search(text)
    return bool(has_numerals or compiled(_EVIDENCE).search(text))


def recognise(
    text: str, vocabulary: Vocabulary, start: int = 0, end: int | None = None
) -> Iterator[tuple[int, int, Thing]]:
    """The start and end of each notation, in text that `characters.normalise` has been through."""
    end = len(text) if end is None else end
    if not has_notation(text[start:end], vocabulary):
        return
    while opening := compiled(_START).search(text, start, end):
        found = recognise_at(Site(text, opening.start(), end, vocabulary))
        if found:
            yield opening.start(), found[1], found[0]
        start = found[1] if found else opening.end()


def recognise_at(site: Site) -> Found | None:
    rules = site.vocabulary.rules
    for source, read in rules if site.match(_any_of(rules)) else ():
        if (own := site.match(source)) and (thing := read(own, site.context(own.end()))):
            return thing, own.end()
    for rule in _shared_rules(site):
        if found := rule(site):
            return found
    return None


def _shared_rules(site: Site) -> tuple[Rule, ...]:
    first = site.text[site.start]
    if "0" <= first <= "9":
        is_lone = site.match(r"(?:[1-9]\d*+|0\d?+) ?+(?![!-~·・–’])")
        return _AT_LONE_DIGITS if is_lone else _AT_JOINED_DIGITS
    return _AT_WORD if first.isascii() and first.isalpha() else _AT_SIGN


@cache
def _any_of(rules: tuple[OwnRule, ...]) -> str:
    """One pattern that matches wherever one of the rules does, as few places have any."""
    sources = (f"(?i:{s[4:]})" if s.startswith("(?i)") else f"(?:{s})" for s, _ in rules)
    return "|".join(sources) or NEVER
