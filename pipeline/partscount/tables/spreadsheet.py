"""The sheets of an xlsx, xls or ods file, with every cell as text."""

import io
import zipfile
from dataclasses import replace
from typing import TYPE_CHECKING

import polars as pl

from partscount.findings import InputError, error, quoted
from partscount.tables.extent import check_extent
from partscount.tables.indents import indents_in_cells
from partscount.tables.looks import with_appearance
from partscount.tables.merges import merged_down
from partscount.tables.sheet import Look, Sheet, check_size

if TYPE_CHECKING:
    from fastexcel import ExcelReader

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_spreadsheet(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def spreadsheet_sheets(content: bytes, file: str) -> list[Sheet]:
    import fastexcel

    try:
        check_extent(content, file, zipped=content.startswith(_ZIP))
        book = fastexcel.read_excel(content)
        merges = merged_down(content)
        sheets = [replace(_sheet(book, name, file), merges=merges.get(name, ())) for name in book.sheet_names]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as fault:  # On a damaged file the reader may panic, which is no Exception.
        message = f"the spreadsheet cannot be opened: {str(fault).partition(chr(10))[0]}"
        hint = "It may be damaged or have a password. Save it again, or export it as CSV."
        raise InputError(error("unreadable-file", file, None, message, hint)) from None
    sheets = _as_shown(sheets, content)
    return sorted(sheets, key=lambda sheet: (sheet.cells.is_empty(), sheet.hidden)) or [Sheet.from_rows(file, None, [])]


def _as_shown(sheets: list[Sheet], content: bytes) -> list[Sheet]:
    if content.startswith(_OLE):
        from partscount.tables.looks.xls import appearances
    elif "content.xml" in zipfile.ZipFile(io.BytesIO(content)).namelist():
        from partscount.tables.looks.ods import appearances
    else:
        from partscount.tables.looks.xlsx import appearances
    try:
        shown = appearances(content)
    except Exception as fault:  # The values were read, and these libraries are stricter about the rest.
        why = f"its struck text, hidden rows, comments and errors cannot be read ({quoted(fault)})"
        return [replace(sheet, looks=(*sheet.looks, Look("unread", 0, None, why))) for sheet in sheets]
    return [with_appearance(sheet, shown[sheet.name]) if sheet.name in shown else sheet for sheet in sheets]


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
    frame = pl.DataFrame({"line": lines, **columns})
    sheet, looks = Sheet.from_frame(file, name, frame), tuple(indents_in_cells(frame))
    return replace(sheet, layout=f"sheet '{name}'", hidden=loaded.visible != "visible", looks=looks)
