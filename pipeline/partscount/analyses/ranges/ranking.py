"""Which of a study's assumed lines to confirm first."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import polars as pl

from partscount.bom.table import frame_numbers
from partscount.prediction.fair_rates import widest_first

if TYPE_CHECKING:
    from partscount.analyses.ranges.evaluate import Ranges


@dataclass(frozen=True)
class Ranking:
    """`lines` has those of each block's `to_confirm` that have a width, with `block` and `share`, the largest first.

    `share` is a line's part of the range of that configuration's unreliability, to first order.
    `weights` has what a FIT of each block counts for.
    """

    configuration: str | None
    lines: pl.DataFrame
    weights: dict[str, float]


def rank_lines(ranges: "Ranges") -> Ranking:
    """A FIT in a single point of failure matters more than one in a spare, so each is weighed by dQ/dλ."""
    name, slopes = _deciding(ranges), {}
    if name is not None:
        result = ranges.configurations[name].predicted
        slopes = result.model.sensitivities(ranges.core.study.mission.time_hours)
    weights = {block: abs(slopes.get(block, 0)) / (fair.bom.rate_fit or 1) for block, fair in ranges.fair.items()}
    if not any(weights.values()):
        name, weights = None, dict.fromkeys(weights, 1.0)
    assumed = [fair.lines for fair in ranges.fair.values()]
    lines = pl.concat(assumed).with_columns(block=pl.Series(list(ranges.fair))[frame_numbers(assumed)])
    weight = pl.col("block").replace_strict(weights, return_dtype=pl.Float64)
    # The blocks were priced in one pass, and share its lists of classes.
    fair_classes = next(iter(ranges.fair.values())).fair_classes
    lines = widest_first(lines, fair_classes, "block").with_columns(share=pl.col("width_fit") * weight)
    share = pl.col("share")
    lines = lines.filter(pl.col("width_fit") > 0).with_columns((share / share.sum()).fill_nan(0))
    return Ranking(name, lines.sort("share", "width_fit", descending=True, maintain_order=True), weights)


def _deciding(ranges: "Ranges") -> str | None:
    """The first configuration whose verdict is open; else the first that has a range."""
    moved = {name: one for name, one in ranges.configurations.items() if one.at_lowest is not one.at_highest}
    return next((name for name, one in moved.items() if one.verdict_holds is False), next(iter(moved), None))
