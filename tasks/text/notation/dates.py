"""Dates, times of day and durations."""

from typing import Literal

from jogak.tasks.text.notation.amounts import is_counted, read_unit
from jogak.tasks.text.notation.site import Found, Site
from jogak.tasks.text.notation.things import (
    Date,
    Decade,
    Duration,
    Number,
    Quantity,
    Several,
    Thing,
    Time,
    Unit,
    Variable,
    Weekday,
)

_DAYS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_HALF = r"([AaPp])(?:\. ?[Mm]\b(?:\.(?! ?\Z| [A-Z]|\n))?|[Mm](?![A-Za-z])(?:\.(?=[^ -~\n]))?)"
_ORDINAL_DAY = r"(\d\d?)(?:st|nd|rd|th)?"


def _is_day(month: int, day: int) -> bool:
    return 1 <= month <= 12 and 1 <= day <= _DAYS[month - 1]


def _closed(site: Site, date: Date, end: int) -> Found:
    """With the word for "day", the closing dot of 2024. 3. 1., or the T before a time."""
    if "." in site.text[site.start : end] and not site.vocabulary.is_latin:
        end = site.skip(r"\.(?=[ (~]|[^ -~\n])", end)
    return date, site.skip(rf"{site.vocabulary.day_word}|T(?=\d\d:)", end)


def full_date(site: Site) -> Found | None:
    found = site.match(
        r"(\d{1,4})([-/]|\. ?)(\d\d?)\2(\d{1,4})(?!\d|[./]\d|-\d(?!\d{3}\2|\d?[/:]))"
    )
    if not found:
        return None
    first, mark, second, third = found.groups()
    order = site.vocabulary.date_order
    if len(first) == 4:
        orders = ["ymd"] * (first[0] in "12" and len(third) <= 2)
    elif len(third) == 4 and third[0] in "12" and len(first) <= 2:
        orders = ["dmy", "mdy"] if order == "dmy" or mark[0] == "." else ["mdy", "dmy"]
    elif len(third) == 2 and len(first) <= 2:
        context = site.context(found.end())
        is_padded = len(first) == 2 and "0" in (first[0], second[0], third[0])
        is_steps = all(int(part) % 5 == 0 for part in (first, second, third))  # 10/20/30
        is_date = (mark == "/" and not is_steps) or is_padded or site.vocabulary.date.holds(context)
        if not is_date or site.vocabulary.version.holds(context) or is_counted(site, found.end()):
            return None
        orders = [order, "mdy", "dmy"]
    else:
        return None
    for fields in orders:
        parts = dict(zip(fields, (first, second, third), strict=True))
        if len(parts["y"]) > 1 and _is_day(month := int(parts["m"]), day := int(parts["d"])):
            return _closed(site, Date(parts["y"], month, day), found.end())
    return None


def year_and_month(site: Site) -> Found | None:
    found = site.match(r"(?P<y>(?:19|20)\d\d)([-/]|\. ?)(?P<m>1[0-2]|0?[1-9])(?!\d|[-/.]\d)")
    found = found or site.match(r"(?P<m>1[0-2]|0[1-9])(/)(?P<y>(?:19|20)\d\d)(?!\d|[-/.]\d)")
    if not found:
        return None
    end = site.skip(site.vocabulary.month_word, found.end())
    if end == found.end():
        is_dated = site.vocabulary.date.follows(site.context(end))  # 時点 counts no 時
        if (is_counted(site, end) and not is_dated) or site.formula:
            return None
        is_clear = found[2] == "/" or (len(found["m"]) == 2 and found[2] != ". ")
        if not (is_clear or site.vocabulary.date.holds(site.context(end))):
            return None
    return Date(found["y"], int(found["m"])), end


def month_and_day(site: Site) -> Found | None:
    found = site.match(r"(\d\d?)([/.-])(\d\d?)(?!\d|[/.]\d)")
    if not found:
        return None
    month, day = int(found[1]), int(found[3])
    if site.vocabulary.date_order == "dmy" or (month > 12 and found[3][0] == "0"):
        month, day = day, month
    if not _is_day(month, day):
        return None
    has_weekday = site.match(rf"\.? ?\((?:{site.vocabulary.weekdays})\)", found.end())
    if has_weekday or (found[2] == "/" and _is_slashed_date(site, found[1], found[3], found.end())):
        return _closed(site, Date("", month, day), found.end())
    is_padded = found[2] == "-" and found[1][0] == "0" and len(found[3]) == 2
    if is_padded and not site.match(r"-\d", found.end()) and not is_counted(site, found.end()):
        return Date("", month, day), found.end()
    return None


def _is_slashed_date(site: Site, first: str, second: str, end: int) -> bool:
    """Whether two numbers around a slash are a date, rather than a fraction."""
    vocabulary, context = site.vocabulary, site.context(end)
    if "0" in (first[0], second[0]) or site.match(vocabulary.day_word, end):
        return True
    stop = site.skip(r" ?[-~〜–] ?\d\d?/\d\d?", end)
    beyond = site.context(stop)
    if site.formula or read_unit(site, stop, None) or vocabulary.fraction.holds(beyond):
        return False
    if vocabulary.date.holds(context) or vocabulary.date.follows(beyond):
        return True
    if site.match(r" \d\d?:\d\d", end):
        return True
    pairs = [(first, second)]
    link = rf"(?:\(.\))? ?(?:[-~〜–]|{vocabulary.date.after}) ?"
    if other := site.follows(rf"(\d\d?)/(\d\d?){link}") or site.match(
        rf"{link}(\d\d?)/(\d\d?)", end
    ):
        if "(" in other[0] or other[1] == first != "1":
            return True
        pairs.append((other[1], other[2]))
    return any(_is_unusual_fraction(int(above), int(below)) for above, below in pairs)


