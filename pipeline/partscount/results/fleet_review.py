"""Figures that only the report shows."""

from dataclasses import dataclass

from partscount.findings import Finding
from partscount.results.evaluate import Results


@dataclass(frozen=True)
class FleetReview:
    findings: tuple[Finding, ...] = ()


def review_fleet(results: Results) -> FleetReview:
    return FleetReview()
