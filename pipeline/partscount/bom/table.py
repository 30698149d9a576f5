"""The rows of a BOM under names of our own, before they are counted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

import polars as pl

from partscount.bom.line_columns import RATING_CELLS
from partscount.findings import Finding
from partscount.tables.sheet import Sheet

# What a line says about its part. `other` joins, with CELL_BREAK, the cells that have no field of their own.
TEXT_FIELDS = ("description", "part_number", "value", "device", "footprint", "maker", "other")
# An export's own columns of ratings, as they are written.
RATING_TEXTS = ("voltage", "power", "current", "dielectric_text")
MARK_FIELDS = ("not_fitted", "fitted", "note")
# The cells that decide a line's rate per part.
RATING_COLUMNS = tuple(RATING_CELLS)
FIELDS = ("reference", "quantity", *TEXT_FIELDS, *RATING_TEXTS, *MARK_FIELDS, *RATING_COLUMNS, "source")
# What a row says about its place among the others. `left_off` is why it is not fitted, where no mark says so.
STRUCTURE_FIELDS = ("item", "level", "alternate", "unit", "batch", "times", "fitted_count", "not_fitted_count")
_PLACES = ("line", "section", "caption", "assembly", "left_off")
CELL_BREAK = " | "
PATH_BREAK = " / "

Fate = Literal["read", "harmless", "reported"]


@dataclass(frozen=True)
class ColumnFate:
    """What became of a column. `field` is what it was read as, if anything."""

    heading: str
    fate: Fate
    field: str | None
    why: str


@dataclass(frozen=True)
class Assembly:
    """A board or a sub-assembly. There are `quantity` in the one above it, and `copies` in the whole BOM."""

    path: str
    name: str
    level: int
    line: int
    quantity: int
    copies: int

    def holds(self, path: str) -> bool:
        """Whether the path is its own, or that of an assembly inside it."""
        return path == self.path or path.startswith(self.path + PATH_BREAK)


@dataclass(frozen=True)
class PartTable:
    """`rows` has `line`, the FIELDS as text, `section` (the line of its heading) and `caption` (a mark above it).

    `columns` maps each heading to its field. `skipped` has the lines below a heading that list no part.
    `variants` has the names of those that the table shows, and `has_variant` says that the study's is among them.
    """

    sheet: Sheet
    rows: pl.DataFrame
    columns: Mapping[str, str]
    findings: tuple[Finding, ...]
    skipped: tuple[int, ...] = ()
    native: bool = False
    headed: bool = True
    fates: tuple[ColumnFate, ...] = ()
    variants: tuple[str, ...] = ()
    has_variant: bool = False


def with_every_field(rows: pl.DataFrame) -> pl.DataFrame:
    """A constant column takes no memory, and no time to filter."""
    given = set(rows.columns)
    names = [*_PLACES, *FIELDS, *(() if given.isdisjoint(("assembly", *STRUCTURE_FIELDS)) else STRUCTURE_FIELDS)]
    return rows.select(name if name in given else _blank(name) for name in names)


@cache
def _blank(name: str) -> pl.Expr:
    return pl.lit("").alias(name)


def is_flat(rows: pl.DataFrame) -> bool:
    """A table that says nothing of structure lacks those fields, and is spared the steps that read them."""
    return STRUCTURE_FIELDS[0] not in rows.columns


def with_structure(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.with_columns(pl.lit("").alias(name) for name in STRUCTURE_FIELDS) if is_flat(rows) else rows


def frame_numbers(frames: Sequence[pl.DataFrame]) -> pl.Series:
    """For each row of the frames put end to end, the index of its frame."""
    heights = pl.Series([frame.height for frame in frames])
    return pl.select(pl.int_range(len(frames)).repeat_by(heights).explode().drop_nulls()).to_series()


def filled(frame: pl.DataFrame, columns: Sequence[str]) -> list[str]:
    """Those of the columns that have any text."""
    has_text = frame.select_seq((pl.col(columns) != "").any()).row(0)
    return [column for column, has in zip(columns, has_text, strict=True) if has]


def alike_rows(frame: pl.DataFrame, columns: Sequence[str]) -> tuple[pl.Series, pl.Series]:
    """The index of the first of each set of rows that agree in the columns; and for every row, the place of its set.

    >>> [part.to_list() for part in alike_rows(pl.DataFrame({"value": ["1k", "1k", "2k", "1k"]}), ["value"])]
    [[0, 2], [0, 0, 1, 0]]
    """
    index = pl.int_range(frame.height, dtype=pl.UInt32, eager=True)
    first = frame[list(columns)].with_row_index("_row").select(pl.col("_row").first().over(columns)).to_series()
    is_first = first == index
    return is_first.arg_true(), (is_first.cum_sum() - 1)[first]


def joined(columns: list[str]) -> pl.Expr:
    if len(columns) < 2:
        return pl.col(columns[0]) if columns else pl.lit("")
    filled = (pl.when(pl.col(column) != "").then(column) for column in columns)
    return pl.concat_str(filled, separator=CELL_BREAK, ignore_nulls=True)
