"""Tells the rows that list parts from page headers, footers and notes."""

import polars as pl

from partscount.bom.reading.quantity import written_count
from partscount.bom.reading.references import PART_REFERENCE, PLAIN_LIST, PLAIN_START, STARTS_AS_REFERENCE
from partscount.bom.reading.wrapping import unwrapped
from partscount.bom.table import RATING_COLUMNS, with_structure
from partscount.findings import Finding, quoted, warning

FOOTER = (
    r"(?i)^\W*(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt\w*|итого|[合总總小][计計]|approved|notes?|shipping"
    r"|bill of materials)"
    r"(?:\W*$|\s*:|\s+(?:parts|price|cost|components?|unique|quantity|qty|count|of|for|per)(?:\W|$))|:$"
)
# A caption that sorts the parts below it.
CATEGORY = (
    r"(?i)^\W*(?:(?:smd|smt|tht?|other|through.hole|surface.mount|passive|active|discrete|electronic|and|parts"
    r"|components|resistors|capacitors|inductors|diodes|leds|transistors|semiconductors|ics|integrated circuits"
    r"|connectors|headers|switches|relays|fuses|crystals|oscillators|modules|passives|actives"
    r"|mechanicals?|hardware|misc\w*|others|pcbs?|on.?board|off.?board)\b\W*)+$"
)
_TOTAL = r"(?i)total|\b(?:sum|count|number of|placements)\b"
_STATISTIC = (
    r"(?i)^(?:(?:number|no\.?|qty\.?|quantity) of (?:boards|pcbs|units|assemblies)"
    r"|(?:production|build|batch) (?:qty\.?|quantity|size)|(?:component|parts?) count|(?:\w+ ){1,3}(?:sub-?)?total"
    r"|total (?:number|no\.?) of .*|(?:smd|smt|tht?|unique|fitted|[0-9]+) (?:parts|components|items|lines))$"
)
_TEXTS = ("description", "value", "part_number", "device", "footprint", "other", *RATING_COLUMNS)


def part_rows(
    rows: pl.DataFrame, cells: pl.DataFrame, kept: list[int], file: str, *, is_all_referenced: bool
) -> tuple[pl.DataFrame, tuple[int, ...], list[Finding]]:
    """The rows that list parts, the lines of the others, and a warning for each of those that might be a part.

    `cells` has the rows as the file has them, and `kept` the lines that the study says are parts.
    """
    reference, quantity = pl.col("reference"), pl.col("quantity")
    # In most files every row is plainly a part, and the finer tests are slow.
    if is_all_referenced and rows["quantity"].str.contains("^[0-9]{1,9}$").all():
        return rows, (), []
    rows = with_structure(rows)
    openings = cells.select(pl.coalesce(pl.when(pl.col(name) != "").then(name) for name in cells.columns)).to_series()
    has_text = pl.any_horizontal(pl.col(_TEXTS) != "")
    rows = rows.with_columns(count=written_count(quantity), has_text=has_text, opening=openings)
    is_referenced = reference.str.contains(STARTS_AS_REFERENCE)
    # Eagle lets a part be called RESET or +5V.
    is_named = reference.str.contains(r"^[^ :]{1,25}(?:, ?[^ :]{1,25})*$") & (quantity == "")
    if (rows["quantity"] != "").any():
        is_named &= (pl.col("footprint") != "") | (pl.col("part_number") != "")
    is_footer = pl.col("opening").str.contains(f"{FOOTER}|{_STATISTIC}") & ~reference.str.contains(PLAIN_LIST)
    is_footer |= _is_total()
    is_footer |= pl.col("opening").str.contains("^[-_=*+: ]{3,}$") & pl.col("count").is_null()
    is_footer |= pl.concat_str("reference", "quantity", *_TEXTS).str.contains("^[-=+:| ]+$")
    is_part = ~(is_footer | _is_history()) & (
        (reference.str.contains(PLAIN_LIST) | is_referenced & ~reference.str.contains(" "))
        & (reference == reference.str.to_uppercase())
        | pl.col("has_text") & (is_referenced | is_named | (quantity != ""))
        | pl.col("count").is_not_null() & (reference != "")
        | is_referenced & reference.shift(1).str.ends_with(",").fill_null(False)
    )
    is_plain = pl.col("count").is_not_null() & reference.str.contains(PLAIN_START)
    level = pl.col("level").cast(pl.Int64, strict=False)
    is_told = (level < level.backward_fill().shift(-1)).fill_null(False) & ~is_footer | pl.col("line").is_in(kept)
    is_told |= pl.col("alternate") == "yes"
    is_part |= is_plain | is_told
    rows = rows.with_columns(
        is_part=is_part, is_footer=is_footer | _is_category() & is_part.shift(-1, fill_value=False)
    )
    others = rows.filter(~pl.col("is_part"))
    named = pl.coalesce(pl.when(pl.col(field) != "").then(field) for field in _TEXTS[:3])
    findings = [
        warning("skipped-row", file, line, f"{quoted(text)} has no reference and no quantity, and is not counted")
        for line, text in others.filter(~pl.col("is_footer")).select("line", named).drop_nulls().iter_rows()
        if any(map(str.isalpha, text))
    ]
    parts = unwrapped(rows.filter("is_part"))
    findings += _like_captions(parts, file)
    return parts.drop("count", "has_text", "opening", "is_part", "is_footer"), tuple(others["line"]), findings


