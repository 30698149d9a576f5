"""The parts whose class is assumed or missing, with the lines that say the same joined."""

from dataclasses import dataclass

import polars as pl

from partscount.prediction.workings import Workings

# Lines that agree in these are confirmed by one row of a mapping.
ALIKE = ("description", "value", "part_number", "footprint", "part", "reason")


@dataclass(frozen=True)
class OpenPart:
    """Fitted lines that say the same, and whose class is assumed or missing. `line` is the first of them.

    `model` is the one that FIDES takes for them.
    """

    line: int
    reference: str
    description: str
    value: str
    part_number: str
    footprint: str
    part: str
    reason: str
    quantity: int
    rate_fit: float
    model: str = ""


def open_parts(lines: pl.DataFrame, workings: Workings) -> list[OpenPart]:
    sums = pl.col("quantity", "rate_fit").sum()
    references = pl.col("reference").filter(pl.col("reference") != "").str.join(", ")
    lines = lines.join(workings.fides_models, "working", "left", maintain_order="left")
    firsts = pl.col("line").first(), pl.col("model").first().fill_null("")
    parts = lines.group_by(ALIKE, maintain_order=True).agg(*firsts, references, sums)
    return [OpenPart(**row) for row in parts.iter_rows(named=True)]
