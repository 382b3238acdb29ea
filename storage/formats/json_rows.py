"""JSON Lines, a JSON list of objects, or one object from ids to texts, as a table."""

import json
import re
from typing import Any

from jogak.storage.errors import InputError
from jogak.storage.formats.headers import id_columns, is_header
from jogak.storage.formats.rows import Row, Table
from jogak.storage.formats.text_files import DAMAGED, tidy
from jogak.storage.formats.writing import has_wording

_MAX_KEYS = 200
_NOT_A_RECORD = re.compile(r"\s*(?:(?:```|//|#).*)?")
_START = re.compile(r'(?:\s*+(?:```|//|#).*+)*+\s*+(?:\{\s*"|\[\s*\{)')


def looks_like_json(text: str) -> bool:
    return bool(_START.match(text))


def parse_json(text: str, name: str) -> tuple[Table, list[InputError]]:
    """The objects under a first row of their keys, and an error for each line that is broken."""
    lines = ["" if _NOT_A_RECORD.fullmatch(line) else line for line in text.split("\n")]
    records: list[tuple[int, Any]] = []
    errors = []
    try:
        records = list(enumerate(_records(json.loads("\n".join(lines), strict=False)), 1))
    except (ValueError, RecursionError) as whole:
        for number, line in enumerate(lines, 1):
            if line.strip() not in ("", "[", "]"):
                try:
                    records.append((number, json.loads(line.rstrip(", "), strict=False)))
                except (ValueError, RecursionError):
                    errors.append(_invalid(name, number))
        if len(errors) > len(records):  # one document, not one object a line
            records, errors = [], [_invalid(name, getattr(whole, "lineno", 1))]
    flat = [(line, _flatten(record)) for line, record in records if isinstance(record, dict)]
    keys = list(dict.fromkeys(key for _, record in flat for key in record))[:_MAX_KEYS]
    rows = [Row.of(line, [record.get(key, "") for key in keys]) for line, record in flat]
    return Table((Row.of(0, keys), *(row for row in rows if row.cells)), keyed=True), errors


def _invalid(name: str, line: int) -> InputError:
    return InputError(f"{name}, line {line}: this is not valid JSON. Check its quotes and commas.")


def _records(document: Any) -> list[Any]:
    if not isinstance(document, dict):
        return document if isinstance(document, list) else []
    values = list(document.values())
    lists = [v for v in values if isinstance(v, list) and v and isinstance(v[0], dict)]
    if lists and "text" not in document:
        return max(lists, key=len)
    if all(isinstance(value, dict) for value in values):
        return [{"id": key, **value} for key, value in document.items()]
    keys = Row.of(0, list(document))
    is_record = "text" in document or (is_header(keys) and id_columns(keys))
    if not is_record and any(isinstance(value, str) and has_wording(value) for value in values):
        return [{"id": key, "text": value} for key, value in document.items()]
    return [document]


def _flatten(record: dict[str, Any]) -> dict[str, str]:
    """The record's values as text, with those one level down, as in `{"audio": {"path": ...}}`."""
    flat = {}
    for key, value in record.items():
        for inner, item in value.items() if isinstance(value, dict) else [("", value)]:
            if isinstance(item, str | int | float):
                text = re.sub("[\ud800-\udfff]", DAMAGED, str(item))
                flat[f"{key} {inner}".strip()] = tidy(text)
    return flat
