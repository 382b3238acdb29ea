"""Operators, powers, comparisons, the links between two values, and signs by themselves."""

import math

from jogak.tasks.text.notation.amounts import CURRENCY, read_quantity
from jogak.tasks.text.notation.dates import clock, full_date, month_and_day
from jogak.tasks.text.notation.ranges import quantity_or_range
from jogak.tasks.text.notation.site import Found, Site
from jogak.tasks.text.notation.things import (
    Comparison,
    Date,
    Limit,
    Power,
    Quantity,
    Range,
    Several,
    Sign,
    Time,
    Unit,
    Variable,
)
from jogak.tasks.text.notation.units import currency_of, unit_of

_SPELLINGS = {
    ">=": "≥", "<=": "≤", "=<": "≤", "≧": "≥", "≦": "≤", "⩾": "≥", "⩽": "≤", "!=": "≠", "==": "=",
    "===": "=", "≒": "≈", "≃": "≈", "≅": "≈", "~=": "≈", "+/-": "±", "−": "-", "–": "-", "*": "×",
    "x": "×", "X": "×", "·": "×", "⋅": "×", "∗": "×", "✕": "×", "/": "÷", "⁄": "÷",
}  # fmt: skip
_LETTER = r"(?<![A-Za-z])[A-Za-z](?![A-Za-z])"
_OPERAND_START = rf" ?(?:[-−+]?(?:\.?\d|[(√∞α-ωΑ-Ω]|{_LETTER})|(?:{CURRENCY}) ?\d)"
_WORD_END = r"[^\x00-\xbf\u2000-\u2bff\u3000-\u3004\u3008-\u3020\uff00-\uffef]|[A-Za-z]"


def _after_value(site: Site) -> bool:
    """Whether a number ends here, with any unit, counter or weekday."""
    if not site.follows(r"\d[^\d]{0,14}"):
        return False
    words = f"{site.vocabulary.measures}|{site.vocabulary.scales}|{site.vocabulary.day_word}"
    if site.follows(rf"\d(?: ?(?:{words})){{0,3}} ?"):
        return True
    found = site.follows(r"\d( ?)([A-Za-zμΩ°%‰$€£¥₩][A-Za-z/]{0,8}) ?")
    return bool(found and (unit_of(found[2]) or (not found[1] and len(found[2]) < 3)))


def _after_operand(site: Site) -> bool:
    return bool(site.follows(rf"(?:[\d)\]∞α-ωΑ-Ω]|\d!|{_LETTER}) ?")) or _after_value(site)


def can_be_signed(site: Site) -> bool:
    """Whether a + or - here belongs to the number after it."""
    if site.follows(r"[\w)\]%°α-ω+-]"):
        return bool(site.follows(r"\b(?:UTC|GMT)"))
    if site.before.endswith(" "):
        return not (site.formula and _after_operand(site))
    if site.match("[-+−]") and site.follows(_WORD_END):
        if _after_value(site):
            return False
        is_name = site.vocabulary.is_spaced and site.match(r"-\d+(?![\d.%°])")  # 코로나-19
        is_value = site.vocabulary.signed.holds(site.context(site.start))
        return not is_name or is_value or bool(site.match(rf"-\d+(?:{site.vocabulary.measures})"))
    return True


def power(site: Site) -> Found | None:
    found = site.match(
        r"(?: ?\^ ?|(?<=\d)\*\*(?=\d))"
        r"(?:([-−+]?(?:\d{1,16}(?:\.\d{1,8})?|[A-Za-zα-ρσ-ω](?![A-Za-z])))"
        r"|[({]([-−+*/⁄×÷ A-Za-zα-ρσ-ω\d]{1,32})[)}])"
    )
    if not found or not site.follows(r"[\w)\]α-ωΑ-Ω] ?"):
        return None
    return Power((found[1] or found[2]).replace("−", "-")), found.end()


def variable(site: Site) -> Found | None:
    found = site.match(r"[A-Za-z](?![A-Za-z'’])")
    is_touched = site.follows(r"[-+*/×÷=<>≤≥≈≠−] ?|[\d(√]") or site.match(r". ?[-+*/×÷=<>≤≥≈≠−^)]")
    return (Variable(found[0]), found.end()) if found and is_touched and site.formula else None


def factorial(site: Site) -> Found | None:
    """5!=120 is a factorial, and 5!=3 an inequality."""
    found, number = (
        site.match(r"!(?:=(\d{1,20})|(?= =| ?[×÷*/]))"),
        site.follows(r"\b(?:(\d\d?)|n)"),
    )
    if not (found and number) or (
        found[1] and math.factorial(int(number[1] or 0)) != int(found[1])
    ):
        return None
    return Sign("!", "operator"), site.start + 1


