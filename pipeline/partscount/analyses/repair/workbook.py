"""The workbook's sheets on repair."""

import math

from partscount.analyses.repair.evaluate import RepairResults
from partscount.analyses.repair.figures import Repaired
from partscount.analysis import Worksheet
from partscount.results.evaluate import Results

_NOTES = (
    "With repair, at the predicted rates. These are values, not formulas.",
    "A blank figure is infinite, has no meaning, or was refused; the findings have any refusal.",
    "",
)
_OVER_TIME = ("Time (h)", "Availability", "Unavailability", "Chance of an outage", "Expected repairs")
_LONG_RUN = ("Unavailability", "Down (h/year)", "Mean up (h)", "Mean down (h)", "Repairs a year", "MTTF to outage (h)")


def repair_worksheets(results: Results) -> list[Worksheet]:
    """Empty if no block is repaired."""
    repaired, times = results.figures.of(RepairResults).configurations, results.study.mission.times_hours
    over_time = ((name, hours, *_at(one, index)) for name, one in repaired.items() for index, hours in enumerate(times))
    long_run = ((name, *_long_run(one), ", ".join(one.never_repaired)) for name, one in repaired.items())
    tables = [
        Worksheet("Availability", dict.fromkeys(("Configuration", *_OVER_TIME), 22), over_time, _NOTES),
        Worksheet("Long run", dict.fromkeys(("Configuration", *_LONG_RUN, "Never repaired"), 22), long_run, _NOTES),
    ]
    return tables if repaired else []


def _at(one: Repaired, index: int) -> tuple[float | None, ...]:
    outage = one.until_outage.chances.bad[index] if one.until_outage else None
    return one.availability.good[index], one.availability.bad[index], outage, one.repairs[index]


def _long_run(one: Repaired) -> list[float | None]:
    values = (
        one.long_run.unavailability,
        one.down_hours_per_year,
        one.mean_up_hours,
        one.mean_down_hours,
        one.repairs_per_year,
        one.until_outage.mttf_hours if one.until_outage else None,
    )
    return [None if value == math.inf else value for value in values]
