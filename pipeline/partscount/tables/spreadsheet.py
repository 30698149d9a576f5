"""The sheets of an xlsx, xls or ods file, with every cell as text."""

import io
import re
import zipfile
from dataclasses import replace
from typing import TYPE_CHECKING

import polars as pl

from partscount.findings import InputError, error
from partscount.tables.sheet import MAX_CELLS, Sheet, check_size, too_large

if TYPE_CHECKING:
    from fastexcel import ExcelReader

MAX_UNPACKED_BYTES = 1_000_000_000
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_spreadsheet(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def spreadsheet_sheets(content: bytes, file: str) -> list[Sheet]:
    import fastexcel

    try:
        if content.startswith(_ZIP):
            _check_extent(content, file)
        book = fastexcel.read_excel(content)
        sheets = [_sheet(book, name, file) for name in book.sheet_names]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as fault:  # On a damaged file the reader may panic, which is no Exception.
        message = f"the spreadsheet cannot be opened: {str(fault).partition(chr(10))[0]}"
        hint = "It may be damaged or have a password. Save it again, or export it as CSV."
        raise InputError(error("unreadable-file", file, None, message, hint)) from None
    return sorted(sheets, key=lambda sheet: (sheet.cells.is_empty(), sheet.hidden)) or [Sheet.from_rows(file, None, [])]


def _check_extent(content: bytes, file: str) -> None:
    """The reader fills the whole rectangle around a sheet's values, so one far cell could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise too_large(file, f"more than {MAX_UNPACKED_BYTES:,} bytes when unpacked")
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                xml = archive.read(name)
                far_columns = set(re.findall(rb'<c r="([A-Z]{2,3})[0-9]+"[^>/]*>', xml))
                width = max(map(_column_number, far_columns), default=0)
                last_cell = xml.rfind(b'<c r="', 0, xml.rfind(b"</c>"))
                last = re.match(rb'<c r="[A-Z]+([0-9]+)', xml[last_cell : last_cell + 30])
                if last and int(last[1]) * width > MAX_CELLS:
                    raise too_large(file, f"a value so far down and right that it spans over {MAX_CELLS:,} cells")


def _column_number(letters: bytes) -> int:
    """
    >>> _column_number(b"XFD")
    16384
    """
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _sheet(book: "ExcelReader", name: str, file: str) -> Sheet:
    # Left to guess, the reader turns the odd cells of a column into nulls.
    loaded = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
    check_size(file, loaded.height, loaded.width)
    texts = loaded.to_polars()
    numbers = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="float").to_polars()
    columns = {}
    for index, (text, number) in enumerate(zip(texts, numbers, strict=True)):
        # As text, a number is rounded to nine decimals, which would turn a small rate into zero.
        rounded = ((text.cast(pl.Float64, strict=False) - number).abs() > 1e-13 * number.abs()).fill_null(False)
        columns[f"c{index}"] = number.cast(pl.String).zip_with(rounded, text)
    lines = pl.int_range(1, texts.height + 1, eager=True)
    sheet = Sheet.from_frame(file, name, pl.DataFrame({"line": lines, **columns}))
    return replace(sheet, layout=f"sheet '{name}'", hidden=loaded.visible != "visible")
