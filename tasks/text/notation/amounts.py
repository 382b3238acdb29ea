"""Numbers with what belongs to them: signs, scale words, units, currencies and rates."""

from jogak.tasks.text.notation.site import NUMBER, Site
from jogak.tasks.text.notation.things import (
    Fraction,
    Number,
    Quantity,
    Unit,
)
from jogak.tasks.text.notation.units import (
    ALSO_NAMES,
    CURRENCIES,
    DOUBTFUL,
    currency_of,
    unit_of,
)
from jogak.tasks.text.notation.vocabulary import compiled

CURRENCY = r"[A-Z]{0,2}[$¥]|[€£₩₹₽₫฿₱₺₴₪₦₿]|[A-Z]{3}(?![A-Za-z])"
_SYMBOL = (
    r"fl\. ?oz\.?|fl oz|sq ?(?:ft|m)\b|dB\(A\)|N·m|kW·h|inH2O|p/m\^?3|° ?[CFcf](?![A-Za-z])"
    r"|%(?:RH|pt|[pP])(?![A-Za-z])|[%‰°]|(?:[A-Z]{0,2}[$¥]|[€£₩₹₽₫฿₱₺₴₪₦₿¢])(?! ?\d)"
    r"|[A-Za-zμΩ]{1,6}(?![A-Za-z])(?:\^[23](?!\d)|[23](?![\dA-Za-z]|[.,]\d))?"
)
_EXPONENTS = {"k": 3, "thousand": 3, "m": 6, "mm": 6, "mn": 6, "million": 6, "b": 9, "bn": 9}
_EXPONENTS |= {"billion": 9, "t": 12, "tn": 12, "trillion": 12}
_SCALE_WORD = r" ?(?i:thousand|[mb]illion|trillion|bn)(?![A-Za-z])"
_SCALE_LETTER = r"(?:[KkMmBbT]|MM|mn|tn)(?![A-Za-z\d])"
_QUOTE_REACH = 400  # characters
_MOST_PARTS = 4  # of 1조 2억 3만 4, and of mg/kg/d


def read_quantity(site: Site, *, with_measure: bool = False) -> tuple[Quantity, int] | None:
    """A quantity that starts here. A word that it counts is left, unless `with_measure`."""
    opening = site.match(rf"([-−+±]|\+/?-)?(?:({CURRENCY}|\\) ?([-−+])?)?(?=\.?\d)")
    if not opening:
        return None
    unit = None
    if written := opening[2]:
        if not (currency := site.vocabulary.currencies.get(written) or currency_of(written)):
            return None
        if written in ALSO_NAMES and not site.match(r"\d+(?:,\d{3}|\.\d\d|0\b)", opening.end()):
            return None
        unit = Unit(currency)
    sign = (opening[1] or opening[3] or "").replace("−", "-")
    number, end = read_number(site, opening.end(), is_money=unit is not None)
    number = number._replace(sign="±" if len(sign) > 1 else sign)
    if unit:
        named = site.match(r" ?([A-Z]{3})(?![A-Za-z]| ?\d)", end)  # $5 CAD
        if named and named[1] in CURRENCIES:
            unit, end = Unit(named[1]), named.end()
        doubled = site.skip(f" ?(?:{site.vocabulary.measures})(?=/)", end)  # ¥500円/人
        unit, stop = with_divisor(site, unit, doubled)
        return Quantity(number, unit), stop if unit.per else end
    if found := read_unit(site, end, number):
        return Quantity(number, found[0]), found[1]
    if word := site.match(f" ?({site.vocabulary.measures})", end):
        unit, stop = with_divisor(site, Unit(word[1], is_word=True), word.end())
        if unit.per or with_measure:
            return Quantity(number, unit), stop
    return Quantity(number), end


