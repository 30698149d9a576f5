"""Opens a table file, whatever its suffix claims."""

from pathlib import Path

import polars as pl

from partscount.files import data_folder, read_bytes
from partscount.tables.decoding import decode
from partscount.tables.sheet import Sheet
from partscount.tables.spreadsheet import is_spreadsheet, spreadsheet_sheets
from partscount.tables.text import text_sheet

MAX_TABLE_BYTES = 300_000_000


def read_sheets(folder: Path, file: str, encoding: str | None = None) -> list[Sheet]:
    """The sheets of `folder / file`: at least one, with empty and hidden ones last. A text file has one."""
    return parse_sheets(read_bytes(folder, file, MAX_TABLE_BYTES), file, encoding)


def parse_sheets(content: bytes, file: str, encoding: str | None = None) -> list[Sheet]:
    if is_spreadsheet(content):
        return spreadsheet_sheets(content, file)
    return [text_sheet(decode(content, file, encoding), file)]


def built_in_table(file: str) -> pl.DataFrame:
    """A table of parts_db, as text."""
    return pl.read_csv((data_folder("parts_db") / file).read_bytes(), infer_schema=False).fill_null("")
