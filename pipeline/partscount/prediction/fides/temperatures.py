"""A line's temperatures and rating, against those of the life profile."""

import polars as pl

from partscount.prediction.fides.guide import Guide
from partscount.prediction.method import Fault, faults_where


def temperature_faults(lines: pl.DataFrame, guide: Guide) -> list[Fault]:
    """`lines` hold only the temperatures that they give themselves. A junction is judged as under part stress."""
    powered_c = [phase["t_c"] for phase in guide.phases if phase["on"]]
    own, junction, rated = pl.col("temperature_c"), pl.col("junction_c"), pl.col("rated_temperature_c")
    if not (powered_c and (lines["rated_temperature_c"].count() or lines["junction_c"].count())):
        return []
    hottest_c, hint = max(powered_c), "No model holds past a rating."
    is_hot = own.is_null() & (rated < hottest_c)
    message = pl.format(f"the profile runs the part at {hottest_c:g} °C, and it is rated for {{}} °C", rated)
    faults = faults_where(lines, is_hot, "overstress", message, hint)

    past_rating = ~is_hot & (junction.fill_null(own.fill_null(hottest_c) + pl.col("rise_c")) > rated)
    is_discrete = pl.col("family").is_in(["diode", "transistor", "thyristor", "opto"])
    words = "the junction is above the rated temperature"
    faults += faults_where(lines, past_rating & is_discrete, "overstress", words, hint)
    hint = "Unless that rating is of the air around the part, no model holds there."
    faults += faults_where(lines, past_rating & ~is_discrete, "out-of-range", words, hint, "warning")

    words = f"the junction is stated below the profile's {hottest_c:g} °C"
    hint = "A stated 'junction' does not follow the profile. 'rise' does."
    return faults + faults_where(lines, own.is_null() & (junction < hottest_c), "cold-junction", words, hint, "warning")
