"""English words in Hangul, by the loanword orthography (외래어 표기법)."""

from functools import lru_cache

from jogak.tasks.text.en.borrowing import Sound, borrowed_sounds
from jogak.tasks.text.ko.hangul import compose

# ARPAbet, with AX for the unstressed AH.
_VOWELS = {
    "AA": "ㅏ", "AE": "ㅐ", "AH": "ㅓ", "AX": "ㅓ", "AO": "ㅗ", "AW": "ㅏㅜ", "AY": "ㅏㅣ",
    "EH": "ㅔ", "ER": "ㅓ", "EY": "ㅔㅣ", "IH": "ㅣ", "IY": "ㅣ", "OW": "ㅗ", "OY": "ㅗㅣ",
    "UH": "ㅜ", "UW": "ㅜ",
}  # fmt: skip
_INITIALS = {
    "B": "ㅂ", "CH": "ㅊ", "D": "ㄷ", "DH": "ㄷ", "F": "ㅍ", "G": "ㄱ", "HH": "ㅎ", "JH": "ㅈ",
    "K": "ㅋ", "L": "ㄹ", "M": "ㅁ", "N": "ㄴ", "P": "ㅍ", "R": "ㄹ", "S": "ㅅ", "SH": "ㅅ",
    "T": "ㅌ", "TH": "ㅅ", "V": "ㅂ", "Z": "ㅈ", "ZH": "ㅈ", "TS": "ㅊ", "DZ": "ㅈ",
}  # fmt: skip
_SONORANT_FINALS = {"M": "ㅁ", "N": "ㄴ", "NG": "ㅇ", "L": "ㄹ"}
_STOP_FINALS = {"P": "ㅂ", "T": "ㅅ", "K": "ㄱ"}
_SHORT = ("AE", "AH", "AX", "EH", "IH", "UH", "AA")
_GLIDED = {
    "Y": dict(zip("ㅏㅐㅓㅔㅗㅜㅣ", "ㅑㅒㅕㅖㅛㅠㅣ", strict=True)),
    "W": dict(zip("ㅏㅐㅓㅔㅗㅜㅣ", "ㅘㅙㅝㅞㅝㅜㅟ", strict=True)),
}


@lru_cache(maxsize=4096)
def transcribe(word: str) -> str:
    return _to_hangul(_adapt(borrowed_sounds(word)))


def _adapt(sounds: list[Sound]) -> list[Sound]:
    """American sounds as Korean borrows them: by British habits, and partly by their spelling."""
    adapted: list[Sound] = []
    for index, (phone, letter, *_) in enumerate(sounds):
        previous = adapted[-1].phone if adapted else ""
        following = [sound.phone for sound in sounds[index + 1 : index + 3]] + ["", ""]
        before_vowel = following[0] in _VOWELS
        if phone == "AA" and letter == "o":
            phone = "AO" if following[0] == "R" else "O"
        elif (
            phone == "AX"
            and following[0] == "L"
            and letter not in "aeiouy"
            and following[1] not in _VOWELS
        ):
            continue  # a syllabic l: apple
        elif phone == "AX" and (letter in "iy" or following[0] == "JH"):
            phone = "IH"
        elif phone == "AX" and letter == "e":
            phone = "EU" if following[:2] == ["N", ""] else "EH"
        elif phone == "AX" and letter == "a" and not following[0]:
            phone = "AA"
        elif phone == "R" and not before_vowel and previous in _VOWELS:
            if previous not in ("IH", "IY", "EH", "UH", "AY", "AW") and (
                previous != "AO" or following[0]
            ):
                adapted[-1] = Sound({"AA": "AR"}.get(previous, previous), adapted[-1].letter)
                continue
            phone = "ER"
        elif phone in ("S", "Z") and previous in ("T", "D") and not before_vowel:
            adapted[-1] = Sound("TS" if previous == "T" else "DZ", letter)
            continue
        elif phone == "Z" and letter == "s" and not following[0] and previous not in _VOWELS:
            phone = "S"
        adapted.append(Sound(phone, letter))
        if phone == "ER" and before_vowel:
            adapted.append(Sound("R", letter))
    return adapted


_NUCLEI = _VOWELS | {"O": "ㅗ", "AR": "ㅏ", "EU": "ㅡ"}  # a short o, a long a and a weak e


def _to_hangul(sounds: list[Sound]) -> str:
    phones = [sound.phone for sound in sounds]
    syllables: list[list[str]] = []
    initial = glide = ""
    for previous, phone, following, beyond in zip(
        ["", *phones], phones, [*phones[1:], ""], [*phones[2:], "", ""], strict=False
    ):
        is_open = bool(syllables) and not syllables[-1][2]
        if phone in _NUCLEI:
            first, rest = _NUCLEI[phone][0], _NUCLEI[phone][1:]
            if first == "ㅡ" and (glide or initial in ("", "ㅊ", "ㅈ")):
                first = "ㅓ"
            if glide and not (glide == "Y" and initial in ("ㅈ", "ㅊ")):
                first = _GLIDED[glide][first]
            if previous == "AW" and phone == "ER":
                syllables.pop()
                first = "ㅝ"
            syllables += [[initial or "ㅇ", first, ""], *(["ㅇ", vowel, ""] for vowel in rest)]
            initial = glide = ""
        elif phone in _GLIDED:
            if following in _NUCLEI:
                glide = phone
        elif phone != "NG" and (
            following in _NUCLEI
            or (beyond in _NUCLEI and following == "Y")
            or (beyond in _NUCLEI and following == "W" and phone in ("K", "G", "HH"))
        ):
            if phone == "L" and is_open:
                syllables[-1][2] = "ㄹ"
            initial, glide = _INITIALS[phone], "Y" if phone == "SH" else ""
        elif phone in _SONORANT_FINALS:
            if is_open:
                syllables[-1][2] = _SONORANT_FINALS[phone]
            else:
                carrier = "ㄹ" if previous == "L" else "ㅇ"  # film
                syllables.append([carrier, "ㅡ", _SONORANT_FINALS[phone]])
        elif (
            phone in _STOP_FINALS
            and previous in (*_SHORT, "O")
            and following not in ("L", "R", "M", "N")
        ):
            syllables[-1][2] = _STOP_FINALS[phone]
        elif phone == "SH":
            syllables.append(["ㅅ", "ㅠ" if following else "ㅣ", ""])
        elif phone not in ("R", "HH"):
            syllables.append([_INITIALS[phone], "ㅣ" if phone in ("CH", "JH", "ZH") else "ㅡ", ""])
    return "".join(compose(*letters) for letters in syllables)
