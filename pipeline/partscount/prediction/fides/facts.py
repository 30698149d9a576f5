"""What is known of a line, and which models and packages that rules out."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import polars as pl

from partscount.prediction.fides.constants import rules

# A word, or the lowest and the highest that a quantity can be.
Facts = Mapping[str, Any]
_QUANTITIES = {
    "capacitance": "capacitance_f",
    "resistance": "resistance_ohm",
    "power": "rated_power_w",
    "current": "rated_current_a",
}
# A ceramic capacitor whose line gives no voltage is taken to be rated between these. Large ones are made for more.
_LARGE = ("1206", "1210", "1812", "2220", "RADIAL")
_VOLTS = (pl.lit(6.3), pl.when(pl.col("outline").is_in(_LARGE)).then(1000.0).otherwise(100.0))
_MATERIALS = (None, "ceramic", "film", "tantalum", "aluminium", "mica")
_WORDS = ("part", "part_kind", "outline", "pins", "dielectric", "package", "fides_model", "fides_package")


def with_situations(lines: pl.DataFrame) -> pl.DataFrame:
    """Adds `situation`: the first `working` whose words are the same, and whose quantities pass the same limits."""
    cv = {
        f"cv_{end}": pl.col("capacitance_f") * pl.col("rated_voltage_v").fill_null(volts)
        for end, volts in zip(("low", "high"), _VOLTS, strict=True)
    }
    quantities = [*_QUANTITIES.items(), ("cv", "cv_low"), ("cv", "cv_high")]
    # 100 nF at 50 V is on a limit, and must not pass it by a rounding error.
    lines = lines.with_columns(**cv).with_columns(pl.col(column for _, column in quantities).round_sig_figs(9))
    bands = [pl.lit(_steps(fact)).search_sorted(pl.col(column).fill_null(-1), "right") for fact, column in quantities]
    band = sum(pl.lit(32**place, pl.Int64) * step for place, step in enumerate(bands))
    alike = (*_WORDS, "clue_words", "clue_classes", "clue_joints", "band")
    return lines.with_columns(band=band).with_columns(situation=pl.col("working").first().over(alike))


@cache
def _steps(fact: str) -> pl.Series:
    """The values at which a condition starts or ceases to hold."""
    spans = [_span(row) for row in _conditions()[fact]]
    return pl.Series(sorted({0.0, *(low for low, _ in spans), *(math.nextafter(high, math.inf) for _, high in spans)}))


def _span(condition: Mapping[str, str]) -> tuple[float, float]:
    """Both ends are allowed.

    >>> _span({"lowest": "1", "highest": "<2"})
    (1.0, 1.9999999999999998)
    """
    low, high = condition["lowest"] or "0", condition["highest"] or "inf"
    lowest, highest = float(low.removeprefix(">")), float(high.removeprefix("<"))
    return (
        math.nextafter(lowest, math.inf) if low[0] == ">" else lowest,
        math.nextafter(highest, 0) if high[0] == "<" else highest,
    )


@cache
def outline_rule(outline: str | None) -> Mapping[str, str]:
    return next((row for row in rules("outlines") if outline in row["outlines"].split()), {})


def facts_of(line: Mapping[str, Any]) -> Facts:
    """A fact on which the line's words disagree is unknown."""
    said = [word.split("=") for word in (line["clue_words"] or "").split()]
    facts: dict[str, Any] = {fact: word for fact, word in said if [name for name, _ in said].count(fact) == 1}
    facts |= {fact: word for fact in ("mount", "size", "body") if (word := outline_rule(line["outline"]).get(fact))}
    for fact, column in _QUANTITIES.items():
        if line[column] is not None:
            facts[fact] = (line[column], line[column])
    return facts | {
        "outline": line["outline"],
        "cv": line["cv_low"] and (line["cv_low"], line["cv_high"]),
        "dielectric": None if line["dielectric"] in _MATERIALS else line["dielectric"],
        "seal": line["package"] and ("plastic" if line["package"] == "non-hermetic" else "hermetic"),
    }


def possible(names: Sequence[str], facts: Facts) -> list[str]:
    """Those models or packages that the facts allow. A fact that would leave none gives way to those before it."""
    left = list(names)
    for fact, conditions in _conditions().items():
        if len(left) == 1:
            break
        unmet = [row["names"] for row in conditions if not _allows(row, facts.get(fact))]
        left = [name for name in left if not any(re.fullmatch(names, name) for names in unmet)] or left
    return left


@cache
def _conditions() -> dict[str, list[dict[str, str]]]:
    """By their fact, in the table's order."""
    by_fact: dict[str, list[dict[str, str]]] = {}
    for row in rules("conditions"):
        by_fact.setdefault(row["fact"], []).append(row)
    return by_fact


def _allows(condition: Mapping[str, str], known: Any) -> bool:
    if known is None:
        return not condition["if_unknown"]
    if isinstance(known, str):
        return known in condition["words"].split()
    lowest, highest = _span(condition)
    return bool(known[1] >= lowest and known[0] <= highest)