def comparison(site: Site) -> Found | None:
    found = site.match(r"(?<![-=<>])([<>!]=|=<|[<>≤≥≦≧⩽⩾≠])(?![<>=]) ?")
    if not found:
        return None
    symbol = _SPELLINGS.get(found[1], found[1])
    right: tuple[Quantity | Variable, int] | None
    right = read_quantity(site.at(found.end()), with_measure=True)
    if not right and (letter := site.match(_LETTER, found.end())):
        right = Variable(letter[0]), letter.end()
    if _after_operand(site):
        is_chained = site.follows(r"[<>≤≥]=? ?[\w.]+ ?")
        goes_on = right and site.match(r" ?[-+*/×÷^=<>≤≥]| ?[(√]|[A-Za-zα-ω!]|[:.]\d", right[1])
        if right and not (is_chained or goes_on):
            return Comparison(symbol, right[0]), right[1]
        if right or site.match(_OPERAND_START, found.end(1)):
            return Sign(symbol, "operator"), found.end()
    elif right and isinstance(right[0], Quantity) and symbol != "≠":
        is_quotation = found[0] == "> " and not site.before.strip(" ")
        if not is_quotation and not site.match(r"[:.]\d", right[1]):
            return Limit(symbol, right[0]), right[1]
    return None if symbol in "<>" else (Sign(symbol, "operator"), found.end(1))


def link(site: Site) -> Found | None:
    """A tilde, a dash or an arrow beside a value that has been read as a thing of its own."""
    found = site.match(r"(?:([~〜])|([-–—])(?!>)|→|->) ?")
    if not found:
        return None
    end, vocabulary = found.end(), site.vocabulary
    opens = site.match(rf"(?:(?:{vocabulary.range_openers}) ?|[-−+]|(?:{CURRENCY}) ?)?\d", end)
    dated = rf"(?:\d\.?|{vocabulary.day_word}) ?\((?:{vocabulary.weekdays})\) ?"
    if found[2]:
        return (Sign("to", "link"), end) if opens and _joins_alike(site, end, dated) else None
    is_closed = _after_value(site) or site.follows(rf"{dated}|\d\. ?|\d ?[AaPp]\.?[Mm]\.? ?")
    if opens and (is_closed or site.follows(r"\d[^\s,.!?、。，]{1,4}(?: [^\s\d])? ?")):
        return Sign("to", "link"), end
    if not found[1]:
        return None
    if is_closed:
        goes_on = site.match(_WORD_END, site.start + 1) and vocabulary.is_spaced
        return Sign("to" if goes_on else "from", "link"), site.start + 1
    if not opens or (found[0][-1] == " " and site.follows(_WORD_END)):  # a drawn-out word: 안녕~
        return None
    ahead = site.at(end)
    for rule in (full_date, month_and_day, clock):
        if (value := rule(ahead)) and isinstance(value[0], Date | Time):
            return Limit("until", value[0]), value[1]
    amount = quantity_or_range(ahead)
    if amount and not isinstance(amount[0], Range):
        amount = read_quantity(ahead, with_measure=True)
    if not amount:
        return Sign("to", "link"), end
    return Limit("≈" if found[1] == "~" else "until", amount[0]), amount[1]


def _joins_alike(site: Site, end: int, dated: str) -> bool:
    """Whether a dash has two times, two dates or two counts of one kind around it."""
    if site.before.endswith(" ") != (site.text[end - 1] == " ") or site.formula:
        return False
    half = r" ?[AaPp]\.?[Mm]\.?"
    if site.follows(rf"(?:\d:\d\d|\d{half}) ?"):
        return bool(site.match(rf"\D{{0,3}}\d\d?(?::\d\d|{half})", end))
    if site.follows(rf"\d[-/.]\d\d?\.? ?|{dated}"):
        return bool(site.match(r"\d{1,4}[-/.]\d", end))
    if site.follows(rf"(?:{'|'.join(site.vocabulary.months)})\.? \d\d? ?"):
        return True
    word = site.follows(rf"\d ?({site.vocabulary.measures}|{site.vocabulary.day_word}) ?")
    return bool(word and (site.before[-1] != " " or word[1] in site.context(end).after[:12]))


