"""A BOM with a rate on every line, and its totals."""

import math
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from partscount.findings import Finding

LINE_SCHEMA = pl.Schema(
    {
        "file": pl.String,
        "line": pl.Int64,
        "reference": pl.String,
        "description": pl.String,
        "status": pl.String,  # fitted, not_fitted or non_electrical
        "quantity": pl.Int64,
        "part": pl.String,  # the library id; blank if there is none
        "family": pl.String,
        "class_description": pl.String,
        "quality": pl.String,
        "lambda_g": pl.Float64,  # per 10^6 h
        "pi_q": pl.Float64,  # null where lambda_g includes quality
        "pi_l": pl.Float64,
        "part_rate_fit": pl.Float64,
        "rate_fit": pl.Float64,  # what the line adds to its block
        "origin": pl.String,  # of lambda_g: handbook, vendor, library or line
        "own": pl.String,  # the figures that the line itself gave
        "source": pl.String,
        "evidence": pl.String,  # computed, borrowed or blank
        "caution": pl.String,
        "assumed": pl.Boolean,
        "unrated": pl.Boolean,
        "reason": pl.String,
    }
)


@dataclass(frozen=True)
class PartGroup:
    """The fitted lines that share a class, a quality and a rate: one row of a block's table."""

    description: str
    part: str
    quality: str
    lambda_g: float
    pi_q: float | None
    pi_l: float
    own: str
    source: str
    evidence: str
    caution: str
    assumed: bool
    quantity: int
    rate_fit: float


@dataclass(frozen=True)
class Summary:
    """Counts of parts. `unrated` and `assumed` are among the fitted ones."""

    fitted_parts: int
    not_fitted: int
    non_electrical: int
    unrated: int
    assumed: int
    families: dict[str, int]


@dataclass(frozen=True)
class RatedBom:
    """`lines` follows `LINE_SCHEMA`. The totals mean nothing if `findings` holds an error."""

    file: str
    lines: pl.DataFrame
    findings: tuple[Finding, ...]

    @cached_property
    def fitted(self) -> pl.DataFrame:
        return self.lines.filter(pl.col("status") == "fitted")

    @cached_property
    def rate_fit(self) -> float:
        # An exactly rounded sum does not depend on the order of the lines.
        return math.fsum(self.fitted["rate_fit"].drop_nulls())

    @cached_property
    def summary(self) -> Summary:
        def parts(lines: pl.DataFrame, condition: pl.Expr) -> int:
            return int(lines.filter(condition)["quantity"].sum())

        families = self.fitted.group_by("family").agg(pl.col("quantity").sum()).sort("family")
        return Summary(
            fitted_parts=int(self.fitted["quantity"].sum()),
            not_fitted=parts(self.lines, pl.col("status") == "not_fitted"),
            non_electrical=parts(self.lines, pl.col("status") == "non_electrical"),
            unrated=parts(self.fitted, pl.col("unrated")),
            assumed=parts(self.fitted, pl.col("assumed")),
            families=dict(families.iter_rows()),
        )

    @cached_property
    def groups(self) -> list[PartGroup]:
        """In the BOM's order. A group keeps its lines' description where they share one."""
        alike = ["part", "quality", "lambda_g", "pi_q", "pi_l", "own", "source", "evidence", "caution", "assumed"]
        written, of_class = pl.col("description").first(), pl.col("class_description").first()
        keeps_own = (of_class == "") | ((pl.col("description").n_unique() == 1) & (written != ""))
        unclassed = pl.when(pl.col("part") == "").then("description").alias("unclassed")
        groups = (
            self.fitted.filter(~pl.col("unrated"))
            .group_by(*alike, unclassed, maintain_order=True)
            .agg(pl.when(keeps_own).then(written).otherwise(of_class), pl.col("quantity", "rate_fit").sum())
        )
        return [PartGroup(**row) for row in groups.drop("unclassed").iter_rows(named=True)]
