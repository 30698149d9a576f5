"""The spaces that open cells, which may show the levels of a BOM."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress

import polars as pl

from partscount.tables.sheet import Look

_SPACES = " \u00a0\t"


def indents_in_cells(frame: pl.DataFrame) -> Iterator[Look]:
    """`frame` has `line`, then cells that are not yet trimmed."""
    for column in frame.get_columns()[1:]:
        if (is_indented := column.str.contains(f"^[{_SPACES}]")).any():
            for line, cell in frame["line", column.name].filter(is_indented).iter_rows():
                yield from _indent(line, column.name, cell)


def indents_in_text(content: str, separator: str) -> Iterator[Look]:
    """A search shows whether there are any, which spares most files a second reading."""
    mark = re.escape(separator)
    if not (
        ("  " in content and re.search(rf'(?m)(?:^|{mark})"? {{2,}}[^ "\n{mark}]', content))
        or re.search(rf'(?m)(?:^|{mark}"|^")[ \u00a0]+\w', content[:50_000])
    ):
        return
    reader, line = csv.reader((f"{text}\n" for text in content.split("\n")), delimiter=separator), 1
    with suppress(csv.Error):  # The reader of the cells reports it.
        for row in reader:
            for index, cell in enumerate(row):
                yield from _indent(line, f"c{index}", cell)
            line = reader.line_num + 1


def _indent(line: int, column: str, cell: str) -> Iterator[Look]:
    if (text := cell.lstrip(_SPACES)) != cell and text:
        yield Look("indent", line, column, str(len(cell) - len(text)))
