"""`[evidence]`: what has been observed since launch."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

from pydantic import BeforeValidator, Field, ValidationInfo

from partscount.findings import BadValueError, quoted
from partscount.model.inventory import block_copies
from partscount.model.losses import groups_with_losses
from partscount.model.structure import Configuration
from partscount.quantities import parse_time
from partscount.study.context import Context
from partscount.study.fields import Hours, Keys, Table, year_hours
from partscount.study.phases import written_phases
from partscount.study.source import KeyPath


def _hours(value: object, info: ValidationInfo) -> object:
    return parse_time(value, year_hours(info)) if isinstance(value, str) else value


def _date(value: object) -> object:
    try:
        return datetime.date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        raise BadValueError("bad-value", f"{quoted(value)} is not a date", "Write it like 2024-03-31.") from None


class ObservedTable(Table):
    hours: Annotated[float, Field(ge=0, le=1e15), BeforeValidator(_hours, json_schema_input_type=float | str)]
    """The operating hours of all copies together: a number, or a time with its unit."""
    failures: int = Field(default=0, ge=0, le=10**9)
    """The failures in those hours."""


class FailureTable(Table):
    block: str
    """The block of which one copy failed."""
    at_hours: Hours = Field(alias="at")
    """When it failed, from this satellite's launch."""


class SatelliteTable(Table):
    time_hours: Hours = Field(alias="time")
    """Its time in orbit, up to now or to its end."""
    failures: list[FailureTable] = []
    """Each failure on board."""
    configuration: str | None = None
    """Its design as launched, if that is not the one that [evidence] names."""


class DisposalTable(Table):
    configuration: str
    """The configuration or block that must work for the disposal to succeed."""
    reliability: float = Field(gt=0, lt=1)
    """The required chance that it does."""


class EvidenceTable(Table):
    confidence: float = Field(default=0.6, ge=0.001, lt=1)
    """The confidence at which a rate stands for a test."""
    prior_failures: float = Field(default=0, ge=0, le=1e6)
    """The failures in the virtual test. More give the prediction more weight."""
    age_hours: Hours = Field(default=0.0, alias="age")
    """The time already flown, from which wear-out and the phases go on."""
    date: Annotated[datetime.date, BeforeValidator(_date)] | None = None
    """The day up to which the evidence runs. It turns the time left for disposal into a date."""
    blocks: dict[str, ObservedTable] = {}
    """Hours and failures by block. An entry replaces what the fleet log gives for that block."""
    configuration: str | None = None
    """The design that the fleet flies, as launched. Default: the study's only configuration."""
    fleet: dict[str, SatelliteTable] = {}
    """The fleet log: each satellite's time in orbit and its failures."""
    disposal: DisposalTable | None = None
    """Asks for the last time at which a disposal is still likely enough to succeed."""


@dataclass(frozen=True)
class Evidence:
    """`flown` has each satellite's design, and `disposal` the configuration that `keys.disposal` names."""

    keys: EvidenceTable
    flown: Mapping[str, Configuration]
    disposal: Configuration | None


class FlightKeys(Keys):
    evidence: EvidenceTable | None = None
    """Hours and failures observed in flight, which update the predicted rates."""


@dataclass(frozen=True)
class Flight:
    evidence: Evidence | None


def read_flight(keys: FlightKeys, context: Context) -> Flight:
    return Flight(_read_evidence(keys.evidence, context) if keys.evidence else None)


def _read_evidence(table: EvidenceTable, context: Context) -> Evidence:
    for name in table.blocks:
        context.block(name, ("evidence", "blocks", name), use=False)
    usual = _usual_design(table, context)
    flown: dict[str, Configuration] = {}
    for name, satellite in table.fleet.items():
        path, own = ("evidence", "fleet", name), satellite.configuration
        design = usual if own is None else _design(own, (*path, "configuration"), context)
        _check_failures(satellite, design, path, context)
        flown |= {name: design} if design else {}
    place = ("evidence", "disposal", "configuration")
    disposal = context.block_or_configuration(table.disposal.configuration, place) if table.disposal else None
    _check_age(table, context)
    return Evidence(table, flown, disposal)


def _check_age(table: EvidenceTable, context: Context) -> None:
    source, blocks = context.source, context.blocks.items()
    reasons = [f"'{name}' wears out" for name, block in blocks if block.wear_out]
    reasons += [f"'{name}' is a one-shot" for name, block in blocks if block.keys.one_shot]
    reasons += ["the mission has phases"] * (len(written_phases(source)) > 1)
    if reasons and "age_hours" not in table.model_fields_set and source.is_sound(("evidence", "age")):
        message = f"{reasons[0]}, and [evidence] has no 'age', so the updated results take it as new"
        source.warning(("evidence",), "missing-age", message, 'Give the time flown, or write age = "0 h".')
    # A bare probability may be that of a demand which is still to come.
    passed = [name for name, block in blocks if block.trial_failure and not block.keys.one_shot]
    if passed and table.age_hours:
        listed = ", ".join(map(quoted, passed[:5])) + f" and {len(passed) - 5:,} more" * (len(passed) > 5)
        message = f"the updated results leave out the probability of {listed}, which counts at time 0, before 'age'"
        hint = "If that risk is still to come, make the event a block with a 'one_shot' in a later phase."
        source.warning(("evidence", "age"), "probability-passed", message, hint)


def _usual_design(table: EvidenceTable, context: Context) -> Configuration | None:
    path = ("evidence", "configuration")
    if table.configuration is not None:
        return _design(table.configuration, path, context)
    if all(satellite.configuration is not None for satellite in table.fleet.values()):
        return None
    if len(context.configurations) == 1:
        return _design(next(iter(context.configurations)), path, context)
    if context.source.is_sound(path) and context.source.is_sound(("configurations",)):
        hint = f"Add 'configuration' to [evidence]. The study has: {', '.join(list(context.configurations)[:12])}."
        context.source.error(path, "missing-key", "the fleet log does not say which configuration was flown", hint)
    return None


def _design(name: str, path: KeyPath, context: Context) -> Configuration | None:
    design = context.block_or_configuration(name, path)
    if design and groups_with_losses(design):
        message = f"'{name}' has members that are already lost, so the log counts no hours for them"
        hint = "Name the configuration as it was launched, without 'failed='."
        context.source.warning(path, "launched-with-losses", message, hint)
    return design


def _check_failures(satellite: SatelliteTable, design: Configuration | None, path: KeyPath, context: Context) -> None:
    # A faulty entry has been removed from the list, so the later ones are no longer at their written places.
    in_place = context.source.is_sound((*path, "failures"))
    held = block_copies(design) if design and satellite.failures else {}
    for index, failure in enumerate(satellite.failures):
        place = (*path, "failures", index) if in_place else (*path, "failures")
        if context.block(failure.block, place, use=False) and design and failure.block not in held:
            message = f"'{failure.block}' fails on {quoted(path[-1])}, but '{design.name}' has no such block"
            context.source.error(place, "bad-evidence", message, "Check the block and the configuration flown.")
        if failure.at_hours > satellite.time_hours * (1 + 1e-12):
            message = f"{quoted(failure.block)} fails after the end of the time in orbit of {quoted(path[-1])}"
            context.source.error(place, "bad-evidence", message, "'at' runs from that satellite's own launch.")
