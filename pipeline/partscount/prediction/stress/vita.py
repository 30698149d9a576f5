"""ANSI/VITA 51.1: the quality factors and defaults that it gives commercial parts. The figures are in parts_db/vita/.

Its other figures stand beside the handbook's: `vita_only` in bands.csv, and `vita_value` in options.csv.
"""

from collections.abc import Mapping

import polars as pl

from partscount.files import built_in_rows
from partscount.prediction.method import ModelRates, Rating, Setting
from partscount.prediction.stress import makers_rates

# A discrete semiconductor has two commercial levels, and the grade picks only one of them.
IS_COMMERCIAL = pl.col("commercial") | (pl.col("quality") == "Lower")


def rate_by_count(lines: pl.DataFrame, setting: Setting) -> Rating:
    """Under parts count it changes πQ of microcircuits and discrete semiconductors, and πL, and nothing else."""
    takes_one = IS_COMMERCIAL & (pl.col("quality_group") == "microcircuit") & ~pl.col("own").str.contains("pi_l")
    new_pi_q, new_pi_l = pi_q("count"), pl.when(takes_one).then(1.0).otherwise("pi_l")
    adjusted = (
        lines.filter((new_pi_q != pl.col("pi_q")) | (new_pi_l != pl.col("pi_l")), pl.col("lambda_g").is_not_null())
        .select("working", "lambda_g", pi_q=new_pi_q, pi_l=new_pi_l)
        .with_columns(part_rate_fit=1000 * pl.col("lambda_g") * pl.col("pi_q") * pl.col("pi_l"))
    )
    model = ModelRates("", "λG πQ πL", adjusted, ("lambda_g", "pi_q", "pi_l"), method="count")
    converted = makers_rates.convert(lines, setting)
    return Rating([model, *converted.models], converted.faults)


def pi_q(method: str) -> pl.Expr:
    """The πQ of each line. A class's rule comes before its group's, and a line's own figure before both."""
    rules = pl.DataFrame(built_in_rows("vita/quality.csv")).filter(pl.col(f"{method}_pi_q") != "")

    def rule(key: str, column: str) -> pl.Expr:
        figures = rules[column].cast(pl.Float64, strict=False)
        return pl.col(key).replace_strict(rules["applies_to"], figures, default=None, return_dtype=pl.Float64)

    too_small = (pl.col("capacitance_f") < rule("part", "least_capacitance_f") * (1 - 1e-9)).fill_null(False)
    of_class = pl.when(~too_small).then(rule("part", f"{method}_pi_q"))
    applies = IS_COMMERCIAL & pl.col("pi_q").is_not_null() & ~pl.col("own").str.contains("pi_q")
    return pl.coalesce(pl.when(applies).then(pl.coalesce(of_class, rule("quality_group", f"{method}_pi_q"))), "pi_q")


def with_defaults(row: Mapping[str, str]) -> dict[str, str]:
    """A class's row with VITA's defaults in place of Appendix A's. It adds none that the class lacks."""
    changes = (change for change in built_in_rows("vita/defaults.csv") if change["section"] == row["section"])
    return {**row, **{change["column"]: change["value"] for change in changes if row[change["column"]]}}
