"""A BOM with a rate on every line, and its totals."""

import math
from collections import Counter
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
from partscount.prediction.part_groups import PartGroup, part_groups
from partscount.prediction.sub_totals import SubTotal, sub_totals
from partscount.prediction.workings import Workings

if TYPE_CHECKING:
    from partscount.prediction.fides.breakdown import Breakdown

LINE_SCHEMA = pl.Schema(
    {
        "file": pl.String,
        "line": pl.Int64,
        "reference": pl.String,
        "description": pl.String,
        "status": pl.String,  # fitted, not_fitted or non_electrical
        "quantity": pl.Int64,
        "part": pl.String,  # the library id; blank if there is none
        "family": pl.String,
        "class_description": pl.String,
        "quality": pl.String,
        "lambda_g": pl.Float64,  # per 10^6 h: the generic rate, or the model's before pi_q and pi_l
        "pi_q": pl.Float64,  # null where lambda_g includes quality
        "pi_l": pl.Float64,
        "part_rate_fit": pl.Float64,
        "rate_fit": pl.Float64,  # what the line adds to its block
        "origin": pl.String,  # of lambda_g: handbook, vendor, library or line
        "own": pl.String,  # the figures that the line itself gave
        "source": pl.String,
        "evidence": pl.String,  # the provenance of lambda_g: computed, borrowed or blank
        "caution": pl.String,
        "assumed": pl.Boolean,
        "unrated": pl.Boolean,
        "reason": pl.String,
        "value": pl.String,
        "part_number": pl.String,
        "footprint": pl.String,
        "added": pl.Boolean,  # the board or its joints, which the study adds
        "assembly": pl.String,  # the path of the board or sub-assembly; blank at the top
        "method": pl.String,  # count, stress or fides; blank for the line's own figures
        "working": pl.UInt32,  # a key of `RatedBom.workings`; null where no model gave the rate
    }
)


@dataclass(frozen=True)
class OpenPart:
    """Fitted lines that say the same, and whose class is assumed or missing. `line` is the first of them.

    `model` is the one that FIDES takes for them.
    """

    line: int
    reference: str
    description: str
    value: str
    part_number: str
    footprint: str
    part: str
    reason: str
    quantity: int
    rate_fit: float
    model: str = ""


@dataclass(frozen=True)
class Summary:
    """Counts of the BOM's parts, without what the study adds. `unrated` and `assumed` are among the fitted ones."""

    fitted_parts: int
    not_fitted: int
    non_electrical: int
    unrated: int
    assumed: int
    families: dict[str, int]


@dataclass(frozen=True)
class RatedBom:
    """`lines` follows `LINE_SCHEMA`. The totals mean nothing if `findings` holds an error.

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
        sums = self.lines["added", "status", "family", "unrated", "assumed", "quantity"].lazy()
        sums = sums.group_by(pl.exclude("quantity")).agg(pl.col("quantity").sum())
        listed = [row for row in sums.collect(engine="in-memory").iter_rows(named=True) if not row["added"]]
        fitted = [row for row in listed if row["status"] == "fitted"]
        families: Counter[str] = Counter()
        for row in fitted:
            families[row["family"]] += row["quantity"]
        statuses = [(row["status"], row["quantity"]) for row in listed]
        return Summary(
            fitted_parts=families.total(),
            not_fitted=sum(quantity for status, quantity in statuses if status == "not_fitted"),
            non_electrical=sum(quantity for status, quantity in statuses if status == "non_electrical"),
            unrated=sum(row["quantity"] for row in fitted if row["unrated"]),
            assumed=sum(row["quantity"] for row in fitted if row["assumed"]),
            families=dict(sorted(families.items())),
        )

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
        return sorted(self._open_parts("assumed"), key=lambda part: -part.rate_fit)

    @cached_property
    def unrated_parts(self) -> list[OpenPart]:
        return self._open_parts("unrated")

    def _open_parts(self, flag: str) -> list[OpenPart]:
        alike = ("description", "value", "part_number", "footprint", "part", "reason")
        sums = pl.col("quantity", "rate_fit").sum()
        references = pl.col("reference").filter(pl.col("reference") != "").str.join(", ")
        lines = self.fitted.filter(flag).join(self.workings.fides_models, "working", "left", maintain_order="left")
        firsts = pl.col("line").first(), pl.col("model").first().fill_null("")
        parts = lines.group_by(alike, maintain_order=True).agg(*firsts, references, sums)
        return [OpenPart(**row) for row in parts.iter_rows(named=True)]

    @cached_property
    def groups(self) -> list[PartGroup]:
        return part_groups(self.fitted, self.workings, self.reading.native)
