"""What SSML has to know about English."""

import re

from jogak.tasks.text.en.ipa import to_arpabet
from jogak.tasks.text.markup import Notation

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