def operator(site: Site) -> Found | None:
    found = site.match(r"={1,3}(?![=>])|~=|\+/-|[-−–+*×÷/⁄xX·⋅∗✕≈≒≃≅±]")
    if not found or site.follows("[=*]" if found[0][0] in "=*" else "(?!)"):
        return None
    written, end = found[0], found.end()
    symbol = _SPELLINGS.get(written, written)
    if written in "-−" and not _after_operand(site) and not site.follows("[A-Za-z] ?"):
        is_negation = written == "−" or (site.formula and site.match(r"[A-Za-zα-ω(√∞]", end))
        return (Sign("−"), end) if is_negation else None
    is_between = _after_operand(site) and site.match(_OPERAND_START, end)
    if symbol in "=≈":
        if symbol == "≈" and not is_between and not site.follows(f"(?:{_WORD_END}) ?"):
            amount = read_quantity(site.at(site.skip(" ", end)), with_measure=True)
            return (Limit("≈", amount[0]), amount[1]) if amount else None
        is_operator = bool(site.follows(rf"(?:{_WORD_END}|[\d)\]%°!∞]) ?"))
    elif written in "xX":
        return _letter_x(site, end)
    elif written in "·⋅":
        is_operator = bool(is_between and (site.formula or written == "⋅"))
    elif written in "-–/":
        is_numeric = (
            (site.follows(r"\d ") and site.match(r" [-−+]?\d", end))
            or (site.follows(r"\d") and site.match(r"[-−+]\d", end))
            or (written != "/" and _repeats_unit(site, end))
        )
        is_called = site.match(r" ?(?:[a-z]{2}\b|sin|cos|tan|log)", end) and _after_operand(site)
        is_operator = bool((is_between or is_called) and (site.formula or is_numeric))
    else:
        is_operator = bool(is_between or (site.formula and written != "*"))
    return (Sign(symbol, "operator"), end) if is_operator else None


def _repeats_unit(site: Site, end: int) -> bool:
    """Whether the same unit is on both sides: 5kg - 2kg, $5 - $2."""
    left = site.follows(r"([$€£¥₩]?)[\d,.]+ ?([A-Za-z%°]{0,4}) ?")
    right = site.match(r" ?([$€£¥₩]?)[\d,.]+ ?([A-Za-z%°]{0,4})", end)
    return bool(left and right and any(left.groups()) and left.groups() == right.groups())


def _letter_x(site: Site, end: int) -> Found | None:
    if site.match("[A-Za-z]", end) or site.follows(r"(?<![\d.])0"):  # 0x1F
        return None
    feet = "|['’]" * site.vocabulary.is_latin
    if site.follows(rf"\d(?: ?[a-z]{{1,2}}| ?\"{feet})? ?") and site.match(r" ?\d", end):
        return Sign("×", "operator") if "=" in site.formula else Sign("by", "link"), end
    if _after_value(site) and site.match(r" ?\d", end):
        return Sign("×", "operator"), end
    if site.follows(r"\d") and not site.formula and site.vocabulary.times.holds(site.context(end)):
        return Sign("times", "link"), end
    return None


def in_name(site: Site) -> Found | None:
    """The signs of C++, C# and the grade A-."""
    found = site.match(r"\+\+(?!\+)|\+(?![\w+(]| [\w(])|#(?!#)|-(?![\w>-]| \w)")
    if not found:
        return None
    letters = {"+": "[A-Za-z]", "#": r"\b[A-GJ]", "-": r"\b(?:[ABCO]|AB|Rh)"}[found[0][0]]
    if not site.follows(letters) or (site.formula and found[0] != "++"):
        return None
    return Several(tuple(Sign(symbol, "name") for symbol in found[0])), found.end()


def key(site: Site) -> Found | None:
    found = site.match(r"(?<![*#])[*#](?![*#])")
    is_key = found and site.vocabulary.key.holds(site.context(found.end()))
    return (Sign(found[0], "key"), found.end()) if found and is_key else None


def alone(site: Site) -> Found | None:
    """Any other sign. The language may have no name for it, and then it is reported."""
    symbol, end = site.text[site.start], site.start + 1
    if currency := site.vocabulary.currencies.get(symbol) or currency_of(symbol):
        return None if symbol == "\\" else (Unit(currency), end)
    if symbol == "×" and site.follows(r"\d"):
        return Sign("times", "link"), end
    if symbol in "-–—/:":
        return _between_numbers(site, symbol)
    if symbol in "#=+" and (
        site.before[-1:] == symbol or site.text[end : end + 1] in (symbol, ">")
    ):
        return None  # a ruled line or an arrow
    return None if symbol in "(.'’!~〜*<>·" else (Sign(symbol), end)


def _between_numbers(site: Site, symbol: str) -> Found | None:
    """Punctuation, which is named between two digits and is a pause between two values."""
    end = site.start + 1
    if site.follows(r"\d") and site.match(r"\d", end):
        return Sign(symbol if symbol in "/:" else "-"), end
    is_after = _after_value(site) or site.follows(r"\d(?:[^\w\s]{1,2}| ?[AaPp]\.?[Mm]\.?) ?")
    is_before = site.match(rf" ?(?:[-−+±#<>≤≥~≈√]|{CURRENCY}|No\.){{0,2}} ?\d", end)
    return (Sign("pause", "link"), end) if symbol != ":" and is_after and is_before else None
