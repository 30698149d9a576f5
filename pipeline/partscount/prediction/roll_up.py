"""Rates every line of some BOMs on one basis. Lines that say the same are rated once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate

import polars as pl

from partscount.bom.table import RATING_COLUMNS, alike_rows, filled
from partscount.findings import Finding
from partscount.prediction.composites import Rated, rate_with_composites
from partscount.prediction.count.generic_rates import generic_rates, missing_rates
from partscount.prediction.distinct_rates import PART_RATE_FIT, by_method
from partscount.prediction.inputs import input_columns, placed
from partscount.prediction.method import Setting
from partscount.prediction.methods import method_of
from partscount.prediction.rated_columns import LINE_SCHEMA
from partscount.prediction.workings import Workings

_BLANKS = {
    "contradiction": "",
    "reference": "",
    "value": "",
    "part_number": "",
    "footprint": "",
    "assembly": "",
    "added": False,
    "family": None,
}
_KEPT = ("file", "line", "description", "status", "quantity", "source", "assumed", "unrated", "reason", "to_rate")


@dataclass(frozen=True)
class RatedLines:
    """`lines` follows LINE_SCHEMA, row for row with what was rated."""

    lines: pl.DataFrame
    findings: list[Finding]
    workings: Workings


def rate_lines(boms: Sequence[pl.DataFrame], setting: Setting) -> list[RatedLines]:
    """λ = Σ N × λG × πQ × πL (INPE-3759, equation 13), where a method's model may stand for λG.

    The BOMs are settled lines: they have the rating columns, and `to_rate`, which is false where a line gets no rate.
    """
    method = method_of(setting.basis)
    lines = pl.concat((_needed(bom, method is not None) for bom in boms), how="diagonal_relaxed", rechunk=True)
    lines = lines.with_columns(
        pl.lit(blank).alias(name) for name, blank in _BLANKS.items() if name not in lines.columns
    )
    cells = [column for column in (*RATING_COLUMNS, "style_quality") if column in lines.columns]
    known = [name for name in (*input_columns(lines), "kind") if name in lines.columns]
    alike = ["to_rate", *filled(lines, RATING_COLUMNS), *cells[len(RATING_COLUMNS) :], *known]
    firsts, places = alike_rows(lines, alike)
    lines = lines.with_columns(working=firsts[places])
    distinct = lines[firsts].filter("to_rate")
    rate = partial(_rate_distinct, cells=cells, setting=setting)
    rates, faults, workings = rate_with_composites(distinct.select("working", *cells, *known), rate, setting)
    every, heights = _joined(lines.drop(*cells, *known), rates), [bom.height for bom in boms]
    spans = zip(accumulate(heights, initial=0), heights, strict=False)
    return [RatedLines(every.slice(*span), placed(faults, lines.slice(*span)), workings) for span in spans]


def _rate_distinct(lines: pl.DataFrame, cells: Sequence[str], setting: Setting) -> Rated:
    rates, faults = generic_rates(lines, cells, setting)
    workings = Workings()
    if method := method_of(setting.basis):
        rates, of_method, workings = by_method(method, rates, setting)
        faults += of_method
    faults += missing_rates(rates, faults, setting.library)
    return rates, faults, workings


def _needed(bom: pl.DataFrame, with_inputs: bool) -> pl.DataFrame:
    wanted = {
        *_KEPT,
        *_BLANKS,
        *RATING_COLUMNS,
        "style_quality",
        *([*input_columns(bom), "kind"] if with_inputs else []),
    }
    return bom[[name for name in bom.columns if name in wanted]]


def _joined(lines: pl.DataFrame, rates: pl.DataFrame) -> pl.DataFrame:
    own_source = pl.when(pl.col("source") != "").then("source").otherwise(pl.lit("The BOM line"))
    caution = pl.when(pl.col("caution") != "").then("caution")
    dispute = pl.when(pl.col("contradiction") != "").then("The line's cells disagree: " + pl.col("contradiction") + ".")
    is_assumed = pl.coalesce(pl.col("model_assumed") & (pl.col("status") == "fitted"), "assumed")
    is_left_out = pl.col("left_out").is_not_null()
    return (
        lines.lazy()
        .join(rates.lazy().drop("family"), on="working", how="left", maintain_order="left")
        .with_columns(
            family=pl.coalesce(pl.col("family").cast(pl.String), "counted_family", pl.lit("other")),
            description=pl.when("added").then("class_description").otherwise("description"),
            part_rate_fit=PART_RATE_FIT,
            rate_fit=pl.when(pl.col("status") == "fitted").then(pl.col("quantity") * PART_RATE_FIT).otherwise(0.0),
            source=pl.when(pl.col("origin") == "line").then(own_source).otherwise("class_source"),
            working=pl.when("has_working").then("working"),
            unrated=pl.col("unrated") | is_left_out,
            assumed=is_assumed & ~is_left_out,
            caution=pl.concat_str(caution, dispute, separator=" ", ignore_nulls=True),
            reason=pl.coalesce("left_out", pl.when(is_assumed | pl.col("assumed")).then("model_reason"), "reason"),
            added=pl.col("added").fill_null(False),
        )
        .select(pl.col(name).fill_null("") if dtype == pl.String else name for name, dtype in LINE_SCHEMA.items())
        .collect(engine="in-memory")
    )
