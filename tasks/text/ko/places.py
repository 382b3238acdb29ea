"""What a syllable boundary can look like: the input places of the net and the table's axes."""

from typing import Literal, NamedTuple, TypeAlias

from jogak.tasks.text.ko.hangul import FINALS, INITIALS

END = "#"  # stands for the next initial where a word or a phrase ends

LeftClass: TypeAlias = Literal["", "stem", "adnominal", "sino", "saisiot", "letter", "irregular"]
RightClass: TypeAlias = Literal["", "i", "lexical", "glide", "ending", "compound", "hi", "suffix"]


class Left(NamedTuple):
    """A final consonant, which may be none, and the class of the morpheme that it closes."""

    letter: str
    kind: LeftClass = ""

    def __str__(self) -> str:
        return (self.letter or "-") + (f":{self.kind}" if self.kind else "")


class Right(NamedTuple):
    """The next initial and the class of its morpheme.

    A plain ㅇ is a vowel that continues the morpheme or begins a particle, ending or suffix.
    """

    letter: str
    kind: RightClass = ""

    def __str__(self) -> str:
        return self.letter + (f":{self.kind}" if self.kind else "")


_LEFT_CLASSES: dict[LeftClass, str] = {
    "stem": "ㄴㄵㅁㄻㄺㄼㄾ",  # of a verb or an adjective
    "adnominal": "ㄹ",  # -(으)ㄹ, alone or at the start of a longer ending
    "sino": "ㄹ",  # inside a Sino-Korean word
    "saisiot": "ㅅ",  # the ㅅ written between the halves of a compound
    "letter": "ㄷㅈㅊㅋㅌㅍㅎ",  # of a letter's name
    "irregular": "ㄼ",  # 밟-, and 넓- in a few words
}
_RIGHT_CLASSES: dict[RightClass, str] = {
    "i": "ㅇ",  # a particle or suffix that begins with 이
    "lexical": "ㅇ",  # a vowel that begins a content morpheme
    "glide": "ㅇ",  # 이, 야, 여, 요 or 유 that begins the second half of a compound
    "ending": "ㄱㄷㅅㅈ",
    "compound": "ㄱㄷㅂㅅㅈ",  # the second half of a compound with an unwritten 사이시옷
    "hi": "ㅎ",  # the suffix -히-
    "suffix": "ㄹ",  # a Sino-Korean suffix such as -란, -량 or -력
}

ROWS = (
    *(Left(letter) for letter in FINALS),
    *(Left(letter, kind) for kind, letters in _LEFT_CLASSES.items() for letter in letters),
)
COLUMNS = (
    *(Right(letter) for letter in INITIALS + END),
    *(Right(letter, kind) for kind, letters in _RIGHT_CLASSES.items() for letter in letters),
)
