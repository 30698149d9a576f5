"""Decides what kind of part each line is. Lines that say the same are decided once."""

import polars as pl

from partscount.bom.evidence import find_evidence
from partscount.bom.references import prefix_of
from partscount.bom.rules import rule_table
from partscount.bom.table import TEXT_FIELDS

NON_ELECTRICAL = "mechanical"
_STYLE_FIELDS = ("part_number", "value", "description", "other")


def classify(lines: pl.DataFrame, handbook: str) -> pl.DataFrame:
    """Adds `family`, `class` (blank if the handbook has none), `assumed`, `reason` and `style_quality`.

    Each cell votes for the family of its strongest rule, and the reference's prefix for those that use it.
    """
    lines = lines.with_columns(prefix=prefix_of(pl.col("reference")))
    keys = ["prefix", *(field for field in TEXT_FIELDS if (lines[field] != "").any())]
    lines = lines.with_row_index("id").with_columns(pl.col("id").first().over(keys))
    distinct = lines.filter(pl.col("id") == pl.int_range(pl.len())).select("id", "prefix", *TEXT_FIELDS)
    cells = distinct.unpivot(list(TEXT_FIELDS), index="id", variable_name="field", value_name="text")
    cells = cells.filter(pl.col("text") != "").with_row_index("text_id")
    cells = cells.with_columns(pl.col("text_id").first().over("field", "text"), first="text_id")
    kinds = rule_table("kinds").select("kind", "family", rank="order")
    evidence = find_evidence(cells.filter(pl.col("text_id") == pl.col("first")).drop("id", "first")).join(
        kinds, on="kind"
    )
    strongest = evidence.sort("score", "place", descending=[True, False]).unique("text_id", keep="first")
    prefixes = distinct.select("id", "prefix").join(_prefix_rules().join(kinds, on="kind"), on="prefix")
    cells = cells.select("id", "field", "text_id")
    shared = ("id", "field", "family", "score", "found")
    votes = pl.concat([cells.join(strongest, on="text_id").select(shared), prefixes.select(shared)])
    winners = _winners(votes)
    detail = (*shared, "kind", "rank", "exact")
    candidates = pl.concat([cells.join(evidence, on="text_id").select(detail), prefixes.select(detail)])
    decided = (
        distinct.join(_best_kinds(candidates, winners), on="id", how="left")
        .with_columns(pl.col("kind", "family").fill_null("other"))
        .join(
            rule_table("kinds").select("kind", "doubt", pl.col(handbook.lower()).alias("class"), usual="217f2"),
            on="kind",
        )
    )
    # Where only this edition lacks the class, the doubt about the other edition's is beside the point.
    lacking = (pl.col("class") == "") & (pl.col("usual") != "")
    doubt = pl.when(lacking).then(pl.lit("this edition's tables have no class for it")).otherwise("doubt")
    if handbook != "217F2":
        doubt = pl.when(pl.col("class") == "").then(doubt).otherwise(pl.lit("this edition's nearest class is used"))
    decided = decided.with_columns(doubt=doubt).select(
        "id",
        "family",
        "class",
        assumed=(pl.col("doubt") != "") & (pl.col("class") != ""),
        reason=pl.concat_str("why", pl.when(pl.col("doubt") != "").then("doubt"), separator="; ", ignore_nulls=True),
        style_quality=_style_quality(decided),
    )
    return lines.join(decided, on="id", how="left", maintain_order="left").drop("id", "prefix")


def electrical_prefixes() -> list[str]:
    return _prefix_rules().filter((pl.col("kind") != NON_ELECTRICAL) & (pl.col("score") > 2))["prefix"].to_list()


def _prefix_rules() -> pl.DataFrame:
    rules = rule_table("prefixes").select("kind", score="weight", prefix=pl.col("prefixes").str.split(";"))
    return rules.explode("prefix").with_columns(field=pl.lit("reference"), found="prefix", exact=False)


def _winners(votes: pl.DataFrame) -> pl.DataFrame:
    """`id`, the `family` with the most votes, and `chief`, its strongest evidence. On a tie, a part is electrical."""
    return (
        votes.filter(pl.col("score") > 0)
        .sort("score", "field", "found", descending=[True, False, False])
        .group_by("id", "family")
        .agg(pl.col("score").sum().round(6), pl.col("field", "found").first())
        .sort("score", pl.col("family") == NON_ELECTRICAL, "family", descending=[True, False, False])
        .unique("id", keep="first")
        .select("id", "family", chief=_described())
    )


def _best_kinds(candidates: pl.DataFrame, winners: pl.DataFrame) -> pl.DataFrame:
    """Within the family, a part number outranks a word, and a word the prefix; then the earlier kind wins."""
    order = (pl.col("kind") == pl.col("family"), ~pl.col("exact"), pl.col("field") == "reference")
    exact_score = pl.when("exact").then(-pl.col("score")).otherwise(0)
    own = _described()
    return (
        candidates.join(winners, on=["id", "family"])
        .sort(*order, exact_score, "rank", -pl.col("score"), "field", "found")
        .unique("id", keep="first")
        .select(
            "id",
            "family",
            "kind",
            why=pl.when(own == pl.col("chief")).then(own).otherwise(pl.col("chief") + " and " + own),
        )
    )


def _described() -> pl.Expr:
    field = pl.col("field").replace({"part_number": "part number", "other": "cell", "reference": "reference prefix"})
    return pl.format("{} '{}'", field, "found")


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
