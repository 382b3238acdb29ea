"""Where a speaker runs two written words together, so that sounds change across the space."""

from jogak.tasks.text.ko.hangul import Y_VOWELS, listed, split

_NOUNS = frozenset(("NNG", "NNP", "NNB", "NR", "NP", "XSN", "SL"))
_PREDICATES = frozenset(("VV", "VA", "VX"))
_CLINGING_ADVERBS = frozenset(("못", "안", "잘", "꼭", "좀", "덜", "딱", "푹", "막"))
# Nouns that stand apart as adverbs, unless they narrow another time: 내일 아침.
_TIMES = frozenset(
    listed("""
        오늘 내일 지금 요즘 방금 매일 매년 작년 내년 올해 가끔 어젯밤 잠깐 처음 평생 당분간 정말
        사실 아침 저녁 오전 오후 새벽 점심
    """)
)
_SHORT = 3  # syllables; a longer noun is a phrase of its own

# Native words in 이 take an added ㄴ; Sino-Korean ones, 이 "this" and 있다 do not.
_NATIVE_I = (
    "잎",
    "입",
    "잊",
    "읽",
    "잃",
    "익",
    "잇",
    "이불",
    "이야기",
    "일어",
    "일으",
    "일곱",
    "일흔",
)


def run_together(left: str, left_tag: str, right: str, right_tag: str) -> bool:
    """Whether two words are one phrase, by the tags of the morphemes beside the space."""
    if left_tag == "ETM":
        return right_tag in _NOUNS and (right_tag == "NNB" or len(left) <= _SHORT)
    if left_tag == "MM":
        return right_tag in _NOUNS or right_tag == "MM"
    if left in _CLINGING_ADVERBS and left_tag == "MAG":
        return right_tag in _PREDICATES
    if left in _TIMES:
        return right[:2] in _TIMES or right[0] in "밤낮" or right_tag == "NNB"
    if left_tag not in _NOUNS:
        return False
    if right_tag == "NNB" or left_tag == "NR":
        return right_tag in _NOUNS
    if len(left) > _SHORT or right_tag == "NP":
        return False
    if right_tag == "MM":
        return len(left) == 1  # 옷 한 벌
    return right_tag in _NOUNS or right_tag in _PREDICATES


def adds_n(left_tag: str, right: str, right_tag: str) -> bool:
    """Whether the second word of a phrase takes an added ㄴ (article 29, addendum 2)."""
    vowel = split(right[0])[1]
    if vowel in Y_VOWELS:
        return right_tag != "NR" or left_tag in ("NR", "MM")
    if vowel != "ㅣ":
        return False
    if right[0] == "일" and right_tag in ("NNG", "NNB") and left_tag in ("ETM", "MM"):
        return len(right) == 1 or right[1] in "이은을에도만로과들인입일"  # 일 "work": 할 일
    return right.startswith(_NATIVE_I) and (right[0] not in "입익" or right_tag in _PREDICATES)
