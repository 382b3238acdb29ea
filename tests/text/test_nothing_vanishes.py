"""Each digit and sign is spoken or reported: with another in its place, the result differs."""

import random
import re

import pytest

from jogak.tasks.text.detection import LANGUAGE_NAMES
from jogak.tasks.text.language import load_language

EXTRAS = {"zh": "rjieba", "ja": "pyopenjtalk"}
FRAMES = {
    "ko": ("{}", "값은 {}입니다", "모두 {} 정도", "사과 {}개"),
    "zh": ("{}", "结果是{}。", "订单{}已发货", "一共 {} 个"),
    "ja": ("{}", "値は{}です", "問題{}を見て", "あと {} 個"),
    "en": ("{}", "It is {} now.", "Take {} apples"),
}
OPERATORS = [*"+-−*×÷/⁄^=<>≤≥≠≈±~–:%#&@|\\", ">=", "<=", "!="]
PREFIXES = [*"-−+±$€£¥₩#<>≤≥~≈√", "A$", "EUR", "No."]
SUFFIXES = [*"%‰°²³⁴+*#$€½", "℃", " km/h", " kg", "M", " μg/m³", "th"]
SIGNS = set("+-−*×÷/⁄^=<>≤≥≠≈±~–%‰°#&@|\\$€£¥₩√")
CASES = 150


def number(rng):
    whole = str(rng.randrange(10 ** rng.choice((1, 1, 2, 2, 3, 4, 6, 11))))
    return rng.choice((whole, whole, whole, f"{int(whole):,}", f"{whole}.{rng.randrange(100)}"))


def expression(rng):
    def term():
        prefix, suffix = (
            rng.choice(c) if rng.random() < 0.25 else "" for c in (PREFIXES, SUFFIXES)
        )
        clock = f"{rng.randint(1, 12)}:{rng.randint(10, 59)}{rng.choice(('', ' pm', ':07'))}"
        return clock if rng.random() < 0.1 else prefix + number(rng) + suffix

    text = term()
    for _ in range(rng.randrange(3)):
        gap = " " * (rng.random() < 0.3)
        text += gap + rng.choice(OPERATORS) + gap + term()
    return text


def outcome(reader, text):
    reading = reader.read(text)
    words = ("".join(s.pronounced for s in w.syllables) + w.punctuation for w in reading.words)
    return "".join(words), "".join(reading.unread)


def vanished(reader, frame, text):
    spoken, reported = whole = outcome(reader, frame.format(text))
    for at, character in enumerate(text):
        if character in "0123456789":
            other = "7" if character != "7" else "8"
        elif character in SIGNS and character not in reported:
            other = " "
        else:
            continue
        if outcome(reader, frame.format(text[:at] + other + text[at + 1 :])) == whole:
            yield f"{character} of {frame.format(text)} in {spoken}"


@pytest.mark.parametrize("code", LANGUAGE_NAMES)
@pytest.mark.slow
def test_no_digit_or_sign_vanishes(code):
    if code in EXTRAS:
        pytest.importorskip(EXTRAS[code], reason=f"the extra {code} is not installed")
    reader, rng = load_language(code).reader, random.Random(14)
    texts = (expression(rng) for _ in range(CASES))
    texts = [text for text in texts if not re.search(r"#[1-4](?!\d|[.,]\d)", text)]  # a break mark
    assert [
        lost for text in texts for lost in vanished(reader, rng.choice(FRAMES[code]), text)
    ] == []
