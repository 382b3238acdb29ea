"""The sheets of an xlsx workbook as tables."""

import io
import re
import warnings
import zipfile

from jogak.storage.errors import InputError
from jogak.storage.formats.rows import Row, Table
from jogak.storage.formats.text_files import tidy

MAX_UNPACKED_BYTES = 500_000_000

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(data: bytes, name: str) -> list[Table]:
    """The visible sheets, with each formula's stored value."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked <= MAX_UNPACKED_BYTES:
            with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
                tables = []
                for sheet in book.worksheets:
                    if sheet.sheet_state == "visible":
                        sheet.reset_dimensions()  # some programs write a wrong size
                        tables.append(Table.of(map(_row, enumerate(sheet.values, 1))))
                return tables
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(
            f"{name} is not a readable xlsx workbook: it is damaged, has a password or is in "
            "another format. Save it as xlsx or CSV."
        ) from error
    raise InputError(f"{name} unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB. Save it as CSV.")


def _row(numbered: tuple[int, tuple[object, ...]]) -> Row:
    number, values = numbered
    return Row.of(number, [_cell(value) for value in values])


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    # Excel writes control characters, a carriage return above all, as _x000D_.
    return "" if value is None else tidy(re.sub(r"_x00[01][0-9A-F]_", " ", str(value)))