def read_number(site: Site, at: int, *, is_money: bool) -> tuple[Number | Fraction, int]:
    if fraction := _fraction(site, at):
        return fraction
    parts: list[Number] = []
    scales = f"{site.vocabulary.money_scales}|" * is_money + site.vocabulary.scales
    while found := site.match(rf"({NUMBER}|\.\d{{1,64}})({scales})?", at):
        digits = "0" * (found[1][0] == ".") + found[1].replace(",", "")
        parts.append(Number(digits, is_grouped="," in found[1], scale=found[2] or ""))
        at = end = found.end()
        # After a space, only another scale word shows that the number goes on: 3억 5천만.
        goes_on = site.match(rf"(?=\d)| (?=[\d,]{{1,5}}(?:{site.vocabulary.scales}))", at)
        if not (found[2] and goes_on) or len(parts) == _MOST_PARTS:
            break
        at = goes_on.end()
    number = parts.pop()
    if not number.scale:
        is_money = is_money or (
            bool(site.match(rf"[KkMB] ?(?:{CURRENCY})", end)) and _is_paid(site, end)
        )
        letter = _SCALE_LETTER if is_money else r"k(?![A-Za-z\dΩ])"
        is_name = number.digits in ("2", "4", "8", "401") and not is_money  # 4k video
        if scale := site.match(_SCALE_WORD, end) or (not is_name and site.match(letter, end)):
            number, end = (
                number._replace(exponent=_EXPONENTS[scale[0].strip().lower()]),
                scale.end(),
            )
    while parts:
        number = parts.pop()._replace(rest=number)
    return number, end


def _is_paid(site: Site, at: int) -> bool:
    found = site.match(rf". ?({CURRENCY})", at)
    return bool(found and currency_of(found[1]))


def _fraction(site: Site, at: int) -> tuple[Fraction, int] | None:
    found = site.match(
        r"(?:(\d{1,4}) (?=\d{1,4}⁄|\d/(?:\d|16|32)(?!\d)))?"
        r"(\d{1,16}(?:\.\d{1,4})?)(⁄|/| / )([1-9]\d{0,2}(?:,\d{3}){1,4}|\d{1,16}(?:\.\d{1,4})?)"
        r"(?!\d|/\d)",
        at,
    )
    if not found:
        return None
    whole, above, slash, below = found.groups("")
    below = below.replace(",", "")
    if slash != "⁄":
        is_proper = float(above) < float(below)
        is_division = slash != "/" or (not is_proper and site.match(" ?=", found.end()))
        if (whole and not is_proper) or (is_division and site.formula):
            return None
    return Fraction(above, below, whole), found.end()


def read_unit(site: Site, at: int, number: Number | Fraction | None) -> tuple[Unit, int] | None:
    """The unit after a number, with whatever it is divided by."""
    if number is not None and _is_inch_sign(site, at):
        return Unit("in"), at + 1
    if number is not None and site.vocabulary.is_latin and _is_foot_sign(site, at):
        return Unit("arcmin" if site.follows(r"\d° ?") else "ft"), at + 1
    found = site.match(f"( ?)({_SYMBOL})", at)
    if not found:
        return None
    written = found[2].replace(" ", "")
    currency = site.vocabulary.currencies.get(written)
    if not (unit := Unit(currency) if currency else unit_of(written)):
        return None
    unit, end = with_divisor(site, unit, found.end())
    if written.isalpha() and written.isascii() and not (unit.per and not unit.per.is_word):
        if site.follows("[A-WYZa-wyz]") or site.match(r"\d", found.end()):  # inside a name: H2S
            return None
        is_close = len(written) == 1 and site.text[found.start(2) - 1] != " "
        if is_close and compiled(r"(?<![\w.])(?<!\d )(?!x \d)[A-Za-z]\b").search(site.formula):
            return None  # the t of v = 2t
        if written in DOUBTFUL and not unit.per and not _is_meant(site, found.span(2), number):
            return None
    return unit, end


