"""Markov models and constellations."""

from dataclasses import dataclass
from typing import Any

from partscount.findings import Finding
from partscount.results.core import CoreResults
from partscount.results.watched import Watched


@dataclass(frozen=True)
class FleetResults:
    findings: tuple[Finding, ...] = ()

    def document(self) -> dict[str, Any]:
        """Its part of the JSON results."""
        return {}

    def watched(self) -> list[Watched]:
        return []


def evaluate_fleet(core: CoreResults) -> FleetResults:
    return FleetResults()
