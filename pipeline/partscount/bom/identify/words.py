"""Finds the phrases of words.csv in the cells of a BOM, and weighs each by its place among the other words."""

from functools import cache

import polars as pl

from partscount.bom.identify.prefixes import NON_ELECTRICAL
from partscount.bom.rules import rule_table

# Parts are often named after these, which they drive or feed. In a value they yield to a prefix such as Q or R.
_JOB_KINDS, _JOB_WEIGHT = ["relay", "transducer", "battery", "led"], 6.5
_BREAKS = r"[[:punct:]\t\n（）、，：；±°–™®]"
_MODIFIER_FACTOR = 0.4
# A phrase loses 1/200 of its weight for each byte of the description before it, down to 60%.
_FADING_BYTES, _LEAST_EARLINESS, _LENGTH_TIE_BREAK = 200, 0.6, 1e-6


def find_words(texts: pl.DataFrame) -> pl.DataFrame:
    """For `text_id`, `field` and `text`, in capitals: `found`, `kind` and `weight`, for each phrase in it."""
    phrases, of_parts, of_hardware = _phrases(), _heads("part"), _heads("hardware")
    spaced = (" " + pl.col("text") + " ").str.replace_all(f" *{_BREAKS}(?: |{_BREAKS})*|  +", " ")
    known = list(dict.fromkeys([*phrases["phrase"], *of_parts, *of_hardware]))
    found, offset = (
        search(known, overlapping=True) for search in (pl.col("text").str.extract_many, pl.col("text").str.find_many)
    )
    hits = texts.with_columns(text=spaced).select("text_id", "field", phrase=found, offset=offset)
    hits = hits.explode("phrase", "offset")
    # One number stands for a place in a text. A phrase ends on the space at which the next begins.
    start = pl.col("text_id") * 2**16 + pl.col("offset")
    end = start + pl.col("phrase").str.strip_chars_end().str.len_bytes()

    def is_before(heads: list[str]) -> pl.Expr:
        return end.is_in(hits.filter(pl.col("phrase").is_in(heads)).select(start).to_series().implode())

    # In "FET amplifier" and "heatsink fan", the last noun is what the thing is. A "test point terminal" stays hardware.
    is_modifier = pl.when(pl.col("kind") == NON_ELECTRICAL).then(is_before(of_hardware)).otherwise(is_before(of_parts))
    # A description starts with what the part is, and goes on to what it has.
    field = pl.col("field")
    # Of two phrases that start together, the longer says more.
    lateness = pl.col("offset") / _FADING_BYTES - pl.col("phrase").str.len_bytes() * _LENGTH_TIE_BREAK
    earliness = pl.when(field == "description").then((1 - lateness).clip(_LEAST_EARLINESS)).otherwise(1)
    is_job = (field == "value") & pl.col("kind").is_in(_JOB_KINDS)
    weight = pl.when(is_job).then(pl.col("weight").clip(None, _JOB_WEIGHT)).otherwise("weight")
    return hits.join(phrases, on=["phrase", "field"], maintain_order="left").with_columns(
        weight=weight * earliness * pl.when(is_modifier).then(_MODIFIER_FACTOR).otherwise(1)
    )


@cache
def _heads(after: str) -> list[str]:
    return [f" {noun} " for noun, follows in rule_table("heads")["noun", "after"].iter_rows() if after in follows]


@cache
def _phrases() -> pl.DataFrame:
    """A phrase stands between spaces, but for * (anything may be joined on that side) and # (a digit follows)."""
    every_field = pl.lit("description;part_number;value;device;footprint;other")
    fields = pl.when(pl.col("fields") == "").then(every_field).otherwise("fields")
    rules = rule_table("words").select("kind", "weight", pl.col("words").str.split(";"), field=fields.str.split(";"))
    phrase = (" " + pl.col("words") + " ").str.replace_all(r"^ \*|\* $", "")
    rules = rules.explode("words").with_columns(phrase=phrase).drop("words")
    numbered = pl.col("phrase").str.ends_with("# ")
    digits = (
        rules.filter(numbered).with_columns(pl.col("phrase").str.replace("# $", str(digit))) for digit in range(10)
    )
    rules = pl.concat([rules.filter(~numbered), *digits])
    return rules.with_columns(found=pl.col("phrase").str.strip_chars()).explode("field")
