"""Identifies each line's part, and then chooses its class. Lines that say the same are decided once."""

import polars as pl

from partscount.bom.identify.classes import choose_classes
from partscount.bom.identify.contradictions import find_contradictions
from partscount.bom.identify.outlines import read_outlines, with_contacts
from partscount.bom.identify.prefixes import NON_ELECTRICAL, electrical_prefixes, telling_prefix
from partscount.bom.identify.ratings import read_ratings
from partscount.bom.identify.votes import vote
from partscount.bom.rules import rule_table
from partscount.bom.table import TEXT_FIELDS, alike_rows, filled

__all__ = ["IDENTITY", "NON_ELECTRICAL", "classify", "electrical_prefixes"]

IDENTITY = ("family", "kind", "kind_from", "outline", "outline_from", "pins", "pins_from", "class", "fair_classes")
_STYLE_FIELDS = ("part_number", "value", "description", "other")
_MEMORIES = ("flash", "sram", "dram")


def classify(lines: pl.DataFrame, handbook: str) -> pl.DataFrame:
    """Adds `prefix`, the IDENTITY, `assumed`, `reason` and `style_quality`. A blank `class` is no class."""
    lines = lines.with_columns(prefix=telling_prefix(lines["reference"]))
    keys = ["prefix", *filled(lines, TEXT_FIELDS)]
    firsts, places = alike_rows(lines, keys)
    distinct = lines["prefix", *TEXT_FIELDS][firsts].rechunk().with_row_index("id")
    distinct = distinct.hstack(read_outlines(distinct))
    parts = distinct.join(vote(distinct), on="id", how="left", maintain_order="left")
    parts = with_contacts(parts.with_columns(pl.col("kind", "family").fill_null("other")))
    parts = choose_classes(_with_memory_size(parts), handbook)
    parts = parts.join(find_contradictions(parts), on="id", how="left", maintain_order="left")
    # Hardware is left out without a word, so a line that may be a part instead is left unrated.
    may_be_part = (pl.col("family") == NON_ELECTRICAL) & pl.col("disputed")
    parts = parts.with_columns(
        pl.when(may_be_part).then(pl.lit("other")).otherwise(one).alias(one) for one in ("family", "kind")
    )
    doubts = (
        pl.when(pl.col("disputed")).then(pl.format("but {} suggests another part ({})", "rival_why", "rival")),
        pl.col("contradiction"),
        pl.when(pl.col("doubt") != "")
        .then("doubt")
        .when("is_weak")
        .then(pl.lit("nothing else in the line confirms it")),
    )
    decided = parts.select(
        *IDENTITY,
        assumed=pl.any_horizontal(doubt.is_not_null() for doubt in doubts) & (pl.col("class") != ""),
        reason=pl.concat_str("why", *doubts, "suggestion", separator="; ", ignore_nulls=True),
        style_quality=_style_quality(parts),
    )
    return lines.with_columns(decided[places])


def _with_memory_size(parts: pl.DataFrame) -> pl.DataFrame:
    """Ratings are slow to read, so only those of memories are."""
    memories = parts.filter(pl.col("kind").is_in(_MEMORIES)).with_columns(pl.lit("").alias("class"))
    if memories.is_empty():
        return parts.with_columns(memory_bits=pl.lit(None, pl.Float64))
    sizes = read_ratings(memories, ["memory_bits"]).select("id", "memory_bits")
    return parts.join(sizes, on="id", how="left", maintain_order="left")


def _style_quality(lines: pl.DataFrame) -> pl.Expr:
    """The quality level that a military part number states."""
    text = lines.select(pl.concat_str(_STYLE_FIELDS, separator=" ").str.to_uppercase()).to_series()
    styles = rule_table("styles").select(
        pl.col("pattern").str.replace_all(r"\d", "[0-9]", literal=True), "families", "quality"
    )
    if not text.str.contains("|".join(styles["pattern"])).any():
        return pl.lit("")
    levels = (
        pl.when(pl.col("family").is_in(families.split(";")) & text.str.contains(pattern)).then(
            pl.lit(level) if level else text.str.extract(pattern)
        )
        for pattern, families, level in styles.iter_rows()
    )
    return pl.coalesce(*levels, pl.lit(""))
