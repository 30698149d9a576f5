"""Checks a frame against a pandera schema, and turns each failed cell into a finding."""

from collections.abc import Callable

import pandera.polars as pa
import polars as pl
from pandera.errors import SchemaErrors

from partscount.findings import Finding, error, quoted


def rule(code: str, fault: str, hint: str, holds: Callable[[pl.Expr], pl.Expr]) -> pa.Check:
    """A check on a text column. `fault` completes a sentence about the cell, such as "is not a number"."""
    return pa.Check(
        lambda data: data.lazyframe.select(holds(pl.col(data.key)).fill_null(False)),
        name=code,
        title=fault,
        description=hint,
    )


def faulty_cells(schema: pa.DataFrameSchema, frame: pl.DataFrame, file: str) -> list[Finding]:
    """A finding for each cell that breaks a `rule`. The frame is a collected one: a lazy one skips value checks."""
    try:
        schema.validate(frame, lazy=True)
    except SchemaErrors as faults:
        findings = []
        for fault in faults.schema_errors:
            if fault.check_output is None:
                raise
            column, check = fault.schema.name, fault.check
            for line, cell in frame.filter(~fault.check_output.to_series()).select("line", column).iter_rows():
                message = f"the {column} {quoted(cell)} {check.title}" if cell else f"the {column} is blank"
                findings.append(error(check.name, file, line, message, check.description))
        return findings
    return []


def as_number(cell: pl.Expr) -> pl.Expr:
    """The cell's finite number, with a decimal point or comma. Null if it is none, or could be read two ways."""
    number = cell.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
    return pl.when(number.is_finite() & ~cell.str.contains(r"^[-+]?[1-9][0-9]{0,2},[0-9]{3}$")).then(number)
