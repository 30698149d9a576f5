"""Opens a table file."""

import codecs
import csv
import io
from pathlib import Path

from partscount.files import read_bytes
from partscount.findings import InputError, error
from partscount.tables.sheet import Sheet

MAX_TABLE_BYTES = 200_000_000


def read_sheets(folder: Path, file: str, encoding: str | None = None) -> list[Sheet]:
    """The sheets of `folder / file`. A text file has one."""
    text = _decode(read_bytes(folder, file, MAX_TABLE_BYTES), file, encoding)
    first_line = text.lstrip().partition("\n")[0]
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=max(",;\t", key=first_line.count), strict=True)
    rows, line = [], 1
    try:
        for row in reader:
            rows.append((line, row))
            line = reader.line_num + 1
    except csv.Error as fault:
        raise InputError(
            error("bad-csv", file, line, f"this row cannot be read: {fault}", "Check its quotes.")
        ) from None
    return [Sheet.from_rows(file, None, rows)]


def _decode(content: bytes, file: str, encoding: str | None) -> str:
    marked = "utf-16" if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        return content.decode(encoding or marked)
    except (UnicodeError, LookupError) as fault:
        hint = "Save it as UTF-8, or give the block its 'encoding'."
        raise InputError(error("bad-encoding", file, None, f"the text cannot be decoded: {fault}", hint)) from None
