"""Figures that only the report shows."""

from dataclasses import dataclass

from partscount.findings import Finding
from partscount.results.evaluate import Results


@dataclass(frozen=True)
class FlightReview:
    findings: tuple[Finding, ...] = ()


def review_flight(results: Results) -> FlightReview:
    return FlightReview()
