"""BOMs that name a library class on each line."""

import difflib
from dataclasses import dataclass
from pathlib import Path

import pandera.polars as pa
import polars as pl

from partscount.findings import Finding, InputError, error, quoted, warning
from partscount.tables.read import read_sheets
from partscount.tables.validation import as_number, faulty_cells, rule

MAX_QUANTITY = 1_000_000_000
# The cells that decide a line's rate per part.
RATING_COLUMNS = ("part", "quality", "lambda_g", "pi_q", "rate", "years_in_production", "pi_l")
_COLUMNS = ("quantity", "reference", "description", "source", *RATING_COLUMNS)
_SCHEMA = pa.DataFrameSchema(
    {
        "quantity": pa.Column(
            str,
            rule(
                "bad-quantity",
                "is not a count of parts",
                f"Give a whole number from 0 to {MAX_QUANTITY:,}, with no separators.",
                lambda cell: cell.str.contains(r"^\+?[0-9]+([.,]00?)?$") & (as_number(cell) <= MAX_QUANTITY),
            ),
        )
    }
)


@dataclass(frozen=True)
class Bom:
    """`lines` has `line`, `quantity` (null where it is faulty) and the other native columns as text."""

    file: str
    lines: pl.DataFrame
    findings: tuple[Finding, ...]


def read_bom(folder: Path, file: str, encoding: str | None = None) -> Bom:
    sheet = read_sheets(folder, file, encoding)[0]
    rows = sheet.under_first_row()
    heading_line = sheet.cells["line"][0]
    if missing := [column for column in ("part", "quantity") if column not in rows.columns]:
        message = f"the BOM has no column {' or '.join(map(quoted, missing))}"
        raise InputError(error("missing-column", file, heading_line, message, "Head it: part,quantity,quality."))
    if rows.is_empty():
        raise InputError(error("empty-bom", file, heading_line, "the BOM lists no parts", "Fill it in, or remove it."))
    absent = [column for column in _COLUMNS if column not in rows.columns]
    findings = [
        warning(
            "unknown-column", file, heading_line, f"the column {quoted(column)} is not read", f"Did you mean '{near}'?"
        )
        for column in rows.columns
        if column not in _COLUMNS
        for near in difflib.get_close_matches(column, absent, n=1, cutoff=0.75)
    ]
    findings += faulty_cells(_SCHEMA, rows, file)
    lines = rows.with_columns(pl.lit("").alias(column) for column in absent).select("line", *_COLUMNS)
    return Bom(file, lines.with_columns(as_number(pl.col("quantity")).cast(pl.Int64, strict=False)), tuple(findings))
