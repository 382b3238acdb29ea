"""Measurements that are not one number and its unit: 5'10", 1h30m, 1.5e-3 and km/h."""

from jogak.tasks.text.notation.amounts import read_unit
from jogak.tasks.text.notation.site import Found, Site
from jogak.tasks.text.notation.things import (
    Number,
    Power,
    Quantity,
    Several,
    Sign,
    Thing,
    Unit,
)
from jogak.tasks.text.notation.units import (
    CURRENCIES,
    TIMES,
    unit_of,
)
from jogak.tasks.text.notation.vocabulary import compiled


def compound(site: Site) -> Found | None:
    """Feet and inches, degrees and minutes, and durations such as 1h30m."""
    number = r"(\d{1,3}(?:\.\d{1,6})?)"
    if found := site.match(
        rf"(?:(\d{{1,3}})° ?)?{number}['’](?: ?{number}(?:[\"”]|''|(?![\w'])))?"
    ):
        symbols = ("°", "arcmin", "arcsec") if found[1] else ("", "ft", "in")
        is_height = found[3] and float(found[2]) < 10 and float(found[3]) < 12
        if found[1] or (found[3] and found[0][-1] in "\"”'") or is_height:
            symbols = symbols if found[1] or is_height else ("", "min", "s")
            parts = zip(found.groups(), symbols, strict=True)
            return Several(tuple(Quantity(Number(n), Unit(s)) for n, s in parts if n)), found.end()
    piece = r"(\d{1,4}(?:\.\d{1,3})?) ?(y|w|d|hr?|min|m|sec|s)"
    if (found := site.match(rf"{piece}(?: ?{piece}){{1,4}}(?![A-Za-z\d/])")) and not site.follows(
        r"\w"
    ):
        pieces = [
            (n, unit_of("min" if s == "m" else s)) for n, s in compiled(piece).findall(found[0])
        ]
        order = [TIMES.index(unit.symbol) for _, unit in pieces if unit]
        if order == sorted(set(order)) and (
            order[0] != TIMES.index("min") or float(pieces[0][0]) < 60
        ):
            return Several(tuple(Quantity(Number(n), unit) for n, unit in pieces)), found.end()
    return None


def scientific(site: Site) -> Found | None:
    found = site.match(r"([-−]?)(\d(?:\.\d{1,20})?)[eE](?:\+|([-−]))?0?(\d{1,3})(?![\w-]|\.\d)")
    if not found or site.follows(r"\w"):
        return None
    number = Quantity(Number(found[2], "-" * len(found[1])))
    power = Power("-" * bool(found[3]) + found[4])
    parts: list[Thing] = [number, Sign("×", "operator"), Quantity(Number("10")), power]
    unit = read_unit(site, found.end(), None)
    return (Several((*parts, unit[0])), unit[1]) if unit else (Several(tuple(parts)), found.end())


def bare_unit(site: Site) -> Found | None:
    """A unit with no number, if it can be nothing else or follows a power: km/h, 10^8 m."""
    if site.follows(r"\^\(?-?\d{1,3}\)? ?"):
        return read_unit(site.at(site.start), site.start, None)
    is_marked = site.match(
        r"[A-Za-z]{2,4}/[A-Za-z]|[ckm]m\^[23]|m/s\b|°|μ[A-Za-z]|m\^[23](?! ?[-+=])"
    )
    found = read_unit(site, site.start, None) if is_marked and not site.follows(r"[\w/]") else None
    if not found or found[0].symbol in CURRENCIES:
        return None
    is_divided = found[0].per and not found[0].per.is_word
    return found if is_divided or not site.match("[A-Za-z]+/") else None
