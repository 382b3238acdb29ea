"""Text in the recordings' file names."""

import re
from collections.abc import Sequence

from jogak.storage.formats import writing

_GAP = r"[-_. ]"
_MANY = 20  # names that all start with the same words do so by design


def texts_in_names(stems: Sequence[str]) -> list[str]:
    """Each name without what only labels it: a shared prefix, a serial number, a copy's number."""
    stems = [re.sub(r"\s*\(\d+\)$", "", stem) for stem in stems]
    label = "." if len(stems) >= _MANY else "[ -~]"
    first, last = min(stems, default=""), max(stems, default="")
    prefixes = (first[: gap.end()] for gap in re.finditer(_GAP, first))
    shared = [p for p in prefixes if last.startswith(p) and re.fullmatch(f"{label}*", p)]
    prefix = shared[-1] if shared else ""
    stems = [stem.removeprefix(prefix) for stem in stems]
    # Where only some names have a number, it is part of their text unless it is zero-padded.
    for serial in (rf"^[A-Za-z]*\d+{_GAP}+(?=.)", r"(?<=.)[-_]\d+$"):
        everywhere = all(re.search(serial, stem) for stem in stems if writing.has_native(stem))
        pattern = serial if everywhere else serial.replace(r"\d+", r"0\d+")
        stems = [re.sub(pattern, "", stem) for stem in stems]
    return [" ".join(stem.replace("_", " ").split()) for stem in stems]
