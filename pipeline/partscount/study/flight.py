"""`[evidence]` and `[lifetimes]`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, Field

from partscount.findings import InputError
from partscount.study.context import Context
from partscount.study.evidence import Evidence, EvidenceTable, read_evidence
from partscount.study.fields import Table
from partscount.study.lifetimes import DEFAULT_CONFIDENCE, Lifetimes, read_lifetimes, time_unit


class LifetimesTable(Table):
    file: str
    """A table with a column `time`, and optionally `censored`."""
    unit: Annotated[str, AfterValidator(time_unit)]
    """The unit of its times, such as "h" or "year"."""
    title: str | None = None
    """The sample's name in the report."""
    source: str | None = None
    """Where the times come from."""
    confidence: float = Field(default=DEFAULT_CONFIDENCE, gt=0, lt=1)
    """Of the two-sided bounds on the constant rate."""
    sheet: str | None = None
    """The sheet to read, if several have a column `time`."""
    encoding: str | None = None
    """The file's encoding, if it cannot be detected."""


class FlightKeys(Table):
    evidence: EvidenceTable | None = None
    """Hours and failures observed in flight, which update the predicted rates."""
    lifetimes: dict[str, LifetimesTable] = {}
    """Samples of observed lives, whose law the report tests and fits."""

    def flight_support_files(self) -> list[str]:
        """The files that these keys name, which are not blocks."""
        return [table.file for table in self.lifetimes.values()]


@dataclass(frozen=True)
class Flight:
    evidence: Evidence | None
    lifetimes: Mapping[str, Lifetimes]


def read_flight(keys: FlightKeys, context: Context) -> Flight:
    samples = {}
    for name, table in keys.lifetimes.items():
        try:
            samples[name] = read_lifetimes(
                context.folder, table.file, table.unit, table.sheet, table.encoding, context.mission.hours_per_year
            )
            context.source.findings.extend(samples[name].findings)
        except InputError as fault:
            context.source.findings.extend(fault.findings)
    return Flight(read_evidence(keys.evidence, context) if keys.evidence else None, samples)
