"""The columns of `line_columns.py` as a pandera schema, and the check of native BOMs and mappings against it."""

from functools import cache
from typing import TYPE_CHECKING

import polars as pl

from partscount.bom.line_columns import BY_NAME, LINE_COLUMNS, RATING_CELLS, STATED, LineColumn
from partscount.findings import Finding, quoted, suggestion, warning

if TYPE_CHECKING:
    import pandera.polars as pa


def stated_columns(lines: pl.DataFrame) -> list[str]:
    return [name for name in lines.columns if name.startswith(STATED)]


def values(column: LineColumn, cells: pl.Series) -> pl.Series:
    """Null where a cell is blank or cannot be read. Each distinct text is read once."""
    texts = [text for text in cells.unique() if text]
    dtype = pl.Float64 if column.limits else pl.String
    read = pl.Series([column.value(text) for text in texts], dtype=dtype)
    return cells.replace_strict(texts, read, default=None, return_dtype=dtype) if texts else read.clear(len(cells))


def stated_faults(lines: pl.DataFrame, file: str) -> list[Finding]:
    """A finding for each stated cell that breaks the schema, and for each heading that only comes near a column's."""
    cells = lines.select("line", *(pl.col(name).alias(name.removeprefix(STATED)) for name in stated_columns(lines)))
    written = [name for name in cells.columns[1:] if (cells[name] != "").any()]
    findings = [
        warning("unknown-column", file, None, f"the column {quoted(name)} is not read", suggestion(name, BY_NAME))
        for name in written
        if name not in BY_NAME
    ]
    if known := [name for name in written if name in BY_NAME]:
        from partscount.tables.validation import faulty_cells

        findings += faulty_cells(line_schema(), cells.select("line", pl.col(known).fill_null("")), file)
    return findings


@cache
def line_schema() -> "pa.DataFrameSchema":
    """Every column is optional text, as it was read. Its `title` says what it takes."""
    import pandera.polars as pa

    rating = {
        name: pa.Column(str, required=False, title=takes, description=meaning)
        for name, (takes, meaning) in RATING_CELLS.items()
    }
    return pa.DataFrameSchema(
        rating
        | {
            column.name: pa.Column(
                str,
                _rules(column),
                required=False,
                title=_takes(column),
                description=column.meaning,
                metadata={"unit": column.unit, "limits": column.limits},
            )
            for column in LINE_COLUMNS
        }
    )


def _rules(column: LineColumn) -> "list[pa.Check]":
    from partscount.tables.validation import rule

    def read(cell: pl.Expr) -> pl.Expr:
        return cell.map_batches(lambda cells: values(column, cells), pl.Float64 if column.limits else pl.String)

    def is_within(cell: pl.Expr) -> pl.Expr:
        assert column.limits
        number = read(cell)
        return (number.is_between(*column.limits) & ((number % 1 == 0) | (not column.whole))).fill_null(True)

    hint = f"It takes {_takes(column)}{', with the unit' if column.is_electrical else ''}."
    rules = [rule("bad-value", "cannot be read", hint, lambda cell: (cell == "") | read(cell).is_not_null())]
    return [*rules, rule("bad-number", "is out of range", hint, is_within)] if column.limits else rules


def _takes(column: LineColumn) -> str:
    """
    >>> _takes(BY_NAME["rise"]), _takes(BY_NAME["rated_power"])
    ('0 to 300 °C', '1 µW to 1 MW')
    """
    if column.limits is None:
        return ", ".join(column.choices) or "text"
    low, high = column.limits
    if column.is_electrical:
        return f"{column.written(low)} to {column.written(high)}"
    if column.unit == "ratio":
        return "a ratio, or a percentage with %"
    return f"{'a whole number, ' if column.whole else ''}{low:,.13g} to {high:,.13g} {column.unit}".strip()
