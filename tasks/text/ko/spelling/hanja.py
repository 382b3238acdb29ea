"""Chinese characters in their Korean readings."""

from collections.abc import Mapping
from functools import cache

from jogak.tasks.text.ko.hangul import Y_VOWELS, compose, split
from jogak.tasks.text.ko.models import load_model

LONGEST_WORD = 4


def read_hanja(characters: str, *, starts_word: bool) -> str:
    """One syllable for each character. A character without a Korean reading stays as it is."""
    return read_with(characters, *_tables(), starts_word=starts_word)


def read_with(
    characters: str, usual: Mapping[str, str], words: Mapping[str, str], *, starts_word: bool
) -> str:
    """Read by each character's usual reading, except in the listed words."""
    reading = ""
    while (start := len(reading)) < len(characters):
        candidates = (characters[start : start + size] for size in range(LONGEST_WORD, 1, -1))
        if word := next((words[c] for c in candidates if c in words), None):
            reading += word
            continue
        character = characters[start]
        syllable = usual.get(character)
        following = usual.get(characters[start + 1 : start + 2])
        if syllable is None:
            syllable = character
        elif character == "不" and following and split(following)[0] in "ㄷㅈ":
            syllable = "부"
        elif character == "金" and not start and len(characters) == 3:  # a person's name
            syllable = "김"
        elif (not start and starts_word) or (
            syllable in "렬률" and characters[start - 1] in usual and start
            and split(reading[-1])[2] in ("", "ㄴ")
        ):  # fmt: skip
            syllable = word_initial(syllable)
        reading += syllable
    return reading


def word_initial(syllable: str) -> str:
    """The initial-sound law (두음 법칙): 녀 is 여, 리 is 이 and 로 is 노."""
    initial, vowel, final = split(syllable)
    if initial not in "ㄴㄹ":
        return syllable
    return compose("ㅇ" if vowel in Y_VOWELS + "ㅣ" else "ㄴ", vowel, final)


@cache
def _tables() -> tuple[dict[str, str], dict[str, str]]:
    model = {name: str(text[0]) for name, text in load_model("hanja").items()}
    return (
        dict(zip(model["characters"], model["readings"], strict=True)),
        dict(zip(model["words"].split(), model["word_readings"].split(), strict=True)),
    )
