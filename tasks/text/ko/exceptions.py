"""The lexical exceptions, nearly all named by the regulation, as the classes of one boundary.

A key is the two syllables around the boundary, with any more that are needed to tell the word.
"""

from jogak.tasks.text.ko.places import LeftClass, RightClass

LETTER_NAMES = ("디귿", "지읒", "치읓", "키읔", "티읕", "피읖", "히읗")  # article 16

_WORDS: dict[tuple[LeftClass, RightClass], str] = {
    # Article 10, proviso. 밟- is irregular before every consonant, and needs no entry.
    ("irregular", ""): "넓|죽 넓|둥 넓|적",
    # Article 20, proviso.
    (
        "",
        "suffix",
    ): "의견|란 임진|란 생산|량 결단|력 공권|력 동원|령 상견|례 횡단|로 이원|론 입원|료 구근|류",
    # Article 26, in an everyday word that the lexical model's dictionary lacks.
    ("sino", ""): "열|심히",
    # Article 28, in everyday compounds that it lacks. No rule tells 비빔밥 from 볶음밥.
    ("", "compound"): (
        "비빔|밥 아침|잠 가을|비 여름|비 겨울|비 솔|방울 양념|장 계란|국 달걀|국 "
        "냉면|집 곱창|집 우동|집 물|그릇 기름|병"
    ),
    # The provisos of articles 15 (the forms that people use), 26 and 29, and a house
    # that is named for its material.
    ("", ""): "맛|있 멋|있 허실|실 절|절하 송별|연 등|용문 육|이오 삼|일절 벽돌|집",
}


def _index() -> dict[str, list[tuple[str, str, LeftClass, RightClass]]]:
    index: dict[str, list[tuple[str, str, LeftClass, RightClass]]] = {}
    for (left, right), words in _WORDS.items():
        for before, after in (word.split("|") for word in words.split()):
            index.setdefault(before[-1] + after[0], []).append((before, after, left, right))
    return index


_BY_SYLLABLES = _index()


def exceptional_classes(text: str, position: int) -> tuple[LeftClass, RightClass] | None:
    """The classes of the boundary before this position, if it is in one of the words."""
    for before, after, left, right in _BY_SYLLABLES.get(text[position - 1 : position + 1], ()):
        if text.endswith(before, 0, position) and text.startswith(after, position):
            return left, right
    return None
