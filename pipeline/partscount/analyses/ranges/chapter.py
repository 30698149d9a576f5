"""The view that templates/ranges reads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from partscount.analyses.ranges import words
from partscount.analyses.ranges.evaluate import Ranges
from partscount.figures import decimals_to_tell_apart
from partscount.results.core import ConfigurationResult
from partscount.results.evaluate import Results

_MOST_LINES = 12


@dataclass(frozen=True)
class BlockRow:
    label: str
    assumed_parts: int
    lowest_fit: float
    rate_fit: float
    highest_fit: float


@dataclass(frozen=True)
class ConfigurationRow:
    """`results` are at the highest rates, as predicted, and at the lowest."""

    label: str
    results: Sequence[ConfigurationResult]
    verdict: str
    is_open: bool


@dataclass(frozen=True)
class RangesView:
    """`lines` are the first of `line_count`, by their share of the range of the configuration `ranked_for`."""

    blocks: Sequence[BlockRow]
    configurations: Sequence[ConfigurationRow]
    lines: Sequence[Mapping[str, Any]]
    line_count: int
    ranked_for: str | None
    left_out: str

    @property
    def decimals(self) -> int:
        return decimals_to_tell_apart([one.mission_unreliability for one in row.results] for row in self.configurations)

    @property
    def open(self) -> list[ConfigurationRow]:
        return [row for row in self.configurations if row.is_open]

    @property
    def has_target(self) -> bool:
        return any(row.verdict for row in self.configurations)


def ranges_view(ranges: Ranges, results: Results) -> RangesView:
    study, ranking = results.study, ranges.ranking
    blocks = [
        BlockRow(study.blocks[name].label, fair.bom.summary.assumed, lowest, fair.bom.rate_fit, highest)
        for name, fair in ranges.fair.items()
        for lowest, highest in [fair.rate_range_fit]
    ]
    configurations = [
        ConfigurationRow(
            study.configurations[name].label,
            (one.at_highest, one.predicted, one.at_lowest),
            verdict,
            bool(verdict and not one.verdict_holds),
        )
        for name, one in ranges.configurations.items()
        for verdict in [words.verdict(one, ranges)]
    ]
    ranked_for = study.configurations[ranking.configuration].label if ranking.configuration else None
    lines = ranking.lines.head(_MOST_LINES).to_dicts()
    return RangesView(blocks, configurations, lines, ranking.lines.height, ranked_for, words.left_out(ranges))
