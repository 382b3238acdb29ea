"""Transcripts whose lines are an id and then free text: JSUT, ITA and Kaldi."""

import re

from jogak.storage.formats import writing
from jogak.storage.formats.rows import Row, Table

# The layouts by the pattern of their lines.
PATTERNS = {
    "JSUT": re.compile(r"([^:：]++)[:：](.*)"),
    "id and text": re.compile(r"\s*([^\s，]+)(?:[\s，]+(.*))?"),
}

_RUBY = re.compile(r"(?<=[^\x00-\u30ff])\([ぁ-ゖー]+\)")


def parse_lines(text: str, layout: str) -> tuple[Table, str]:
    """The table of ids and texts, and the layout's name, which is ITA if kana follow the texts."""
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.startswith('"'):  # saved from a spreadsheet
            line = line.replace('"', "")
        match = PATTERNS[layout].fullmatch(line)
        rows.append(Row.of(number, [match[1], *(match[2] or "").split("\t")] if match else [line]))
    table = Table.of(rows)
    if layout == "JSUT":
        read = [_with_kana(row) for row in table.rows]
        if sum(len(row.cells) == 3 for row in read) * 2 > len(read):
            return Table.of(read), "ITA"
    return table, layout


def _with_kana(row: Row) -> Row:
    """Split `text,kana`, where either half may have commas of its own."""
    pieces = re.split("[,;]", row.cell(1))
    while pieces and pieces[-1].isascii():  # further columns
        pieces.pop()
    splits = [(",".join(pieces[:n]), ",".join(pieces[n:])) for n in range(1, min(len(pieces), 40))]
    splits.sort(key=lambda halves: abs(halves[0].count(",") - halves[1].count(",")))
    for text, kana in splits:
        letters = len(writing.CJK.units(_RUBY.sub("", text)))
        if (
            writing.is_kana(kana)
            and len(kana) >= 0.8 * letters
            and not re.search("[ぁ-ん]{2}", kana)
        ):
            return Row.of(row.line, [row.cell(0), _RUBY.sub("", text), kana])
    return row
