"""Which stops end an English sentence."""

import re

# These always lead on to something.
_LEADING = {
    "mr", "mrs", "ms", "messrs", "mme", "mlle", "prof", "e.g", "i.e", "vs", "v", "cf", "viz",
    "a.k.a", "approx",
}  # fmt: skip
_TITLES = {
    "dr", "st", "mt", "ft", "rev", "fr", "gen", "col", "capt", "cpt", "lt", "sgt", "maj", "adm",
    "cmdr", "gov", "sen", "rep", "pres", "hon", "supt",
}  # fmt: skip
# Ordinary words too, so abbreviations only before a number.
_NUMBERED = {
    "no", "nos", "fig", "figs", "vol", "vols", "p", "pp", "ch", "chap", "sec", "art", "para", "eq",
    "op", "ex", "ext", "tel", "ver", "ref", "rm", "apt", "ste", "c", "ca", "est", "min", "max",
    "mar",
}  # fmt: skip
_OTHERS = {
    "jr", "sr", "inc", "co", "corp", "ltd", "bros", "dept", "univ", "assn", "govt", "ave", "blvd",
    "rd", "hwy", "al", "ed", "eds", "esq", "ph.d", "misc", "jan", "feb", "apr", "jun", "jul", "aug",
    "sep", "sept", "oct", "nov", "dec", "mon", "tue", "tues", "thu", "thur", "thurs", "fri", "lb",
    "lbs", "oz", "sq",
}  # fmt: skip
_CLOSING = frozenset(("a.m", "p.m", "etc"))  # seldom followed by a name in the same sentence
_AFTER_A_TIME = re.compile(
    r"(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|[A-Z]{2,4}|Eastern|Central|Mountain|Pacific|"
    r"January|February|March|April|May|June|July|August|September|October|November|December"
)
# Capitalised only at the start of a sentence.
_STARTERS = {
    "A", "After", "All", "Also", "Although", "An", "And", "Any", "Are", "As", "At", "Because",
    "Before", "Both", "But", "By", "Can", "Could", "Did", "Do", "Does", "Don", "Each", "Even",
    "Every", "Everyone", "Finally", "For", "From", "Had", "Has", "Have", "He", "Her", "Here", "His",
    "How", "However", "I", "If", "In", "Instead", "Is", "It", "Its", "Just", "Later", "Let", "Many",
    "Maybe", "Meanwhile", "Most", "My", "Next", "No", "Nobody", "Not", "Nothing", "Now", "On",
    "Once", "One", "Only", "Or", "Our", "People", "Perhaps", "Please", "See", "She", "Should",
    "Since", "So", "Some", "Soon", "Still", "Such", "Thank", "Thanks", "That", "The", "Their",
    "Then", "There", "These", "They", "This", "Those", "Thus", "To", "Today", "Was", "We", "Were",
    "What", "When", "Where", "Which", "While", "Who", "Why", "With", "Would", "Yes", "Yet", "You",
    "Your",
}  # fmt: skip
_LAST_WORD = re.compile(r"(?<![\w'’])[A-Za-z]+(?:\.[A-Za-z]+)*\Z")
_DOTTED = re.compile(r"(?:[A-Za-z]{1,2}\.)+[A-Za-z]")
_NEXT_WORD = re.compile(r"[\"'“‘(\[]*+(\w*+)(.?)", re.DOTALL)
_ITEM_NUMBER = re.compile(r"(?:[\d.]+|[A-Za-z]|[IVX]+|[ivx]+|(?:Step|Chapter|Part) \d+)")
_OPENING_TIME = re.compile(r"(?:At|By|Around|About|Before|After|From|Until)(?: \S+){1,3}")
_STREET = re.compile(r"\s(?:[A-Z][a-z]+|\d+(?:st|nd|rd|th)) (?:St|Dr)\Z")


def ends_sentence(before: str, stop: str, closers: str, after: str) -> bool | None:
    """Whether a stop and a space end the sentence `before`. None asks for more of `after`."""
    last = _LAST_WORD.search(before[-24:])
    word = last[0] if last and stop == "." else ""
    if stop == "." and not closers and _ITEM_NUMBER.fullmatch(before):
        return False
    if after[0] in ".,;:!?)]—–":
        return False
    if word.lower() in _NUMBERED and after[0].isdigit():
        return False
    is_initial = len(word) == 1
    is_known = any(word.lower() in words for words in (_LEADING, _TITLES, _OTHERS, _CLOSING))
    is_short = is_initial or is_known or bool(_DOTTED.fullmatch(word))
    is_quoted = bool(closers) and stop != "."
    if not (is_short or is_quoted or stop.startswith("..")):
        # Someone who starts one sentence with a small letter starts the next so too.
        return not after[0].islower() or (before[:1].islower() and not closers)
    found = _NEXT_WORD.match(after)
    if not found or not found[2]:
        return None
    following, is_starter = found[1], found[1] in _STARTERS and found[2] != "."
    if is_quoted:  # "Is it?" Tom asked.
        return (is_starter and following != "I") or after[0] in '"“'
    if not following[:1].isupper():
        return False
    if not is_short:  # an ellipsis
        return following != "I"
    if closers:
        return is_starter or closers[-1] not in ")]"
    return _ends_at_abbreviation(before, word, following, is_starter)


def _ends_at_abbreviation(before: str, word: str, following: str, is_starter: bool) -> bool:
    name = word.lower()
    if name in _CLOSING:
        is_time = name != "etc"
        return not (
            is_time and (_AFTER_A_TIME.fullmatch(following) or _OPENING_TIME.fullmatch(before))
        )
    if name in _LEADING and word != "V":
        return word == "ms" and before[:-2].rstrip()[-1:].isdigit()
    if name in _TITLES:
        return word.islower() or (is_starter and bool(_STREET.search(before)))
    if word == "I" and before[:-1].rstrip().rpartition(" ")[2].islower():  # So did I.
        return len(following) > 1 or is_starter
    return is_starter
