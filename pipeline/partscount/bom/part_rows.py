"""Tells the rows that list parts from page headers, footers and notes, and joins wrapped rows."""

import polars as pl

from partscount.bom.quantity import written_count
from partscount.bom.references import PLAIN_LIST, STARTS_AS_REFERENCE, reference_count
from partscount.bom.table import RATING_COLUMNS
from partscount.findings import Finding, quoted, warning

_FOOTER = (
    r"(?i)^\W*(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt\w*|итого|合计|合計|approved|notes?|shipping"
    r"|bill of materials)"
    r"(?:\W*$|\s*:|\s+(?:parts|price|cost|components?|unique|quantity|qty|count|of|for|per)(?:\W|$))|:$"
)
_PLAIN_START = "^[A-Z]+[0-9]"
_TEXTS = ("description", "value", "part_number", "device", "footprint", "other", *RATING_COLUMNS)


def part_rows(
    rows: pl.DataFrame, openings: pl.Series, file: str
) -> tuple[pl.DataFrame, tuple[int, ...], list[Finding]]:
    """The rows that list parts, the lines of the others, and a warning for each of those that might be a part.

    `openings` has the first filled cell of each row.
    """
    reference, quantity = pl.col("reference"), pl.col("quantity")
    # In most files every row is plainly a part, and the finer tests are slow.
    if rows["quantity"].str.contains("^[0-9]{1,9}$").all() and rows["reference"].str.contains(_PLAIN_START).all():
        return rows, (), []
    has_text = pl.any_horizontal(pl.col(_TEXTS) != "")
    rows = rows.with_columns(count=written_count(quantity), has_text=has_text, opening=openings)
    is_referenced = reference.str.contains(STARTS_AS_REFERENCE)
    # Eagle lets a part be called RESET or +5V.
    is_named = reference.str.contains(r"^[^ :]{1,25}$") & (quantity == "")
    if (rows["quantity"] != "").any():
        is_named &= (pl.col("footprint") != "") | (pl.col("part_number") != "")
    is_footer = pl.col("opening").str.contains(_FOOTER) & ~reference.str.contains(PLAIN_LIST)
    is_footer |= pl.col("opening").str.contains("^[-_=*+: ]{3,}$") & pl.col("count").is_null()
    is_footer |= pl.concat_str("reference", "quantity", *_TEXTS).str.contains("^[-=+:| ]+$")
    is_part = ~is_footer & (
        (reference.str.contains(PLAIN_LIST) | is_referenced & ~reference.str.contains(" "))
        & (reference == reference.str.to_uppercase())
        | pl.col("has_text") & (is_referenced | is_named | (quantity != ""))
        | pl.col("count").is_not_null() & (reference != "")
        | is_referenced & reference.shift(1).str.ends_with(",").fill_null(False)
    )
    is_plain = pl.col("count").is_not_null() & reference.str.contains(_PLAIN_START)
    rows = rows.with_columns(is_part=is_part | is_plain)
    others = rows.filter(~pl.col("is_part"))
    named = pl.coalesce(pl.when(pl.col(field) != "").then(field) for field in _TEXTS[:3])
    hint = "If it is a part, give it a quantity."
    findings = [
        warning("skipped-row", file, line, f"{quoted(text)} has no reference and no quantity, and is not counted", hint)
        for line, text in others.filter(~is_footer).select("line", named).drop_nulls().iter_rows()
        if any(map(str.isalpha, text))
    ]
    parts = _unwrapped(rows.filter("is_part"))
    return parts.drop("count", "has_text", "opening", "is_part"), tuple(others["line"]), findings


def _unwrapped(rows: pl.DataFrame) -> pl.DataFrame:
    """OrCAD carries a long list of references on to rows with no quantity, which are blank or repeat the part."""
    reference = pl.col("reference")
    repeats = pl.all_horizontal((pl.col(field) == "") | (pl.col(field) == _of_head(field)) for field in _TEXTS[:3])
    if rows.select(
        (pl.col("quantity") != "").all() | (pl.col("quantity") == "").all() & pl.col("has_text").all()
    ).item():
        return rows
    is_counted = (rows["quantity"] != "").any()
    rows = rows.with_columns(
        is_head=pl.col("quantity") != "" if is_counted else "has_text", size=reference_count(rows["reference"])
    )
    listed = (
        pl.col("size").cum_sum() - pl.when("is_head").then(pl.col("size").cum_sum() - pl.col("size")).forward_fill()
    )
    goes_on = (listed <= _of_head("count")).fill_null(False) | reference.shift(1).str.contains("[,;]$")
    starts = ~(~pl.col("is_head") & (reference != "") & repeats & goes_on).fill_null(False)
    wrapped = rows.with_columns(group=starts.cum_sum()).group_by("group", maintain_order=True)
    whole = wrapped.agg(reference.str.strip_chars_end(",; ").str.join(", "), pl.exclude("reference").first())
    return whole.select(rows.columns).drop("is_head", "size")


def _of_head(column: str) -> pl.Expr:
    return pl.when("is_head").then(column).forward_fill()
