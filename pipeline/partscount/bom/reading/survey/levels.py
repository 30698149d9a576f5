"""The columns that put a row in an assembly: levels, numbering such as 1.1, indents, and the names of boards."""

import re
from collections.abc import Sequence

import polars as pl

from partscount.bom.reading.survey.columns import Columns
from partscount.bom.reading.survey.indents import read_indents

_LEVEL = r"[.\-_*+> ]*(?:L(?:EVEL)? ?)?[0-9]{1,2}(?:[.,]0)?[. ]*|[.*+> ]+"
_ITEM = r"[0-9]{1,6}(?:[.,-][0-9]{1,4})*\.?[A-Z]?"


def read_levels(columns: Columns) -> None:
    for column in columns.open("value"):
        if columns.is_about(column, "item") and columns.cells(column).match(_ITEM):
            columns.read(column, "item", "the rows' numbers")
            break
    stated = columns.of("level")
    headed = [stated] if stated else [column for column in columns.open() if columns.is_about(column, "level")]
    if len(headed) > 1 and columns.parts.select((pl.sum_horizontal(pl.col(headed) != "") <= 1).all()).item():
        _read_staggered(columns, headed)
    elif level := next((one for one in headed if one == stated or _holds_levels(columns, one)), None):
        _read_level(columns, level)
    elif not _read_numbering(columns):
        read_indents(columns)


def _holds_levels(columns: Columns, column: str) -> bool:
    return columns.cells(column).match(f"{_LEVEL}|{_ITEM}|TOP")


def _read_staggered(columns: Columns, headed: Sequence[str]) -> None:
    """A column for each level, in which a row has a cross or its name."""
    columns.add("level", pl.coalesce(pl.when(pl.col(one) != "").then(pl.lit(str(at))) for at, one in enumerate(headed)))
    for column in headed:
        is_text = any(len(word) > 2 for word in columns.cells(column).words)
        columns.read(column, "description", "a level") if is_text else columns.derive(
            column, "level", pl.lit(""), "a level"
        )


def _read_level(columns: Columns, column: str) -> None:
    cell = pl.col(column)
    if any(re.search(r"[1-9]\.[1-9]", word) for word in columns.cells(column).words):
        depth = cell.str.strip_chars(".").str.count_matches(".", literal=True).cast(pl.String)
    else:
        # SAP's .1 and ..2; a spreadsheet makes 0.1 of the first.
        number = cell.str.replace(r"^0[.,]([1-9])$", "$1").str.extract("([0-9]{1,2})")
        dots = cell.str.replace_all("[^.*+>]", "").str.len_chars().cast(pl.String)
        depth = pl.coalesce(number, pl.when(~cell.str.starts_with("#")).then(dots))
    columns.derive(column, "level", pl.when(cell != "").then(depth), "the level of each row")


def _read_numbering(columns: Columns) -> bool:
    """1.1 is in 1 only if there is a row 1 above it."""
    for column in [*filter(None, [columns.of("item")]), *columns.open()[:1]]:
        is_item = column == columns.of("item")
        if not is_item and not (column == columns.in_use[0] and columns.cells(column).match(_ITEM)):
            continue
        if not columns.cells(column).distinct.str.contains("[0-9][.,-][0-9]").any():
            continue
        above: list[list[str]] = []
        depths = []
        for text in columns.body[column]:
            if number := re.sub(r"(?:\.0+)*\.?$", "", text[:100].replace(",", ".").replace("-", ".")):
                path = number.split(".")
                above = [*(one for one in above if len(one) < len(path) and path[: len(one)] == one), path]
            depths.append(str(len(above)) if number else "")
        if set(depths) - {"", "1"}:
            columns.add("level", pl.lit(pl.Series(depths)))
            columns.read(column, "item", "the level of each row, from its number")
            return True
    return False


def read_boards(columns: Columns) -> None:
    for column in columns.open("note"):
        cells = columns.cells(column)
        if not columns.is_about(column, "assembly") or columns.of("assembly"):
            continue
        is_note = columns.fields.get(column) == "note"
        if cells.have("anywhere", "cell", "fitted", "tick", "yes", "no", "process") and not cells.match("[1-9][0-9]*"):
            continue
        if columns.of("level") or not cells.varies:
            if not is_note:
                columns.pass_over(column, "the assembly that a row is in, which is already known")
        elif not (is_note and cells.texts.eq("").sum() > len(cells.texts) / 2):
            # A name may stand on the first of its rows only, or a parent be blank at the top.
            is_sparse = cells.texts[0] != "" and cells.texts.filter(cells.texts != "").is_unique().all()
            named = pl.when(pl.col(column) != "").then(column)
            columns.derive(
                column, "assembly", named.forward_fill() if is_sparse else named, "the board that a row is on"
            )
