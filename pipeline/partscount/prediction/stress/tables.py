"""The factor tables in parts_db/217f2/stress/. The tests hold them to the handbook's generic rates and cases."""

import math
from functools import cache
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from partscount.files import built_in_rows

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Words = NDArray[np.object_ | np.str_]
Indices = NDArray[np.intp]

# Each has a row for each class: its section, its constants, and as `default_INPUT` what Appendix A assumes.
CLASS_TABLES = (
    "microcircuits",
    "vlsi",
    "diodes",
    "transistors",
    "microwave",
    "opto",
    "resistors",
    "capacitors",
    "inductors",
    "rotating",
    "relays",
    "switches",
    "connectors",
    "boards",
    "other_parts",
)


def table(name: str) -> list[dict[str, str]]:
    return built_in_rows(f"217f2/stress/{name}.csv")


@cache
def classes() -> dict[str, dict[str, str]]:
    """The row of each class that has a model, by its id."""
    return {row["id"]: row for name in CLASS_TABLES for row in table(name)}


def distinct_rows(frame: pl.DataFrame) -> tuple[list[tuple[Any, ...]], Indices]:
    """Each distinct row once, and the place of each row among them.

    >>> distinct_rows(pl.DataFrame({"a": ["y", None, "y"]}))
    ([('y',), (None,)], array([0, 1, 0]))
    """
    firsts = frame.with_row_index("first").select(pl.col("first").first().over(frame.columns)).to_series()
    rows, places = np.unique(firsts.to_numpy(), return_inverse=True)
    return frame[rows].rows(), places


def number(cell: str) -> float:
    """A blank cell is no figure, which is never zero."""
    return float(cell) if cell else math.nan


def look_up(name: str, keys: Words, column: str) -> Floats:
    """The figure in `column` of the row whose first cell is each key."""
    figures = {next(iter(row.values())): number(row[column]) for row in table(name)}
    return np.array([figures[key] for key in keys])


def in_environment(name: str, environment: str) -> float:
    """NaN where the handbook gives no figure.

    >>> in_environment("capacitor", "GF"), in_environment("relay", "CL")
    (10.0, nan)
    """
    return float(look_up("environments", np.array([name], dtype=object), environment)[0])


@cache
def bands(name: str, *, vita: bool = False) -> tuple[Floats, Floats]:
    """The upper limits of a table's bands, and their values. ANSI/VITA 51.1 adds bands above the handbook's."""
    rows = [row for row in table("bands") if row["table"] == name]
    rows = [row for row in rows if vita or not row["vita_only"]]
    return np.array([float(row["up_to"]) for row in rows]), np.array([float(row["value"]) for row in rows])


def banded(name: str, measure: Floats, *, vita: bool = False) -> Floats:
    """The value of the band that holds each measure. A band includes its upper limit; past the last there is NaN.

    >>> banded("matings", np.array([0.05, 0.06])).tolist()
    [1.0, 1.5]
    """
    limits, values = bands(name, vita=vita)
    # A quotient such as 0.56 / 0.7 must not pass its limit by a rounding error.
    found: Floats = np.append(values, np.nan)[np.searchsorted(limits * (1 + 1e-12), measure)]
    return found
