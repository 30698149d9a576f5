"""The appearance of an xlsx file, through openpyxl."""

import io
import re
import threading
import warnings
import zipfile
from typing import Any

from partscount.tables.extent import column_number
from partscount.tables.looks import Appearance

# openpyxl makes an object for every cell of a merged range.
_MOST_MERGED_CELLS = 1_000_000
_STRIKE = rb"<(?:\w+:)?strike(?! val=\"(?:0|false)\")"
_IN_STYLES = re.compile(_STRIKE + rb'| indent="[1-9]')
_HIDDEN_ROW = re.compile(rb'row [^<>]*(?:hidden="[1t]| ht="0")')
_NOT_CALCULATED = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:</c>|<v ?/>|<v></v>|<v>0</v>)")
_RANGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})"')
# Files are read in threads, and the filter of warnings is one for all of them.
_ONE_AT_A_TIME = threading.Lock()


def appearances(content: bytes) -> dict[str, Appearance]:
    """By the name of the sheet."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if re.fullmatch(r"xl/.*\.xml", name)}
    sheets = [xml for name, xml in parts.items() if name.startswith("xl/worksheets/")]
    styles = parts.get("xl/styles.xml", b"")
    # A program that cannot calculate stores 0 or nothing, and asks the next one to calculate.
    is_pending = re.search(rb'fullCalcOnLoad="[1t]', parts.get("xl/workbook.xml", b"")) is not None
    has_formulas = any(
        is_pending or b"<v>0" not in found for xml in sheets for found in set(_NOT_CALCULATED.findall(xml))
    )
    if not (
        has_formulas
        or _IN_STYLES.search(styles)
        or any("comment" in name.lower() for name in parts)
        or any(b"strike" in xml and re.search(_STRIKE, xml) for xml in parts.values())
        or any(
            b't="e"' in xml or ((b'hidden="' in xml or b'ht="0"' in xml) and _HIDDEN_ROW.search(xml)) for xml in sheets
        )
    ):
        return {}
    if sum(map(_merged_cells, sheets)) > _MOST_MERGED_CELLS:
        raise ValueError(f"more than {_MOST_MERGED_CELLS:,} cells are merged")
    values, formulas = _book(content, data_only=True), _book(content, data_only=False) if has_formulas else None
    shown = {page.title: _appearance(page) for page in values.worksheets}
    for page in formulas.worksheets if formulas else ():
        for (row, column), cell in _cells(page).items():
            stored = values[page.title].cell(row, column) if cell.data_type == "f" else None
            if stored and (stored.data_type == "n" and (stored.value is None or (is_pending and stored.value == 0))):
                shown[page.title].texts[row, column - 1] = str(getattr(cell.value, "text", cell.value))
    return shown


def _book(content: bytes, *, data_only: bool) -> Any:
    import openpyxl

    with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore"):  # They are about what would be lost on saving.
        return openpyxl.load_workbook(io.BytesIO(content), data_only=data_only, rich_text=True, keep_links=False)


def _cells(page: Any) -> dict[tuple[int, int], Any]:
    """The public iterators would fill the whole rectangle, up to the farthest cell that has a style."""
    return dict(page._cells)


def _merged_cells(xml: bytes) -> int:
    return sum(
        (column_number(right) - column_number(left) + 1) * (int(bottom) - int(top) + 1)
        for left, top, right, bottom in _RANGE.findall(xml)
    )


def _appearance(page: Any) -> Appearance:
    shown = Appearance()
    for row, dimension in page.row_dimensions.items():
        if dimension.hidden or dimension.height == 0:
            shown.note("hidden", row)
    shown.merges = [
        (one.min_col - 1, one.min_row, one.max_row) for one in page.merged_cells if one.max_row > one.min_row
    ]
    for (row, number), cell in sorted(_cells(page).items()):
        column, value = number - 1, cell.value
        if cell.comment:
            shown.note("comment", row, column, cell.comment.text)
        if cell.data_type == "e":
            shown.texts[row, column] = str(value)
        elif value is not None and str(value).strip():
            shown.starts.setdefault(row, column)
            pieces = value if isinstance(value, list) else [value]
            shown.note_runs(row, column, [(str(one), bool(getattr(one, "font", cell.font).strike)) for one in pieces])
            shown.note_indent(row, column, int(cell.alignment.indent))
    if any(
        rule.dxf and rule.dxf.font and rule.dxf.font.strike for one in page.conditional_formatting for rule in one.rules
    ):
        shown.note_conditional_strike()
    return shown
