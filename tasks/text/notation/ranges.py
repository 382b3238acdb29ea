"""Two amounts with a dash or a tilde between them."""

from jogak.tasks.text.notation.amounts import is_counted, read_number, read_quantity, with_divisor
from jogak.tasks.text.notation.site import Site
from jogak.tasks.text.notation.things import (
    Fraction,
    Quantity,
    Range,
    Unit,
)
from jogak.tasks.text.notation.units import (
    CURRENCIES,
)


def quantity_or_range(site: Site) -> tuple[Quantity | Range, int] | None:
    if not (first := read_quantity(site)):
        return None
    low, end = first
    dash = site.match(r" ?[~〜–—] ?|-| - |(?<=\d{4})(?: -|- )(?=[12]\d{3}(?!\d))", end)
    if not dash or not (second := read_quantity(site.at(dash.end()))):
        return first
    high, stop = second
    if "-" in dash[0] and (site.formula or not _is_range(site, low, high, stop)):
        return first
    if low.unit and low.unit.symbol in CURRENCIES and low.unit._replace(per=None) == low.unit:
        if not high.unit:
            high, stop = _priced(site, high, low.unit, dash.end(), stop)
        if high.unit and high.unit.symbol == low.unit.symbol:
            low = Quantity(low.number)
    return Range(low, high), stop


def _priced(
    site: Site, high: Quantity, currency: Unit, start: int, end: int
) -> tuple[Quantity, int]:
    """The second amount of $10-20, $1-2M or $5-8/h."""
    if not site.match(r"\d", start):
        return high._replace(unit=currency), end
    number, end = read_number(site, start, is_money=True)
    unit, end = with_divisor(site, currency, end)
    return Quantity(number, unit), end


def _is_range(site: Site, low: Quantity, high: Quantity, end: int) -> bool:
    """Whether a hyphen means "to"."""
    first, second, context = low.number, high.number, site.context(end)
    if site.match(r"-\d", end) or site.vocabulary.label.follows(context):
        return False
    if low.unit and (
        low.unit.symbol != high.unit.symbol
        if high.unit
        else is_counted(site, end) and low.unit.symbol not in CURRENCIES
    ):
        return False
    if isinstance(first, Fraction) or isinstance(second, Fraction):
        return True
    if first.scale or second.scale or second.exponent or first.sign:
        return True
    if low.unit:
        is_smaller = high.unit and high.unit.prefix != low.unit.prefix  # 500g-1kg
        return (
            bool(is_smaller)
            or float(first.digits) < float(second.digits)
            or " " not in site.text[site.start : end]
        )
    if len(second.digits) > 1 and second.digits[0] == "0" and second.is_whole:
        return False
    if first.could_be_year and len(second.digits) == 2:  # 2023-24
        return first.digits[2:] < second.digits
    is_measured = high.unit or is_counted(site, end) or site.vocabulary.range.holds(context)
    is_plain = first.is_whole and second.is_whole and not second.is_grouped
    rises = float(first.digits) < float(second.digits)
    return rises and bool(
        is_measured or not is_plain or len(first.digits) >= 3 <= len(second.digits)
    )
