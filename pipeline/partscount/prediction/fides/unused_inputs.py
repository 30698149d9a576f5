"""Warns of what a line states and its model passes over."""

from collections.abc import Collection

import polars as pl

from partscount.bom.line_columns import BY_INPUT, HANDBOOK_COLUMNS
from partscount.prediction.fides.pricing import NUMBERS
from partscount.prediction.method import Fault

_OF_FIDES = ("fides_package", "placement", "elements", "track_width_um")
_SHARED = ("application", "stress", "rise_c", "junction_c", *(column.input for column in HANDBOOK_COLUMNS))
_LOADS = ("applied_voltage_v", "applied_power_w", "applied_current_a")
_HINT = "Leave it blank. A load counts only as a stress, with its rating, or as a rise, with 'theta'."


def unused_inputs(lines: pl.DataFrame, rated: pl.DataFrame, other_readers: Collection[str]) -> list[Fault]:
    """`rated` has the inputs that were used. What another method of the study may use is no mistake."""
    takes_load = pl.any_horizontal(pl.col("stress_origin", "rise_c_origin") != "default").fill_null(False)
    idle = {name: pl.col(name).is_null() for name in _OF_FIDES}
    if "stress" not in other_readers:
        idle |= {name: pl.col(name).is_null() if name in NUMBERS else pl.lit(True) for name in _SHARED}
        idle |= dict.fromkeys(_LOADS, ~takes_load)
    stated = {BY_INPUT[name].name: (lines[f"{name}_origin"] == "stated", is_idle) for name, is_idle in idle.items()}
    if not other_readers:
        stated |= {name: (lines["own"].str.contains(name), pl.lit(True)) for name in ("pi_q", "pi_l")}
    names = [
        pl.when(pl.col("working").is_in(lines["working"].filter(where).implode()) & is_idle).then(pl.lit(f"'{name}'"))
        for name, (where, is_idle) in stated.items()
        if where.any()
    ]
    if not names:
        return []
    found = rated.select("working", "model", names=pl.concat_str(names, separator=" or ", ignore_nulls=True))
    return [
        Fault(working, "unused-input", f"the model {model} makes no use of {text}", _HINT, "warning", once=True)
        for working, model, text in found.filter(pl.col("names") != "").iter_rows()
    ]