def _is_unusual_fraction(above: int, below: int) -> bool:
    if above == 1 < below:
        return below > 10 and below % 5 != 0 and below not in (12, 16, 24)
    return above >= below or below > 10


def named_date(site: Site) -> Found | None:
    """March 3, 1990; 3rd of March; March 1990."""
    name, year = r"([A-Z][A-Za-z]{2,8})\b", r"([12]\d{3})(?![\d]|[,.:]\d)"
    if found := site.match(rf"{_ORDINAL_DAY}(?: of | |-){name}(?:\.?(?:,? |-){year})?"):
        day, written, years = found.groups("")
    elif found := site.match(
        rf"{name}\.? {_ORDINAL_DAY}(?![\w%]|[.,:]\d\d?\b|,\d{{3}}\b)(?:,? ?{year})?"
    ):
        written, day, years = found.groups("")
    elif found := site.match(rf"{name}\.?,? {year}"):
        (written, years), day = found.groups(""), ""
    else:
        return None
    month = site.vocabulary.months.get(written.capitalize(), 0)
    if not _is_day(month, int(day or 1)):
        return None
    return Date(years, month, int(day or 0), found[0][0].isdigit()), found.end()


def weekday(site: Site) -> Found | None:
    found = site.match(rf"\(({site.vocabulary.weekdays})\)")
    is_dated = found and site.follows(rf"\d ?(?:{site.vocabulary.day_word}|\.)? ?")
    return (Weekday(found[1]), found.end()) if found and is_dated else None


def decade(site: Site) -> Found | None:
    found = site.match(r"((?:1\d|20)\d0)['’]?s\b|['’](\d0)['’]?s\b|([1-9]0)['’]s\b")
    if not found and site.follows(r"(?i:the|his|her|their|my|your|our|early|mid|late)[- ]"):
        found = site.match(r"([1-9]0)s\b")
    if not found or (found[0] == "1000s" and not site.vocabulary.is_latin):
        return None
    return Decade(found[found.lastindex or 1]), found.end()


def clock(site: Site) -> Found | None:
    lead = site.match(r"([AP])M ?(?=\d\d?:\d\d)")
    start = lead.end() if lead else site.start
    found = site.match(r"(\d{1,3})(?::([0-5]\d)(?::([0-5]\d))?(\.\d{1,9})?(?!\d|:\d))", start)
    found = found or site.match(rf"(1[0-2]|0?[1-9])(?:\.([0-5]\d))?()()(?= ?{_HALF})", start)
    if not found:
        return None
    hour, minute, end = int(found[1]), int(found[2] or 0), found.end()
    second = _seconds(found[3] or "0", found[4] or "")
    if marked := lead or site.match(f" ?{_HALF}(?!2\\.5|10(?!:))", end):
        half: Literal["am", "pm"] = "am" if marked[1] in "Aa" else "pm"
        time = Time(hour, minute, second, half if hour <= 12 else "")
        return (time, max(end, marked.end())) if hour <= 24 else None
    if ":" not in found[0]:
        return None
    vocabulary, context = site.vocabulary, site.context(end)
    is_padded = found[1][0] == "0" or found[2] == "00"
    if not is_padded and (vocabulary.score.holds(context) or vocabulary.ratio.holds(context)):
        return None
    is_late = hour > vocabulary.latest_hour
    if vocabulary.duration.holds(context) or (is_late if found[3] else found[4]):
        if found[3]:
            return Duration(hour, minute, second), end
        return Duration(0, hour, _seconds(found[2], found[4] or "")), end
    if is_late:
        return None
    time = Time(hour, minute, second)
    return (
        _with_zone(site, time, end) if found[3] else (time, site.skip(vocabulary.clock_word, end))
    )


def _seconds(whole: str, decimals: str) -> str:
    decimals = decimals if decimals.strip(".0") else ""
    return f"{int(whole)}{decimals}" if int(whole) or decimals else ""


def zone_name(site: Site) -> Found | None:
    """So that the sign of UTC-5 is not taken for the hyphen of a name."""
    found = site.match(r"(?:UTC|GMT)(?=[-+]\d)")
    return (Several(tuple(map(Variable, found[0]))), found.end()) if found else None


def _with_zone(site: Site, time: Time, end: int) -> Found:
    """The Z or +09:00 that closes a timestamp."""
    zone = site.match(r"Z\b|([-+])([01]\d):?([034][05])(?![\d:])", end)
    if not zone:
        return time, end
    parts: list[Thing] = [time, *map(Variable, "UTC")]
    if zone[1] and int(zone[2] + zone[3]):
        parts.append(Quantity(Number(str(int(zone[2])), zone[1]), Unit("h")))
        parts += [Quantity(Number(zone[3]), Unit("min"))] * (zone[3] != "00")
    return Several(tuple(parts)), zone.end()