def _like_captions(parts: pl.DataFrame, file: str) -> list[Finding]:
    """A row such as "LED board, 4" may be four bare boards, or may head the parts of each."""
    name = pl.concat_str("reference", "description", "value", separator=" ").str.strip_chars()
    is_listed = pl.col("reference").str.contains(PART_REFERENCE)
    heads = name.str.contains(r"(?i)\b(?:board|card|channel|pcba|assembly|assy)s?$") & ~is_listed & is_listed.shift(-1)
    heads |= (
        pl.concat_str(name, "device", separator="|").str.contains(r"(?i)\bpcba\b|\|(?:sub-?)?(?:assembly|assy)$")
        & ~is_listed
    )
    doubtful = parts.filter(heads & (pl.col("count") > 1) & (pl.col("level") == "") & (pl.col("assembly") == ""))
    hint = "If the rows below are its parts, add a column 'Level', or leave only a caption such as 'LED board (x4)'."
    return [
        warning("unclear-structure", file, line, f"{quoted(text)} may be an assembly; it is taken as a part", hint)
        for line, text in doubtful.select("line", name).iter_rows()
    ]


def _is_category() -> pl.Expr:
    """As "Resistors" or "ICs (4)", alone in its row."""
    is_alone = pl.concat_str("reference", "quantity", *_TEXTS) == pl.col("opening")
    return is_alone & pl.col("opening").str.replace(r"\([0-9]+\)$", "").str.contains(CATEGORY)


def _is_total() -> pl.Expr:
    """The sum of the quantities above it, on a row that is labelled so or that names no part."""
    count = pl.col("count").fill_null(0)
    is_bare = pl.all_horizontal(pl.col("reference", *_TEXTS[:5], *RATING_COLUMNS) == "")
    is_labelled = pl.concat_str("opening", "reference", *_TEXTS, separator=" ").str.contains(_TOTAL)
    is_sum = (count > 0) & (2 * count == count.cum_sum()) & ((count > 0).cum_sum() > 2)
    return is_sum & (is_bare | is_labelled) & ~pl.col("reference").str.contains(PLAIN_LIST)


def _is_history() -> pl.Expr:
    """A table of revisions under the parts, whose dates and numbers would pass for quantities."""
    opening, cells = pl.col("opening"), pl.concat_str("reference", "quantity", "note", *_TEXTS, separator=" ")
    starts = opening.str.contains(r"(?i)^(?:rev(?:ision)?|change|version) ?(?:history|log):?$") | (
        opening.str.contains(r"(?i)^(?:rev\.?|revision|version)$") & cells.str.contains(r"(?i)\bdate\b")
    )
    is_listed = pl.col("reference").str.contains(PLAIN_LIST) & pl.col("count").is_not_null()
    return starts.cum_max().over("section") & ~is_listed
