"""Finds, in the cells of a BOM, the words, part numbers and values that the rules know."""

import re
from functools import cache, partial

import polars as pl

from partscount.bom.identify.series import find_series
from partscount.bom.identify.words import find_words
from partscount.bom.rules import any_of, folded, rule_table
from partscount.parallel import in_parallel

# A value often names a part's job, as in J5 "BATTERY", so a word counts for less there; a part number does not.
_WORD_FACTORS = {
    "description": 1.0,
    "device": 0.8,
    "footprint": 0.7,
    "value": 0.6,
    "part_number": 0.6,
    "other": 0.5,
    "maker": 1.0,
}
# A number may only look like a maker's, so it weighs a little less than a description's plain words.
_SERIES_FACTORS = {
    "part_number": 0.85,
    "value": 0.85,
    "device": 0.7,
    "other": 0.7,
    "description": 0.6,
    "footprint": 0.5,
}
_VALUE_FACTORS = {"value": 1.0, "description": 0.7, "other": 0.5}
_LONGEST_TEXT, _LONGEST_VALUE = 400, 60
_OWN_LIBRARY = r"^(?:[a-z0-9][^:]*|[^:]*-[^:]*):"
# "Fastener for fans" is no fan, and "RJ45 with LED" no LED.
_PURPOSE = r"([^ |] (?:FOR|WITH|W/|FÜR|POUR|PARA|ДЛЯ)) [^|,;(]*"
# Digi-Key's own codes, such as SAM8772-ND and WM2001CT-ND, and LCSC's, such as C120634, say nothing of the part.
_SELLERS_CODE = r"(?-u:\b)(?:[A-Z]{1,4}[0-9]{3,6}(?:CT|TR|DKR|-[0-9]+)?-ND|C[1-9][0-9]{4,7}$)"
_SPACED_NUMBER = r"^(ATMEGA|ATTINY|PIC|STM|ESP|LM|NE|TL|MCP|CD|ULN|TDA|IRF|74) (?:([A-Z]{2,3}) ?)?([0-9]{2})"


def find_clues(texts: pl.DataFrame) -> pl.DataFrame:
    """For `text_id`, `field` and `text`: a row for each rule that holds.

    It has `text_id`, `kind`, `score`, `found` (what matched) and `exact` (a part number).
    """
    text = pl.col("text").str.head(_LONGEST_TEXT)
    # A project's own library, as in "led-cube:R_0603", is named after the project and not after the part.
    named = pl.when(pl.col("field").is_in(["footprint", "device"])).then(text.str.replace(_OWN_LIBRARY, ""))
    texts = texts.with_columns(text=folded(pl.coalesce(named, text)))
    texts = texts.with_columns(pl.col("text").pipe(_tidied))
    searches = ((find_words, _WORD_FACTORS), (find_series, _SERIES_FACTORS), (_values, _VALUE_FACTORS))
    hits = in_parallel(partial(find, texts.filter(pl.col("field").is_in(list(fields)))) for find, fields in searches)
    scored = (
        found.select(
            "text_id",
            "kind",
            "found",
            score=pl.col("weight") * pl.col("field").replace_strict(factors, return_dtype=pl.Float64),
            exact=pl.lit(find is find_series),
        )
        for found, (find, factors) in zip(hits, searches, strict=True)
    )
    return pl.concat(scored)


def find_in_context(lines: pl.DataFrame) -> pl.DataFrame:
    """For `id`, `prefix` and the text fields: a row for each rule that holds only under certain prefixes.

    GREEN is an LED when it is D1, and 600R a bead when it is FL1. A rule counts once, in the first cell that it fits.
    """
    prefixes = lines["prefix"].unique().to_list()
    hits: list[pl.LazyFrame] = []

    @cache
    def cells_under(own: tuple[str, ...], field: str) -> pl.LazyFrame:
        """Many rules read the same cells."""
        under = lines.select("id", "prefix", field).filter(pl.col("prefix").is_in(own), pl.col(field) != "")
        found = pl.col(field).str.head(_LONGEST_VALUE).str.to_uppercase()
        return under.select("id", field=pl.lit(field), found=found).lazy()

    for rule in rule_table("contexts").iter_rows(named=True):
        is_under = re.compile(any_of(rule["prefixes"])).fullmatch
        own = tuple(prefix for prefix in prefixes if is_under(prefix))
        if hits and not own:
            continue
        hits.append(
            pl.concat(cells_under(own, field) for field in rule["fields"].split(";"))
            .filter(pl.col("found").str.contains(rule["pattern"]))
            .unique("id", keep="first", maintain_order=True)
            .with_columns(kind=pl.lit(rule["kind"]), score=pl.lit(rule["weight"]), exact=False)
        )
    return pl.concat(hits).collect(engine="in-memory")


def _tidied(text: pl.Expr) -> pl.Expr:
    """Drops what is not about the part, and closes the gaps in a part number that was typed with spaces."""
    asides = f"{_PURPOSE}|{_SELLERS_CODE}"
    # Few texts need either, and a search is much faster than a replacement.
    needy = pl.when(text.str.contains(f"{asides}|{_SPACED_NUMBER}")).then(text)
    return pl.coalesce(needy.str.replace_all(asides, "$1 ").str.replace(_SPACED_NUMBER, "$1$2$3"), text)


def _values(texts: pl.DataFrame) -> pl.DataFrame:
    rules = rule_table("values")
    texts = texts.with_columns(found=pl.col("text").str.head(_LONGEST_VALUE))
    texts = texts.filter(pl.col("found").str.contains("|".join(rules["pattern"])))
    return pl.concat(
        texts.lazy()
        .filter(pl.col("found").str.contains(pattern))
        .with_columns(kind=pl.lit(kind), weight=pl.lit(weight))
        for kind, weight, pattern in rules.select("kind", "weight", "pattern").iter_rows()
    ).collect(engine="in-memory")
