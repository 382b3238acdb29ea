"""LaTeX formulas, as the plain notation that the readers know."""

import re
from html.entities import html5

from jogak.tasks.text.markdown.marks import BREAK

_DEEPEST = 40
_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\*?\}(?:\{[lcr| ]+\})?|\\[A-Za-z]+|\\.|\{,\}|\s+|.", re.S)
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
# Two variables, which would be taken for a unit: 4ac is not four acres.
_PRODUCT = re.compile(r"(?<=\d)(?![kcmn]m|[km]g|m[ls])([a-z])([a-z])(?![A-Za-z])")
_GAP = "\0"  # a space, where digits would otherwise run together
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac")
_BOUNDED = {"sum": "∑", "prod": "∏", "int": "∫"}
_TEXTS = ("text", "textrm", "textbf", "textit", "mbox", "operatorname")
_UNSPOKEN_ARGUMENT = ("label", "color", "textcolor", "hspace", "vspace", "phantom")
_STYLES = re.compile(
    r"math[a-z]+|left|right|[bB]igg?[lr]?|(?:display|text|script)style|(?:no)?limits|boxed|bm|rm"
    r"|bf|boldsymbol|(?:over|under)(?:line|brace)|nonumber|hline|ce|!"
)
_WORDS = {
    "bar", "deg", "det", "dim", "dot", "exp", "hat", "inf", "lg", "max", "mid", "min", "Pr", "sup",
    "tilde", "vec",
}  # fmt: skip
# HTML has the rest, under the names that LaTeX gives them: \alpha, \times, \leq, \pm.
_SIGNS = {
    "cdot": "×", "ast": "×", "neq": "≠", "leqslant": "≤", "geqslant": "≥", "infty": "∞", "to": "→",
    "circ": "°", "degree": "°", "ldots": "…", "cdots": "…", "dots": "…", "partial": "∂",
    "epsilon": "ε", "varepsilon": "ε", "varphi": "φ", "vartheta": "θ", "simeq": "≈", "sim": "~",
    "prime": "′", "quad": ", ", "qquad": ", ", "\\": BREAK, ",": " ", ";": " ", ":": " ", " ": " ",
    "lvert": "|", "rvert": "|", "implies": "⇒",
}  # fmt: skip
_CHARACTERS = {"-": "−", "*": "×", "~": " ", "&": " ", "{,}": ",", "}": ""}


def read_maths(formula: str) -> str:
    """`\\frac{1}{2}x^{2}` is `1⁄2x^2`. An unknown command is read as its name."""
    formula = re.sub(r"(?<=\d)\\,(?=\d{3}(?!\d))", ",", formula.replace(_GAP, ""))
    formula = _PRODUCT.sub(r"\1 \2", formula)
    text = _group(_TOKEN.findall(formula)[::-1], 0, "")
    text = re.sub(rf"(?<=\d){_GAP}++(?=\d)", " ", text).replace(_GAP, "")
    return re.sub(" +", " ", text).strip()


def _group(tokens: list[str], depth: int, closer: str, *, is_text: bool = False) -> str:
    """Read up to the closer. The next token is the last of the list."""
    parts = []
    while tokens and (token := tokens.pop()) != closer:
        parts.append(token if is_text and token == "-" else _item(token, tokens, depth))
    return "".join(parts)


def _item(token: str, tokens: list[str], depth: int) -> str:
    if token.isspace():
        return " "
    if depth > _DEEPEST:
        return token
    if token == "{":
        return _GAP + _group(tokens, depth + 1, "}") + _GAP
    if token == "^":
        power = _argument(tokens, depth, whole_number=True)
        return power if power in ("°", "′", "") else f"^{_bracketed(power)}{_GAP}"
    if token == "_":
        index = _argument(tokens, depth, whole_number=True)
        return f"{_GAP}{index}{_GAP}" if index.isdigit() else f" {index} "
    if token.startswith("\\"):
        return _command(token[1:], tokens, depth)
    return _CHARACTERS.get(token, token)


def _command(name: str, tokens: list[str], depth: int) -> str:
    if name in _FRACTIONS:
        above, below = _argument(tokens, depth), _argument(tokens, depth)
        is_plain = above.isdigit() and below.isdigit()
        if is_plain and tokens[-1:] != ["^"]:
            return f"{_GAP}{above}⁄{below}{_GAP}"
        return f"({above})/({below})"
    if name == "sqrt":
        degree = _group(tokens, depth + 1, "]") if _takes(tokens, "[") else "2"
        inside = _bracketed(_argument(tokens, depth))
        sign = {"2": "√", "3": "∛"}.get(degree)
        return _GAP + (sign + inside if sign else f"{inside}^((1)/({degree}))") + _GAP
    if name in _BOUNDED:
        return f"{_BOUNDED[name]} {_bounds(tokens, depth)}"
    if name in _TEXTS and _takes(tokens, "{"):
        return _GAP + _group(tokens, depth + 1, "}", is_text=True) + _GAP
    if name in _UNSPOKEN_ARGUMENT:
        _argument(tokens, depth)
        return ""
    if _STYLES.fullmatch(name) or name.startswith(("begin{", "end{")):
        if name in ("left", "right"):
            _takes(tokens, ".")
        return _GAP
    if name in _SIGNS or len(name) <= 1:
        return _SIGNS.get(name, name)
    return f" {name} " if name in _WORDS else html5.get(f"{name};", f" {name} ")


def _bounds(tokens: list[str], depth: int) -> str:
    """What stands under and over a sum or an integral, which is no index and no power."""
    _takes(tokens, "\\limits")
    low, high = (
        _argument(tokens, depth, whole_number=True) if _takes(tokens, mark) else "" for mark in "_^"
    )
    link = "~" if low[-1:].isdigit() and high.isdigit() else ", "
    return link.join(filter(None, (low, high))) + ", " * bool(low or high)


def _argument(tokens: list[str], depth: int, *, whole_number: bool = False) -> str:
    while tokens and tokens[-1].isspace():
        tokens.pop()
    text = _item(tokens.pop(), tokens, depth + 1) if tokens else ""
    while whole_number and text[-1:].isdigit() and tokens and tokens[-1].isdigit():
        text += tokens.pop()  # whoever writes 2^10 means the tenth power
    return text.strip(_GAP + " ")


def _takes(tokens: list[str], token: str) -> bool:
    return tokens[-1:] == [token] and bool(tokens.pop())


def _bracketed(text: str) -> str:
    return text if len(text) == 1 or _NUMBER.fullmatch(text) else f"({text})"
