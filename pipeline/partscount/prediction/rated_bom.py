"""A BOM with a rate on every line, and its totals."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import polars as pl

from partscount.bom.read import Reading
from partscount.findings import Finding
from partscount.model.basis import Basis
from partscount.prediction.defaults import WorthStating, worth_stating
from partscount.prediction.method import Setting
from partscount.prediction.open_parts import OpenPart, open_parts
from partscount.prediction.part_groups import PartGroup, part_groups
from partscount.prediction.sub_totals import SubTotal, sub_totals
from partscount.prediction.summary import Summary, summary_of
from partscount.prediction.workings import Workings

if TYPE_CHECKING:
    from partscount.prediction.fides.breakdown import Breakdown


@dataclass(frozen=True)
class RatedBom:
    """`lines` follows `rated_columns.LINE_SCHEMA`. The totals mean nothing if `findings` holds an error.

    `mapped` has the file and line of each mapping row that applies to a line. `settled` has the same rows as
    `lines`, as they were before rating. `known_lines` gives them with all that is read or stated of them.
    """

    file: str
    lines: pl.DataFrame
    findings: tuple[Finding, ...]
    reading: Reading
    mapped: frozenset[tuple[str, int]]
    settled: pl.DataFrame
    setting: Setting
    workings: Workings
    known_lines: Callable[[], tuple[pl.DataFrame, list[Finding]]]

    @property
    def basis(self) -> Basis:
        return self.setting.basis

    @property
    def is_modelled(self) -> bool:
        """Whether the method takes inputs from each line, as parts count does not."""
        return self.basis.rated_by != "count"

    @cached_property
    def default_fit(self) -> float:
        """The rate of the lines in whose model any input is a default."""
        return math.fsum(self.fitted.filter(pl.col("working").is_in(self.workings.on_defaults.implode()))["rate_fit"])

    @property
    def default_share(self) -> float:
        return self.default_fit / self.rate_fit if self.rate_fit else 0.0

    @cached_property
    def worth_stating(self) -> list[WorthStating]:
        if not (self.is_modelled and self.default_fit):
            return []
        return worth_stating(self.fitted, self.workings.tried_defaults, self.rate_fit)

    @property
    def counted_share(self) -> float:
        """The share of the rate that comes from generic rates: under another method, where it has no model."""
        return math.fsum(self.fitted.filter(method="count")["rate_fit"]) / self.rate_fit if self.rate_fit else 0.0

    @cached_property
    def figures_fit(self) -> dict[str, float]:
        """The method's further figures, each summed over the fitted parts."""
        figures = self.workings.figures
        if figures.width == 1:
            return {}
        lines = self.fitted.group_by("working").agg(pl.col("quantity").sum()).join(figures, on="working")
        rates_fit = lines.select(figures.columns[1:]).fill_null(0).to_numpy().T * lines["quantity"].to_numpy()
        return {name: math.fsum(own.tolist()) for name, own in zip(figures.columns[1:], rates_fit, strict=True)}

    @cached_property
    def fides(self) -> "Breakdown | None":
        """None under another handbook."""
        if self.basis.rated_by != "fides":
            return None
        from partscount.prediction.fides.breakdown import breakdown

        return breakdown(self)

    @cached_property
    def fitted(self) -> pl.DataFrame:
        return self.lines.filter(pl.col("status") == "fitted")

    @cached_property
    def rate_fit(self) -> float:
        # An exactly rounded sum does not depend on the order of the lines.
        return math.fsum(self.lines["rate_fit"].drop_nulls().to_list())

    @cached_property
    def assemblies(self) -> list[SubTotal]:
        return sub_totals(self.reading.assemblies, self.fitted) if self.reading.assemblies else []

    @cached_property
    def summary(self) -> Summary:
        return summary_of(self.lines)

    @property
    def has_board(self) -> bool:
        return self._counts("board.")

    @property
    def has_joints(self) -> bool:
        return self._counts("connection.")

    def _counts(self, stem: str) -> bool:
        """Whether a line or the study gives a class whose id starts so."""
        return self.fitted["part"].str.starts_with(stem).any()

    @cached_property
    def assumed_fit(self) -> float:
        return math.fsum(self.fitted.filter("assumed")["rate_fit"].drop_nulls())

    @property
    def assumed_share(self) -> float:
        return self.assumed_fit / self.rate_fit if self.rate_fit else 0.0

    @cached_property
    def assumed_parts(self) -> list[OpenPart]:
        """Those with the highest rates, which are the most worth confirming, come first."""
        return sorted(open_parts(self.fitted.filter("assumed"), self.workings), key=lambda part: -part.rate_fit)

    @cached_property
    def unrated_parts(self) -> list[OpenPart]:
        return open_parts(self.fitted.filter("unrated"), self.workings)

    @cached_property
    def groups(self) -> list[PartGroup]:
        return part_groups(self.fitted, self.workings, self.reading.native)
