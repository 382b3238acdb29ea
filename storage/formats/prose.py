"""The paragraphs of a book in plain text."""

import re
from collections import Counter

from jogak.storage.formats import writing

_GUTENBERG_START = re.compile(r"(?im)^\W{0,9}START OF TH\w+ PROJECT GUTENBERG.*")
_GUTENBERG_END = re.compile(r"(?im)^\W{0,9}END OF (?:TH\w+ )?PROJECT GUTENBERG")
_AOZORA_LEGEND = re.compile(
    r"(?m)^-{20,}\n【テキスト中に現れる記号について】\n(?:.*\n){1,40}?-{20,}$"
)
_UNREAD = re.compile(
    r"\[(?:Illustration|Footnote|Sidenote|Pg|Page|Transcriber)[^\[\]]*\]|\[(?:\d{1,3}|[A-Z*†])\]"
    r"|(?<=[\u3400-\u9fff々])《[ぁ-ゖァ-ヺーゝゞ]+》"  # Aozora Bunko's ruby
    r"|※?［＃[^［］]*］|｜(?=[^｜《\n]{1,20}《)"  # and its notes
    r"|(?m:^#{1,6} )|!\[[^\[\]]*\]\([^()]*\)|(?<=\])\(https?://[^()\s]*\)"  # Markdown
)
_EMPHASIS = re.compile(r"(?<![\w*])[_*]++(?=\S)|(?<=[^\s_*])[_*]++(?![^\W_])")
_PAGE_NUMBER = re.compile(r"[-–—\s]*+\d{1,4}[-–—\s]*+")
_WORD = re.compile(r"[^\W\d_]++(?:-[^\W\d_]++)?")
_BROKEN = re.compile(r"(?<![^\W\d_])([A-Za-zÀ-ÿ]++)[-\u2010]\n([a-zà-ÿ]++)")
_FINISHED = re.compile(r"[.!?…。！？」』:][\"'’”)）]*$")
_WIDEST = 140  # characters; nobody wraps lines at more


def parse_prose(content: str) -> list[str]:
    """Each on one line, without a publisher's wrapping and marks that nobody reads aloud."""
    text = _UNREAD.sub("", _AOZORA_LEGEND.sub("", without_licence(content)))
    lines = [" ".join(_EMPHASIS.sub("", line).split()) for line in text.split("\n")]
    if _is_wrapped([line for line in lines if line]):
        blocks = _mend_hyphens(_reflowed(lines)).split("\n\n")
        lines = [writing.joined(block.split("\n")) for block in blocks]
    return [line for line in lines if any(map(str.isalnum, line))]


def without_licence(text: str) -> str:
    """What lies between Project Gutenberg's header and its licence."""
    if start := _GUTENBERG_START.search(text):
        text = text[start.end() :]
    end = _GUTENBERG_END.search(text)
    return text[: end.start()] if end else text


def _width(lines: list[str]) -> int:
    lengths = sorted(len(line) for line in lines if line)
    return lengths[len(lengths) * 9 // 10] if lengths else 0


def _is_wrapped(lines: list[str]) -> bool:
    """Whether the long lines stop at a margin, rather than where their sentences do."""
    width = _width(lines)
    full = [line for line in lines if len(line) >= 0.75 * width]
    unfinished = [line for line in full if not _FINISHED.search(line[-6:])]
    return width <= _WIDEST and len(unfinished) * 2 > len(full)


def _reflowed(lines: list[str]) -> str:
    """The lines, with a blank one after each paragraph and nowhere else."""
    width = _width(lines)
    kept: list[str] = []
    is_parted = False
    for line in lines:
        if not line or _PAGE_NUMBER.fullmatch(line):
            is_parted = is_parted or not line
            continue
        last = kept[-1] if kept else ""
        is_finished = bool(_FINISHED.search(last[-6:]))
        goes_on = line[0].islower() and not is_finished  # over a page's end, or double spacing
        if not goes_on and (is_parted or len(last) < (0.7 if is_finished else 0.4) * width):
            kept.append("")
        kept.append(line)
        is_parted = False
    return "\n".join(kept)


def _mend_hyphens(text: str) -> str:
    """The rest of the book shows whether a word that a line end divides has a hyphen of its own."""
    words = Counter(_WORD.findall(_BROKEN.sub(" ", text).lower()))

    def mended(broken: re.Match[str]) -> str:
        first, second = broken[1].lower(), broken[2]
        whole, hyphened = words[first + second], words[f"{first}-{second}"]
        is_compound = hyphened > whole or (not whole and words[first] and words[second])
        return f"{broken[1]}{'-' if is_compound else ''}{second}"

    return _BROKEN.sub(mended, text)