def _is_inch_sign(site: Site, at: int) -> bool:
    """Whether a double quote after a number has no quotation to close."""
    if site.text[at : min(at + 1, site.limit)] not in ('"', "”"):
        return False
    is_open = False
    for mark in compiled(r'\d?["“”]').finditer(site.text, max(0, at - _QUOTE_REACH), at):
        is_open = mark[0][-1] == "“" or (mark[0] == '"' and not is_open)
    return not is_open and not site.match(site.vocabulary.quoting, at + 1)


def _is_foot_sign(site: Site, at: int) -> bool:
    """The same for a single quote, which is also the apostrophe of 80's, '99 and 'em."""
    if not site.match(r"['’](?:(?![\w'’])|(?=x ?\d|[NEW]\b|S\b(?<=°\d\d.S)))", at):
        return False
    opening = r"(?<![\w.,!?])['‘](?!(?:\d\ds?|em|til|tis|n)\b(?!\Z))(?=\S)"
    marks = compiled(rf"({opening})|(?<=\S)['’](?!\w)")
    earlier = marks.findall(site.text, max(0, at - _QUOTE_REACH), at)
    return not (earlier and earlier[-1])


def _is_meant(site: Site, span: tuple[int, int], number: Number | Fraction | None) -> bool:
    """Whether a doubtful symbol is a unit. Sensors put a space before theirs."""
    written, is_spaced = site.text[slice(*span)], site.text[span[0] - 1] == " "
    digits = number.digits if isinstance(number, Number) else "."
    if written == "F" or site.match(r"[-&'][A-Za-z]", span[1]):
        return False
    if written == "A" and (
        site.follows(r"\d ?V[ /,]{0,2}") or site.vocabulary.electric.holds(site.context(span[1]))
    ):
        return True
    if written == "K" and len(digits) == 4:
        return True
    if is_spaced:
        is_word = site.vocabulary.is_latin and site.match(r" [\w$£€\"']", span[1])
        return not is_word or (written == "bar" and "." in digits)
    return len(written) > 1 or (written in "AJN" and "." in digits)


def with_divisor(site: Site, unit: Unit, at: int, depth: int = 0) -> tuple[Unit, int]:
    slash = site.match(r" ?/ ?(\()?(100 ?|1(?=\D))?", at)
    if not slash or unit.per or depth == _MOST_PARTS:
        return unit, at
    vocabulary, at_word = site.vocabulary, slash.end()
    if slash[1]:  # W/(m·K)
        pair = site.match(rf"({_SYMBOL})[·⋅* ]({_SYMBOL})\)", at_word)
        first, second = map(unit_of, pair.groups()) if pair else (None, None)
        if pair and first and second:
            return unit._replace(per=first._replace(per=second)), pair.end()
        return unit, at
    if (found := site.match(_SYMBOL, at_word)) and (below := unit_of(found[0])):
        is_list = below.symbol in ("%", "°C", "°F") or below[:3] == unit[:3]
    elif found := site.match(f"{vocabulary.divisors}|{vocabulary.measures}", at_word):
        below, is_list = Unit(found[0], is_word=True), found[0] == unit.symbol
    elif found := site.match(r"(?:day|week|month|year|hour)\b", at_word):
        below, is_list = Unit({"m": "mo"}.get(found[0][0], found[0][0])), False
        below = unit_of(below.symbol) or below
    elif unit.symbol in CURRENCIES and (found := site.match(r"[a-z]{2,12}\b", at_word)):
        below, is_list = Unit(found[0], is_word=True), False
    else:
        return unit, at
    if is_list and slash[2]:  # 50g/100g
        return unit, at
    amount = "100" if (slash[2] or "").startswith("100") else ""
    below, end = with_divisor(site, below._replace(amount=amount), found.end(), depth + 1)
    return unit._replace(per=below), end


def is_counted(site: Site, end: int) -> bool:
    """Whether a unit, a scale word or a counter follows a number."""
    words = f" ?(?:{site.vocabulary.measures}|{site.vocabulary.scales})|{_SCALE_WORD}"
    return bool(site.match(words, end) or read_unit(site, end, None))
