"""What was identified of each line of an export, as `partscount bom` shows it."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl

from partscount.bom.identify.ratings import FACTS, read_ratings
from partscount.bom.identify.ratings.facts import in_words
from partscount.prediction.fair_rates import FairRates, fair_rates
from partscount.prediction.rated_bom import RatedBom

_OF_RULES = {"kind": pl.String, "outline": pl.String, "pins": pl.Int64}


@dataclass(frozen=True)
class Identified:
    bom: RatedBom

    @cached_property
    def fair(self) -> FairRates:
        return fair_rates([self.bom])[0]

    @cached_property
    def facts(self) -> pl.DataFrame:
        """Row for row with `bom.lines`: each fact, its NAME_from, and `contradiction`."""
        lines = self.bom.lines
        settled = self.bom.settled.with_columns(lines["family"], lines["part"].alias("class"))
        types = {column: kind for name, dtype in _OF_RULES.items() for column, kind in _with_source(name, dtype)}
        of_rules = (
            (pl.col(name) if name in settled.columns else pl.lit(None)).cast(dtype).alias(name)
            for name, dtype in types.items()
        )
        ratings = (column for fact in FACTS for column in (fact, f"{fact}_from"))
        return read_ratings(settled).select(*of_rules, *ratings, "contradiction")

    def columns(self) -> list[pl.Series]:
        """The facts, and an assumed line's `fair_classes` and `rate_range_fit`."""
        fair_classes = self.fair.fair_classes[self.fair.lines["like"]]
        ends = self.fair.lines.select("row", fair_classes, rate_range_fit=pl.concat_list("lowest_fit", "highest_fit"))
        rows = self.facts.with_row_index("row")
        return rows.join(ends, on="row", how="left", maintain_order="left").drop("row").get_columns()

    def in_words(self) -> list[str]:
        """For each line, such as "0603, X7R, 100 nF, 25 V"."""
        words = [pl.col("outline"), pl.when(pl.col("pins") > 2).then(pl.format("{} pins", "pins"))]
        for fact in FACTS:
            shown = {value: in_words(fact, value) for value in self.facts[fact].drop_nulls().unique()}
            words += [pl.col(fact).replace_strict(shown, default=None, return_dtype=pl.String)] if shown else []
        words.append(pl.when(pl.col("contradiction").is_not_null()).then(pl.lit("cells disagree")))
        return self.facts.select(pl.concat_str(words, separator=", ", ignore_nulls=True)).to_series().to_list()


def _with_source(name: str, dtype: type[pl.DataType]) -> list[tuple[str, type[pl.DataType]]]:
    return [(name, dtype), (f"{name}_from", pl.String)]
