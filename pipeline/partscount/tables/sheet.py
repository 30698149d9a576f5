"""A grid of text that remembers the line of each row."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice, zip_longest
from operator import or_
from typing import Literal, NamedTuple

import polars as pl

from partscount.findings import InputError, error, quoted

MAX_ROWS = 2_500_000
MAX_COLUMNS = 2_000
MAX_CELLS = 40_000_000
_ROWS_AT_A_TIME = 5_000
# Spaces, and the invisible marks that come along when a cell is pasted from a web page.
_PADDING = " \t\n\r\f\v\u00a0\u2009\u202f\u3000\u200b\u200e\u200f\u202a\u202c\ufeff"
_CELLS = pl.exclude("line")

Row = tuple[int, Sequence[str]]
# A cell merged over several rows: its column, and its first and last line.
Merge = tuple[str, int, int]
LookKind = Literal["struck", "partly-struck", "hidden", "comment", "indent", "error", "unread"]


class Look(NamedTuple):
    """Something that the file shows about a cell, or without `column` about a row, beside its text.

    `text` is the struck text, the comment, the error or the indent in spaces. For "unread", it is what we lack.
    """

    kind: LookKind
    line: int
    column: str | None
    text: str


@dataclass(frozen=True)
class Sheet:
    """`cells` has `line`, then one text column per column of the file. Cells are trimmed; empty rows are left out.

    `layout` says how the file was read, in words. An error cell has its text, such as #N/A, and a formula that was
    never calculated has the formula.
    """

    file: str
    name: str | None
    cells: pl.DataFrame
    layout: str = ""
    hidden: bool = False
    guessed_encoding: str | None = None
    merges: tuple[Merge, ...] = ()
    looks: tuple[Look, ...] = ()
    stray_byte_line: int | None = None

    @classmethod
    def from_rows(cls, file: str, name: str | None, rows: Iterable[Row]) -> "Sheet":
        frames = []
        remaining, height, width = iter(rows), 0, 0
        while batch := list(islice(remaining, _ROWS_AT_A_TIME)):
            lines, cells = zip(*batch, strict=True)
            height, width = height + len(batch), max(width, *map(len, cells))
            check_size(file, height, width)
            columns = (pl.Series(f"c{index}", column, pl.String) for index, column in enumerate(zip_longest(*cells)))
            frames.append(pl.DataFrame([pl.Series("line", lines, pl.Int64), *columns]))
        frame = pl.concat(frames, how="diagonal", rechunk=True) if frames else pl.DataFrame(schema={"line": pl.Int64})
        return cls.from_frame(file, name, frame)

    @classmethod
    def from_frame(cls, file: str, name: str | None, frame: pl.DataFrame, *, is_padded: bool = True) -> "Sheet":
        if frame.width == 1:
            return cls(file, name, frame.clear())
        cells = frame.with_columns(_CELLS.fill_null(""))
        if is_padded:
            cells = cells.with_columns(_CELLS.str.strip_chars(_PADDING))
        return cls(file, name, kept(cells, reduce(or_, (column != "" for column in cells.get_columns()[1:]))))

    def from_heading(self, *names: str) -> "Sheet":
        """Without the title above the first row that has one of these `column_name`s. Unchanged if none has."""
        for index, (_, *cells) in enumerate(self.cells.head(100).iter_rows()):
            if any(column_name(cell) in names for cell in cells):
                return replace(self, cells=self.cells.slice(index))
        return self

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


def has_padding(cells: pl.DataFrame, text: str) -> bool:
    """Stripping copies every cell. Each row is a line of `text`, which shows the few signs there are to look for."""
    signs = [sign for sign in _PADDING if sign != "\n" and sign in text]
    at_edges = [has(sign) for sign in signs for has in (_CELLS.str.starts_with, _CELLS.str.ends_with)]
    return bool(signs) and any(cells.select_seq(reduce(or_, at_edges).any()).row(0))


def kept(rows: pl.DataFrame, mask: pl.Series) -> pl.DataFrame:
    """`rows.filter(mask)`, but with no copy where the mask keeps one unbroken run of rows, as it mostly does."""
    first, count = mask.arg_max() or 0, int(mask.sum())
    return rows.slice(first, count) if mask.slice(first, count).all(ignore_nulls=False) else rows.filter(mask)


def column_name(heading: str) -> str:
    """
    >>> column_name(" Lambda G"), column_name("Line")
    ('lambda_g', 'line_')
    """
    name = re.sub(r"\W+", "_", heading.casefold()).strip("_")
    return "line_" if name == "line" else name


def check_size(file: str, rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise too_large(file, f"more than {MAX_COLUMNS:,} columns")
    if rows * columns > MAX_CELLS:
        raise too_large(file, f"more than {MAX_CELLS:,} cells")


def too_large(file: str, extent: str) -> InputError:
    return InputError(
        error("too-large", file, None, f"the file has {extent}", "Split it, or remove what is not needed.")
    )
