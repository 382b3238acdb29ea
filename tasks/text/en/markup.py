"""What SSML has to know about English."""

import re

from jogak.tasks.text.en.ipa import to_arpabet
from jogak.tasks.text.en.numerals import SMALL
from jogak.tasks.text.markup import Notation, Wording, symbol_names

NOTATION = Notation(
    names=("arpabet", "cmu"),
    syllables=dict,
    separator="-",
    joins_before=re.compile(r"\Z"),
    joins_after=re.compile(r"['’]s\b"),
    has_liaison=True,
    variants=(),
    from_ipa=to_arpabet,
    ipa_tones=("{}", "ˈ{}", "ˌ{}", "{}"),
)

_DIGITS = tuple(f"{name} " for name in SMALL[:10])
WORDING = Wording(
    digits=_DIGITS,
    telephone_digits=_DIGITS,
    symbols=symbol_names("dash underscore dot at slash hash star plus and colon equals"),
    comma=", ",
    space=" ",
    ordinal="{}th",
    ordinal_prefixes=(),
    ordinal_suffixes=(),
    date={"y": "{}", "m": "{}", "d": "{}"},
    clock=("{}", "{}", "{}"),
    duration=("{} minutes", "{} seconds"),
    half_days=("a.m.", "p.m."),
    particles=re.compile(r"['’]s\b"),
)
