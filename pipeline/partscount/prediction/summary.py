"""How many parts a rated BOM has, of each status and family."""

from collections import Counter
from dataclasses import dataclass

import polars as pl


@dataclass(frozen=True)
class Summary:
    """Counts of the BOM's parts, without what the study adds. `unrated` and `assumed` are among the fitted ones."""

    fitted_parts: int
    not_fitted: int
    non_electrical: int
    unrated: int
    assumed: int
    families: dict[str, int]


def summary_of(lines: pl.DataFrame) -> Summary:
    sums = lines["added", "status", "family", "unrated", "assumed", "quantity"].lazy()
    sums = sums.group_by(pl.exclude("quantity")).agg(pl.col("quantity").sum())
    listed = [row for row in sums.collect(engine="in-memory").iter_rows(named=True) if not row["added"]]
    fitted = [row for row in listed if row["status"] == "fitted"]
    families: Counter[str] = Counter()
    for row in fitted:
        families[row["family"]] += row["quantity"]
    statuses = [(row["status"], row["quantity"]) for row in listed]
    return Summary(
        fitted_parts=families.total(),
        not_fitted=sum(quantity for status, quantity in statuses if status == "not_fitted"),
        non_electrical=sum(quantity for status, quantity in statuses if status == "non_electrical"),
        unrated=sum(row["quantity"] for row in fitted if row["unrated"]),
        assumed=sum(row["quantity"] for row in fitted if row["assumed"]),
        families=dict(sorted(families.items())),
    )
