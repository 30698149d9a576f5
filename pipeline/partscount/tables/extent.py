"""A spreadsheet is read as the whole rectangle around its values, so one far cell could exhaust the memory."""

import io
import re
import zipfile
from dataclasses import dataclass

from partscount.tables.sheet import MAX_CELLS, too_large

MAX_UNPACKED_BYTES = 1_000_000_000
# A rectangle larger than this must have a value in one cell of every _SPARSEST.
MAX_SPARSE_CELLS, _SPARSEST = 4_000_000, 50
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)>")
_ODS_REPEAT = re.compile(rb"number-(?:rows|columns)-repeated=[\"']([0-9]{1,18})")
# The BIFF8 records LABELSST, RK, NUMBER and BOOLERR with their fixed lengths, then a row and a column.
_XLS_CELL = re.compile(rb"(?s)(?:\xfd\x00\x0a|\x7e\x02\x0a|\x03\x02\x0e|\x05\x02\x08)\x00(..)(.)\x00")


@dataclass(frozen=True)
class _Extent:
    rows: int
    columns: int
    values: int


def check_extent(content: bytes, file: str, *, zipped: bool) -> None:
    for extent in _zipped_extents(content, file) if zipped else [_xls_extent(content)]:
        cells = extent.rows * extent.columns
        if cells > MAX_CELLS or cells > max(MAX_SPARSE_CELLS, _SPARSEST * extent.values):
            raise too_large(file, f"values as far off as row {extent.rows:,} and column {extent.columns:,}")


def _zipped_extents(content: bytes, file: str) -> list[_Extent]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise too_large(file, f"more than {MAX_UNPACKED_BYTES:,} bytes when unpacked")
        if "content.xml" in archive.namelist():
            return _ods_extents(archive.read("content.xml"))
        sheets = (name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name))
        return [_xlsx_extent(archive.read(name)) for name in sheets]


def _xlsx_extent(xml: bytes) -> _Extent:
    columns = set(re.findall(rb'<c r="([A-Z]{1,3})[0-9]+"[^>/]*>', xml))
    last_cell = xml.rfind(b'<c r="', 0, xml.rfind(b"</c>"))
    last = re.match(rb'<c r="[A-Z]+([0-9]+)', xml[last_cell : last_cell + 30])
    return _Extent(int(last[1]) if last else 0, max(map(column_number, columns), default=0), xml.count(b"</c>"))


def column_number(letters: bytes) -> int:
    """
    >>> column_number(b"XFD")
    16384
    """
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _ods_extents(xml: bytes) -> list[_Extent]:
    """A row or a cell may stand for many alike. The empty ones after the last value cost nothing."""
    extents = []
    row = column = rows = columns = values = 0
    for tag in _ODS_TAG.finditer(xml):
        repeats = int(found[1]) if (found := _ODS_REPEAT.search(tag[2])) else 1
        if tag[1] == b"table":
            extents.append(_Extent(rows, columns, values))
            row = rows = columns = values = 0
        elif tag[1] == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value" in tag[2] or b"formula" in tag[2]:
                rows, columns, values = row, max(columns, column), values + 1
    return [*extents, _Extent(rows, columns, values)]


def _xls_extent(content: bytes) -> _Extent:
    """Of all the sheets laid over each other."""
    places = _XLS_CELL.findall(content)
    rows = max((int.from_bytes(row, "little") + 1 for row, _ in places), default=0)
    return _Extent(rows, max((column[0] + 1 for _, column in places), default=0), len(places))
