"""Finds the passives whose part number codes another value than the line gives."""

from functools import partial

import polars as pl

from partscount.bom.identify.ratings.facts import in_words
from partscount.bom.identify.ratings.numbering import read_numbers
from partscount.bom.identify.ratings.words import read_words
from partscount.parallel import in_parallel

_FACTS = {"resistor": "resistance_ohm", "capacitor": "capacitance_f", "inductor": "inductance_h"}
_SAME_VALUE, _LONGEST_TEXT = 0.005, 100


def find_contradictions(parts: pl.DataFrame) -> pl.DataFrame:
    """`id` and `contradiction`. Every study pays for this, so it reads two cells and one fact, and not all ratings."""
    has_value = pl.col("value") != ""
    passives = parts.filter(pl.col("family").is_in(list(_FACTS)), pl.col("part_number") != "").select(
        "family",
        pl.col("part_number").str.head(_LONGEST_TEXT),
        cell="id",
        field=pl.when(has_value).then(pl.lit("value")).otherwise(pl.lit("description")),
        text=pl.when(has_value).then("value").otherwise("description").str.head(_LONGEST_TEXT),
    )
    found = in_parallel(partial(_of_family, cells, _FACTS[family]) for (family,), cells in passives.group_by("family"))
    return pl.concat([pl.DataFrame(schema={"id": pl.UInt32, "contradiction": pl.String}), *found])


def _of_family(cells: pl.DataFrame, fact: str) -> pl.DataFrame:
    coded = read_numbers(cells.with_columns(text="part_number"), [fact]).select("cell", coded="number")
    written = read_words(cells.join(coded, on="cell", how="semi"), [fact]).select("cell", "number")
    agrees = (pl.col("number") - pl.col("coded")).abs() <= _SAME_VALUE * pl.col("coded")
    both = coded.join(written, on="cell")
    # A bead's line may give its impedance and its resistance, so one figure that agrees is enough.
    differing = both.join(both.filter(agrees), on="cell", how="anti").unique("cell", keep="first")
    words = {number: in_words(fact, number) for number in differing["coded"].unique()}
    coded_words = pl.col("coded").replace_strict(words, default=None, return_dtype=pl.String)
    said = pl.format("but the part number means {}, which is not the line's value", coded_words)
    return differing.select(id="cell", contradiction=said)
