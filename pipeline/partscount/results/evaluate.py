"""Evaluates a whole study."""

from dataclasses import dataclass

from partscount.findings import Finding, InputError, in_order
from partscount.results.core import CoreResults, evaluate_core
from partscount.results.fleet.evaluate import FleetResults, evaluate_fleet
from partscount.results.flight.evaluate import FlightResults, evaluate_flight
from partscount.results.watched import Watched
from partscount.study.load import Study


@dataclass(frozen=True)
class Results(CoreResults):
    """Everything that `partscount evaluate` shows."""

    fleet: FleetResults
    flight: FlightResults

    def watched(self) -> list[Watched]:
        return [*self.fleet.watched(), *self.flight.watched()]


def evaluate(study: Study) -> Results:
    """Rates the BOMs and solves every model. Raises InputError, with all findings, if any is an error."""
    return _evaluate(study, with_what_ifs=True)


def evaluate_as_stated(study: Study) -> Results:
    """For `check`, which shows neither the sizing of spares nor other weights of the prior."""
    return _evaluate(study, with_what_ifs=False)


def _evaluate(study: Study, with_what_ifs: bool) -> Results:
    core = evaluate_core(study)
    findings: list[Finding] = list(core.findings)
    try:
        fleet, flight = evaluate_fleet(core, with_what_ifs), evaluate_flight(core, with_what_ifs)
    except InputError as fault:
        raise InputError(*findings, *fault.findings) from None
    every_finding = in_order([*findings, *fleet.findings, *flight.findings])
    return Results(study, core.library, core.blocks, core.configurations, every_finding, fleet, flight)
