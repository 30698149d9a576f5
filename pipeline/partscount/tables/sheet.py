"""A grid of text that remembers the line of each row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from partscount.findings import InputError, error, quoted


@dataclass(frozen=True)
class Sheet:
    """`cells` has `line`, then one text column per column of the file. Cells are trimmed; empty rows are left out."""

    file: str
    name: str | None
    cells: pl.DataFrame

    @classmethod
    def from_rows(cls, file: str, name: str | None, rows: Sequence[tuple[int, Sequence[str]]]) -> "Sheet":
        width = max((len(row) for _, row in rows), default=0)
        columns = {
            f"c{index}": pl.Series([row[index].strip() if index < len(row) else "" for _, row in rows], dtype=pl.String)
            for index in range(width)
        }
        cells = pl.DataFrame({"line": pl.Series([line for line, _ in rows], dtype=pl.Int64), **columns})
        return cls(file, name, cells.filter(pl.any_horizontal(pl.exclude("line") != "")) if width else cells.clear())

    def under_first_row(self) -> pl.DataFrame:
        """The rows below the first, with `line` and a column for each heading, named by `column_name`."""
        if self.cells.is_empty():
            raise InputError(error("empty-file", self.file, None, "the file has no rows", "Fill it in, or remove it."))
        line, *headings = self.cells.row(0)
        body, names = self.cells.slice(1), {"line": "line"}
        for column, heading in zip(self.cells.columns[1:], headings, strict=True):
            name = column_name(heading)
            if not name and (stray := body.filter(pl.col(column) != "")).height:
                message = f"{quoted(stray[column][0])} is in a column with no heading"
                hint = "Name the column, or put quotes around a cell that holds the separator."
                raise InputError(error("shifted-row", self.file, stray["line"][0], message, hint))
            if name in names.values():
                message = f"two columns are headed {quoted(heading)}"
                raise InputError(error("duplicate-column", self.file, line, message, "Rename one."))
            if name:
                names[column] = name
        return body.select(pl.col(column).alias(name) for column, name in names.items())


def column_name(heading: str) -> str:
    """
    >>> column_name(" Lambda G"), column_name("Line")
    ('lambda_g', 'line_')
    """
    name = re.sub(r"\W+", "_", heading.casefold()).strip("_")
    return "line_" if name == "line" else name
