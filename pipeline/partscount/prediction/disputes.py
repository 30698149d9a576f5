"""The warnings of lines whose cells disagree, less what the user has settled."""

import re
from collections.abc import Mapping
from typing import Any

import polars as pl

from partscount.bom.identify.ratings import FACTS
from partscount.bom.line_columns import LINE_COLUMNS, STATED
from partscount.figures import counted
from partscount.findings import Finding, warning

_MOST_DISPUTES = 10
# By the name that a contradiction gives a fact, the column that states it.
STATED_BY = {FACTS[one.input].name: one.name for one in LINE_COLUMNS if one.input in FACTS} | {"memory size": "bits"}
_BETWEEN_CLAIMS = re.compile(f"; (?=the (?:{'|'.join(fact.name for fact in FACTS.values())}) is )")


def claims_in(contradiction: str) -> dict[str, str]:
    """By the fact's name, its part of the words."""
    return {claim.removeprefix("the ").partition(" is ")[0]: claim for claim in _BETWEEN_CLAIMS.split(contradiction)}


def dispute_findings(lines: pl.DataFrame, file: str, is_native: bool) -> list[Finding]:
    """A habit of one file's part numbers can touch thousands of lines, so the later ones share a finding."""
    stated = [STATED + column for column in STATED_BY.values() if STATED + column in lines.columns]
    # Settling leaves no family on an exported line whose class the user names.
    is_classed = pl.lit(False) if is_native else pl.col("family").is_null()
    rows = lines.filter("to_rate", pl.col("contradiction").is_not_null(), pl.col("rate") == "")
    rows = rows.select("line", "contradiction", *stated, is_classed=is_classed)
    disputed = [(row["line"], words) for row in rows.iter_rows(named=True) if (words := _still_open(row))]
    hint = "Correct the wrong cell, or state the input. Until then a value is unknown, and a rating is the lowest."
    findings = [warning("contradictory-cells", file, line, words, hint) for line, words in disputed[:_MOST_DISPUTES]]
    if further := disputed[_MOST_DISPUTES:]:
        message = f"the cells of {counted(len(further), 'further line')} disagree, from this one on"
        hint = "`partscount bom FILE --format json` gives each, under its line's 'caution'."
        findings.append(warning(findings[0].code, file, further[0][0], message, hint))
    return findings


def _still_open(row: Mapping[str, Any]) -> str:
    """A dielectric has no column of its own, and serves to choose the class."""
    return "; ".join(
        claim
        for fact, claim in claims_in(row["contradiction"]).items()
        if not (row.get(STATED + STATED_BY[fact]) if fact in STATED_BY else row["is_classed"])
    )
