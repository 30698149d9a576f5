"""What the letters of a reference designator say about a part."""

from functools import cache

import polars as pl

from partscount.bom.reading.references import prefix_of
from partscount.bom.rules import rule_table

NON_ELECTRICAL = "mechanical"


@cache
def electrical_prefixes() -> list[str]:
    return prefix_rules().filter((pl.col("kind") != NON_ELECTRICAL) & (pl.col("score") > 2))["prefix"].to_list()


def telling_prefix(references: pl.Series) -> pl.Series:
    """A part named after its job may say what it is last, as DBG_UART1 and LCD_CON1 do. R_FB1 and LED_USB1 do not."""
    first = pl.select(prefix_of(pl.lit(references))).to_series()
    if not references.str.contains("_", literal=True).any():
        return first
    last = references.str.to_uppercase().str.extract(r"^[A-Z][A-Z0-9_]*_([A-Z]{3,})[0-9]*(?:$|[, ])")
    rules = prefix_rules()
    known, telling = rules["prefix"].implode(), rules.filter(pl.col("score") > 2)["prefix"].implode()
    is_told_last = (last.is_in(known) & ~first.is_in(telling)) | (
        last.is_in(["CON", "CONN"]) & (first.str.len_chars() > 2)
    )
    return last.zip_with(is_told_last.fill_null(False), first)


@cache
def prefix_rules() -> pl.DataFrame:
    rules = rule_table("prefixes").select("kind", score="weight", prefix=pl.col("prefixes").str.split(";"))
    return rules.explode("prefix").with_columns(field=pl.lit("reference"), found="prefix", exact=False)
