"""When a character that Markdown uses is a mark, and when it is only text."""

import re

BREAK = "\u2028"  # ends a sentence, even where wrapped lines are joined
CJK = "\u3000-\u30ff\u3400-\u9fff\uac00-\ud7a3\uff01-\uff65"

_CLOSING = frozenset(".,!?:;)]}。，、！？：；）」』】”’")
_NOT_EMPHASISED = "号號键鍵.^´"  # 请按*号键, *.py, and faces such as (*^_^*)
_BEFORE_UNDERSCORE = frozenset("\"'“‘([*~>—。，、！？：；（「『【")
# Korean emphasis starts after a space. Without spaces, a star is emphasis only after a word that
# cannot end a factor: 这是*重点*, これは*大事*, but 速度*时间*系数 and 高さ*幅*奥行き.
_ENDS_FACTOR = re.compile(
    r"(?![是很了最太也都はがをにでとものて])[)\]가-힣ぁ-ゖァ-ー\u3400-\u9fff]"
)
_RUN = re.compile(r"\*+|_+|~+")
_TAG_NAME = r"[A-Za-z][A-Za-z0-9:-]*+"
_UNFINISHED_TAG = re.compile(rf"<!--|<{_TAG_NAME}\s++(?:[\w:-]++\s*+){{0,2}}(?:=[^<>]*+)?\Z")
_UNFINISHED = re.compile(
    r"`|\\[(\[]|<(?:sup|sub|rt|rp)>|</?[A-Za-z][^\s<>]*+\Z"
    r"|\]\((?:[^()]++|\([^()]*+\))*+(?:\([^()]*+)?\Z"
    r"|(?<![0-9A-Za-z])\$[^\W\d][^$。，.!?]{0,40}+\Z"
    # A price is soon followed by words, and a formula is not.
    rf"|(?<![0-9A-Za-z])\$(?:[^$\\]*+\\[^$]*+|(?:(?![.!?]\s|[a-z]{{3}},? \w)[^${CJK}])*+)\Z"
)


def emphasis_sides(before: str, run: str, after: str) -> tuple[bool, bool]:
    """Whether a run of `*`, `_` or `~` may open and may close, given the characters beside it.

    CommonMark wants a space outside a mark that has punctuation inside it, which `**"안녕"**이라고`
    lacks. And it finds emphasis in `3*4*5`.
    """
    if len(run) > 3 or (run[0] == "~" and len(run) != 2):
        return False, False
    closes = bool(before.strip())
    opens = bool(after.strip()) and not (closes and after in _CLOSING)
    if run[0] == "_":
        opens = opens and (not closes or before in _BEFORE_UNDERSCORE) and before + after != "><"
        return opens, closes and not is_ascii_word(after)
    is_operand = is_ascii_word(before) or bool(_ENDS_FACTOR.fullmatch(before))
    if run == "*":
        is_product = after.isdigit() or (is_ascii_word(after) and before.isalpha())
        opens = opens and not is_operand and after not in _NOT_EMPHASISED
        return opens, closes and not is_product
    is_power = is_ascii_word(before) and (is_ascii_word(after) or after == "-")
    return opens and not (is_power or (before == ")" and after.isdigit())), closes


def is_ascii_word(character: str) -> bool:
    return character.isascii() and character.isalnum()


def is_unfinished(unparsed: str) -> bool:
    """Whether what the parser took for text holds the start of markup that may yet be closed."""
    return bool(
        unparsed.rfind("[") > unparsed.rfind("]")
        or unparsed.count("[") > unparsed.count("]")
        or _UNFINISHED.search(unparsed)
        or _UNFINISHED_TAG.search(unparsed)
        or _open_runs(unparsed)
    )


def may_span_lines(unparsed: str) -> bool:
    """Plain text seldom leaves these open, so a stream may as well wait for the next line."""
    tag = _UNFINISHED_TAG.search(unparsed)
    return "**" in _open_runs(unparsed) or bool(tag and tag[0].endswith(('"', "--")))


def _open_runs(text: str) -> list[str]:
    padded = f" {text}x"
    return [
        run[0]
        for run in _RUN.finditer(padded)
        if emphasis_sides(padded[run.start() - 1], run[0], padded[run.end()])[0]
    ]
