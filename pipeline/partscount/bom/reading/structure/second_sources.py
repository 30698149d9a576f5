"""Rows that offer another part for the same place, and so add nothing."""

import polars as pl

from partscount.bom.reading.references import PLAIN_START
from partscount.bom.reading.words import words_of
from partscount.bom.table import is_flat, with_structure
from partscount.findings import Choice, Finding, quoted, warning

_MAY_SAY = ("description", "reference", "quantity", "value", "device")
_CHOICES = (Choice("It is a second source", ("rows",), "skip"), Choice("It is a further part", ("rows",), "part"))


def without_second_sources(rows: pl.DataFrame, kept: list[int], file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """`kept` has the lines that the study says are parts."""
    reference, item, number = pl.col("reference"), pl.col("item"), pl.col("part_number")
    references = rows["reference"]
    word, different = words_of("alternate"), references.n_unique()
    opening = rf"(?i)^\W*{word}(?:\W*$|:|\)| - | (?:FOR|TO) )|\({word}\)$|^(?-i:or) "
    are_own = different == rows.height and references.str.contains(PLAIN_START).all()
    if are_own and (is_flat(rows) or not (rows["alternate"] != "").any()):
        return rows, []
    if is_flat(rows) and different == 1 and not references[0]:
        texts = pl.concat([rows[name] for name in _MAY_SAY if name != "reference"])
        if not texts.str.contains(opening).any():
            return rows, []
    rows = with_structure(rows)
    is_marked = pl.col("alternate").str.contains(f"(?i)^{words_of('yes')}(?:$| )")
    is_marked |= pl.any_horizontal(pl.col("item", *_MAY_SAY).str.contains(opening))
    is_named = reference.str.contains("[0-9]") & ~reference.str.contains(opening)
    is_again = is_named & ~pl.struct("reference", "assembly", "section").is_first_distinct()
    # Under one number, or as 2, 2a and 2.1.
    stem = pl.when(item != "").then(item.str.extract("^([0-9]+)"))
    is_same_item = (item != "") & (item.str.replace("[A-Za-z]$", "") == item.shift().str.replace("[A-Za-z]$", ""))
    follows = (pl.col("assembly") == pl.col("assembly").shift()) & (pl.col("caption") == pl.col("caption").shift())
    is_other_part = follows & (number != "") & (number != number.shift()) & (number.shift() != "")
    is_same_count = (pl.col("quantity") == pl.col("quantity").shift()) | (pl.col("quantity") == "")
    in_same_place = is_again & (reference == reference.shift()) & is_other_part & is_same_count
    in_same_place &= pl.all_horizontal(
        (pl.col(text) == pl.col(text).shift()) | (pl.col(text) == "") for text in ("value", "description")
    ) | (stem == stem.shift())
    # Where one of two is marked not fitted, the marks say which is used.
    in_same_place &= pl.all_horizontal(
        pl.col(mark) == pl.col(mark).shift() for mark in ("fitted", "not_fitted", "left_off")
    )
    is_sure = (is_marked & (~is_named | is_again)) | (in_same_place & (stem == stem.shift()))
    is_likely = in_same_place | (
        ~is_named & is_same_item & is_other_part & is_same_count & (pl.col("level") == pl.col("level").shift())
    )
    may_be = (pl.int_range(pl.len()) > 0) & ~pl.col("line").is_in(kept)
    judged = rows.with_columns(
        sure=(is_sure & may_be).fill_null(False),
        likely=(is_likely & ~is_sure.fill_null(False) & may_be).fill_null(False),
        marked=is_marked & ~pl.col("line").is_in(kept),
    )
    findings = [
        warning(
            "second-source",
            file,
            line,
            f"{quoted(name)} is taken as a second source of the row above, and is not counted",
        ).offering(*_CHOICES)
        for line, name in judged.filter("likely").select("line", "part_number").iter_rows()
    ]
    judged = judged.filter(~pl.col("sure") & ~pl.col("likely"))
    findings += [
        warning(
            "second-source",
            file,
            line,
            "the row is marked as a second source, but has a place of its own and is counted",
        ).offering(*reversed(_CHOICES))
        for line in judged.filter("marked")["line"]
    ]
    return judged.select(rows.columns), findings
