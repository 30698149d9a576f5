"""Figures that only the report shows."""

from dataclasses import dataclass

from partscount.findings import Finding
from partscount.results.evaluate import Results


@dataclass(frozen=True)
class Advice:
    findings: tuple[Finding, ...] = ()


def advise(results: Results) -> Advice:
    return Advice()
