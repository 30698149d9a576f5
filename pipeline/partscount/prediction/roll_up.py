"""Rates every line of a BOM."""

from dataclasses import asdict, fields
from pathlib import Path

import polars as pl

from partscount.bom.native import RATING_COLUMNS, read_bom
from partscount.findings import BadValueError, in_order
from partscount.library.parts import Library
from partscount.prediction.part_rate import PartRate, rate_part
from partscount.prediction.rated_bom import LINE_SCHEMA, RatedBom

_RATE_SCHEMA = {field.name: LINE_SCHEMA.get(field.name, pl.String) for field in fields(PartRate)}


def rate_bom(folder: Path, file: str, library: Library, hours_per_year: float, encoding: str | None) -> RatedBom:
    """λ = Σ N × λG × πQ × πL (INPE-3759, equation 13). Lines with the same cells are rated once."""
    bom = read_bom(folder, file, encoding)
    findings = list(bom.findings)
    kinds = bom.lines.group_by(RATING_COLUMNS, maintain_order=True).agg("line")
    rates = []
    for cells in kinds.iter_rows(named=True):
        line_numbers = cells.pop("line")
        try:
            rates.append({"line": line_numbers, **asdict(rate_part(cells, library, hours_per_year))})
        except* BadValueError as faults:
            for fault in faults.exceptions:
                assert isinstance(fault, BadValueError)
                findings += [fault.at(file, line) for line in line_numbers]
    rated = pl.DataFrame(rates, schema={"line": pl.List(pl.Int64), **_RATE_SCHEMA}).explode("line")
    part_rate_fit = 1000 * pl.col("lambda_g") * pl.col("pi_q").fill_null(1) * pl.col("pi_l")
    own_source = pl.when(pl.col("source") != "").then("source").otherwise(pl.lit("The BOM line"))
    lines = (
        bom.lines.drop(RATING_COLUMNS)
        .join(rated, on="line", how="left", maintain_order="left")
        .with_columns(
            file=pl.lit(file),
            status=pl.when(pl.col("quantity") == 0).then(pl.lit("not_fitted")).otherwise(pl.lit("fitted")),
            part_rate_fit=part_rate_fit,
            rate_fit=pl.col("quantity") * part_rate_fit,
            source=pl.when(pl.col("origin") == "line").then(own_source).otherwise("class_source"),
            assumed=False,
            unrated=False,
            reason=pl.lit("as the line gives it"),
        )
    )
    return RatedBom(file, lines.select(LINE_SCHEMA.names()), in_order(findings))
