"""Opens a table file, whatever its suffix claims."""

import csv
from pathlib import Path

import polars as pl

from partscount.files import data_folder, read_bytes
from partscount.findings import Finding, quoted, warning
from partscount.tables.decoding import decode
from partscount.tables.looks import look_warnings
from partscount.tables.sheet import Sheet, column_name
from partscount.tables.spreadsheet import is_spreadsheet, spreadsheet_sheets
from partscount.tables.text import text_sheet

MAX_TABLE_BYTES = 300_000_000


def read_sheets(folder: Path, file: str, encoding: str | None = None) -> list[Sheet]:
    """The sheets of `folder / file`: at least one, with empty and hidden ones last. A text file has one."""
    return parse_sheets(read_bytes(folder, file, MAX_TABLE_BYTES), file, encoding)


def read_own_table(folder: Path, file: str, *names: str) -> tuple[Sheet, list[Finding]]:
    return parse_own_table(read_bytes(folder, file, MAX_TABLE_BYTES), file, *names)


def parse_own_table(content: bytes, file: str, *names: str) -> tuple[Sheet, list[Finding]]:
    """A table that we define: the first sheet, from the row that has one of these headings, and its warnings."""
    sheet, *others = (one.from_heading(*names) for one in parse_sheets(content, file))
    hint = "Move its rows to the first sheet, or to a file of their own."
    unread = [
        warning(
            "ignored-sheet", file, None, f"the sheet {quoted(other.name)} has the same headings, and is not read", hint
        )
        for other in others
        if other.cells.height > 1 and sum(column_name(cell) in _headings(sheet) for cell in other.cells.row(0)[1:]) > 1
    ]
    return sheet, look_warnings(sheet) + unread


def _headings(sheet: Sheet) -> set[str]:
    return {column_name(cell) for row in sheet.cells.head(1).iter_rows() for cell in row[1:] if cell}


def parse_sheets(content: bytes, file: str, encoding: str | None = None) -> list[Sheet]:
    if is_spreadsheet(content):
        return spreadsheet_sheets(content, file)
    return [text_sheet(decode(content, file, encoding), file)]


def built_in_table(file: str) -> pl.DataFrame:
    """A table of parts_db, as text."""
    # The tables are small, and polars takes longer to start reading than csv does to finish.
    with (data_folder("parts_db") / file).open(encoding="utf-8", newline="") as stream:
        columns = zip(*csv.reader(stream), strict=True)
    return pl.DataFrame([pl.Series(name, cells, pl.String) for name, *cells in columns])
