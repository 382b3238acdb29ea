"""Festival's prompt lists, such as Festvox's `etc/txt.done.data`: `( id "text" )` on each line."""

import re

from jogak.storage.formats.rows import Row, Table

_PROMPT = re.compile(r'\s*+\(\s*+([^\s"“]++)\s*+["“](.*)["”]\s*+\)\s*+(?:;.*)?')
_SAMPLE_LINES = 20


def parse_prompts(text: str) -> Table | None:
    """The ids and texts, or None if this is another kind of file."""
    sample = text[:20_000].split("\n")
    lines = [line for line in sample if line.strip() and line[0] not in ";#"][:_SAMPLE_LINES]
    if 2 * sum(bool(_PROMPT.fullmatch(line)) for line in lines) < max(len(lines), 1):
        return None
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        if prompt := _PROMPT.fullmatch(line):
            rows.append(Row.of(number, [prompt[1], re.sub(r"\\(.)", _unescape, prompt[2])]))
        elif not line.lstrip().startswith(";"):
            rows.append(Row.of(number, [line]))
    return Table.of(rows)


def _unescape(escape: re.Match[str]) -> str:
    return " " if escape[1] in "nrt" else escape[1]
