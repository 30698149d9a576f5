"""Warnings where a verdict may be kinder than what is known of the line."""

import difflib
import re
from collections.abc import Iterator, Sequence

import polars as pl

from partscount.analyses.derating.rules import Rule
from partscount.bom.line_columns import STATED
from partscount.electrical import written
from partscount.findings import Finding, quoted, warning

# A rail's name is nominal, and a stated figure is rounded.
_TOLERANCE = 1.1
_AC = r"(?i)ac$"


def understated_loads(settled: pl.DataFrame, inputs: pl.DataFrame) -> list[Finding]:
    """`inputs` are the resolved ones of the `settled` lines, row for row."""
    return [*_below_rails(settled, inputs), *_rms_voltages(settled, inputs)]


def _below_rails(settled: pl.DataFrame, inputs: pl.DataFrame) -> Iterator[Finding]:
    """What is stated wins over a netlist, so one broad row of a mapping could hide a part that its rails overload."""
    if "between" not in settled.columns:
        return
    lines = inputs.with_columns(rail_v=settled["applied_voltage_v"], between=settled["between"])
    rail_v, is_resistor = pl.col("rail_v"), pl.col("family") == "resistor"
    by_power_v = pl.when(is_resistor & (pl.col("resistance_ohm") > 0)).then(
        (pl.col("applied_power_w") * pl.col("resistance_ohm")).sqrt()
    )
    lines = lines.with_columns(taken_v=pl.coalesce(by_power_v, "applied_voltage_v"))
    low = lines.filter(rail_v > _TOLERANCE * pl.col("taken_v"))
    hint = "What is stated wins. Leave it blank for this part, or correct the rail in the block's 'nets'."
    for file, line, between, across_v, taken_v in low["file", "line", "between", "rail_v", "taken_v"].iter_rows():
        taken = written(float(f"{taken_v:.3g}"), "V")
        message = f"the stated load comes to {taken}, but there are {written(across_v, 'V')} between {between}"
        yield warning("conflicting-stress", file, line, message, hint)


def _rms_voltages(settled: pl.DataFrame, inputs: pl.DataFrame) -> Iterator[Finding]:
    """A capacitor or a semiconductor bears the peak."""
    if (applied := settled.get_column(STATED + "applied_voltage", default=None)) is None:
        return
    rated = pl.lit(settled.get_column(STATED + "rated_voltage", default=None), pl.String).fill_null("")
    bears_peak = pl.col("family").is_in(["capacitor", "diode", "transistor", "thyristor"])
    lines = inputs.with_columns(cell=applied).filter(
        bears_peak, pl.col("cell").str.contains(_AC), ~rated.str.contains(_AC)
    )
    hint = "State the peak, which for a sine is 1.41 times as much; or state an AC 'rated_voltage' beside it."
    for file, line, cell in lines["file", "line", "cell"].iter_rows():
        yield warning("rms-voltage", file, line, f"{quoted(cell)} is taken as the peak voltage", hint)


def misspelt_application(application: str, rules: Sequence[Rule]) -> str | None:
    """The application of a rule that the line's comes near, and misses."""
    words = re.findall(r"[\w-]+", application)
    missed = (rule.application for rule in rules if not rule.is_for(application))
    return next((word for word in missed if difflib.get_close_matches(word, words, 1, cutoff=0.9)), None)
