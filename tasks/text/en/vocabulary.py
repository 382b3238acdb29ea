"""The English words that decide what a notation is, and the notations that only English has."""

import re

from jogak.tasks.text.en import names, numerals
from jogak.tasks.text.notation.things import Context, Roman, Thing, Words
from jogak.tasks.text.notation.units import unit_of
from jogak.tasks.text.notation.vocabulary import Cue, Vocabulary

_TIMES = "second|minute|hour|day|night|week|month|year"
_MEASURES = (
    rf"(?:(?:{_TIMES}|degree|mile|meter|metre|pound|dollar|cup|teaspoon|tablespoon|ounce|time|point"
    r"|page|word|item|step|player|serving|egg|gram|liter|litre)s?|inch(?:es)?|feet|foot|people"
    r"|percent)\b"
)
RULERS = (
    r"\b(?:Henry|George|Edward|Charles|James|William|Richard|Elizabeth|Mary|Louis|Philip|Frederick"
    r"|Napoleon|Alexander|Nicholas|Peter|Catherine|Ivan|John|Paul|Pius|Leo|Benedict|Gregory|Clement"
    r"|Ferdinand|Wilhelm|Francis|Ramses|(?:King|Queen|Pope|Emperor|Tsar) [A-Z][a-z]+)"
)
SCRIPTURE = Cue(
    before=r"\b(?:Genesis|Exodus|Psalms?|Proverbs|Isaiah|Matthew|Mark|Luke|John|Romans)"
)
_DIVISIONS = (
    r"\b(?:(?i:chapter|volume|appendix|phase|stage|article|psalm)|Part|PART|Book|BOOK|Act|ACT|Scene"
    r"|Section|Title|Class|Type|Level|Grade|Table|Figure|Episode|War|Bowl|Mark|Apollo)"
)


def _roman(found: re.Match[str], _: Context) -> Thing:
    tens = len(found[1])
    units = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX").index(found[2])
    return Roman(10 * tens + units)


def _attribute(found: re.Match[str], _: Context) -> Thing | None:
    """The 10-km of "a 10-km run", or the 15" of a screen, whose unit stays singular."""
    unit = unit_of(found[2].replace('"', "in"))
    if not unit or unit.per or unit.symbol not in names.UNITS:
        return None
    name = names.PREFIXES.get(unit.prefix, "") + names.UNITS[unit.symbol].partition("|")[0]
    return Words(f"{numerals.decimal(found[1])} {name}")


def _prime(found: re.Match[str], _: Context) -> Thing:
    return Words(f"{numerals.decimal(found[1])} prime")


def _in_pairs(found: re.Match[str], _: Context) -> Thing:
    return Words(numerals.in_pairs(found[1]))


def _short_year(found: re.Match[str], _: Context) -> Thing:
    return Words(numerals.two_digits(int(found[1])))


def _plural(found: re.Match[str], _: Context) -> Thing:
    return Words(numerals.plural(numerals.cardinal(int(found[1])).removeprefix("one ")))


VOCABULARY = Vocabulary(
    is_latin=True,
    date_order="mdy",
    measures=_MEASURES,
    divisors=rf"(?:{_TIMES}|person|user|seat|unit|share|piece|head|barrel|gallon|request|token)\b",
    quoting=r",? (?:\w+ )?(?:said|says|asked|replied)\b",
    code=Cue(
        before=r"(?i:\b(?:code|pin|otp|passcode|password|zip|id|serial|account|order|tracking|error"
        r"|status|http|extension|call|dial|ticket|confirmation|reference|card)"
        r"(?: number)?(?: is|:)?)",
        after=r"(?i:error|not found)\b",
    ),
    date=Cue(
        before=r"(?i:\b(?:on|due|dated?|until|till|since|by|before|after|born|[a-z]{3,6}day),?:?)"
    ),
    fraction=Cue(
        after=rf"(?:of\b|{_MEASURES}|stars?\b)", before=r"(?i:\b(?:rated|rating|scored?):?)"
    ),
    duration=Cue(
        near=r"(?i:\b(?:duration|elapsed|remaining|lasted|lasts|runtime|lap|pace|timer)\b)"
    ),
    score=Cue(
        near=r"(?i:\b(?:won|wins?|lost|loss|beat|scored?|victory|defeat(?:ed)?|draw|tied|vote[ds]?)\b)"
    ),
    ratio=Cue(near=r"(?i:\b(?:ratio|aspect|odds|scale)\b)", before=SCRIPTURE.before),
    range=Cue(after=""),
    pair=Cue(near=r"(?i:\b(?:pressure|BP)\b)"),
    version=Cue(before=r"(?i:\b(?:version|release|python|ubuntu|ios|macos|android|node|java|go))"),
    key=Cue(before=r"(?i:\b(?:press|dial|hit|enter)(?: the)?)", after=r"(?:key|button|sign)\b"),
    times=Cue(after=""),
    electric=Cue(near=r"(?i:\b(?:current|fuse|breaker|charger|draws?|circuit|outlet)\b)"),
    roman=Cue(before=f"{RULERS}|{_DIVISIONS}"),
    rules=(
        (r"(?=[XVI]*II|IX|XX?[IV])(?!XI\b)(X{0,3})(I[XV]|V?I{0,3})(?![\w-])", _roman),
        (r"(\d{1,6}(?:\.\d{1,3})?)-([A-Za-z]{2,3})(?<!-in)(?<!-pp)\b", _attribute),
        (
            r'(\d{1,2}(?:\.\d{1,2})?)(")(?= (?:screen|display|monitor|laptop|tablet|TV|pan)\b)',
            _attribute,
        ),
        (r"([35])['’](?=[ -](?:ends?|UTRs?|cap|overhangs?|terminus)\b)", _prime),  # of DNA
        (r"\.([1-9]\d\d?)(?=[- ](?:calib|Magnum|Special))", _in_pairs),
        (r"([1-9]\d{0,3})(?= ?(?:B\.C|A\.D)\b)", _in_pairs),  # neither bytes nor amps
        (r"(?<!\w)['’](\d\d)(?![\w'’])", _short_year),
        (r"(10{2,3})s(?= of\b)", _plural),
    ),
)
