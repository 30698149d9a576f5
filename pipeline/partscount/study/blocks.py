"""`[blocks]`, joined with the BOM files in the folder."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from typing import Annotated

from pydantic import Field, PlainValidator, ValidationInfo

from partscount.bom.reading.discovery import block_name, find_boms
from partscount.findings import quoted, suggestion
from partscount.model.basis import Basis
from partscount.model.laws import FailureLaw, OneShot, WearOut
from partscount.quantities import last_digit_per_hour, parse_rate
from partscount.study.basis_keys import BasisKeys
from partscount.study.bom_keys import BlockBomKeys
from partscount.study.fields import (
    RATE_SCHEMA,
    Amount,
    Fraction,
    PositiveHours,
    RatePerHour,
    Table,
    is_name,
    year_hours,
)
from partscount.study.mission import Mission
from partscount.study.source import Source
from partscount.study.wear_out import WearOutTable

_ON_A_RATE = ("duty", "off_ratio", "error_factor")


@dataclass(frozen=True)
class StatedRate:
    text: str
    per_hour: float
    last_digit_per_hour: float


def _stated(value: object, info: ValidationInfo) -> StatedRate:
    return StatedRate(str(value), parse_rate(value, year_hours(info)), last_digit_per_hour(value, year_hours(info)))


class StatedReliability(Table):
    value: float = Field(gt=0, le=1)
    """The chance of working."""
    at_hours: PositiveHours = Field(alias="at")
    """The time at which it holds."""


class OneShotTable(Table):
    success: Fraction
    """The chance that one copy's trial succeeds."""
    phase: str | None = None
    """The phase at whose start it is tried. Default: at time 0."""

    @property
    def failure(self) -> float:
        """From the decimal digits as written, which 1 - success would lose."""
        return float(1 - Decimal(repr(self.success)))


class BlockTable(BlockBomKeys, BasisKeys):
    bom: str | None = None
    """The block's BOM file, if it is not named after the block."""
    rate_per_hour: RatePerHour | None = Field(default=None, alias="rate")
    """The block's failure rate, in place of a BOM."""
    mtbf_hours: PositiveHours | None = Field(default=None, alias="mtbf")
    """A data sheet's mean time between failures, whose inverse is the rate."""
    reliability: StatedReliability | None = None
    """A reliability at a time, from which a constant rate follows."""
    title: str | None = None
    """The block's name in the report."""
    source: str | None = None
    """Where a given rate or reliability comes from."""
    note: str | None = None
    """A remark, printed with the block in the report."""
    stated_rate: Annotated[StatedRate, PlainValidator(_stated), RATE_SCHEMA] | None = None
    """A published total. It is compared with the roll-up and never used in its place."""
    duty: Fraction = 1.0
    """The share of its ON time for which the block operates."""
    off_ratio: Fraction | None = None
    """The rate while OFF, as a share of the rate. Default: the mission's."""
    mass_kg: Amount | None = Field(default=None, alias="mass")
    """In kilograms."""
    power_w: Amount | None = Field(default=None, alias="power")
    """In watts, while ON."""
    cost: Amount | None = None
    """In any one currency."""
    error_factor: float | None = Field(default=None, ge=1, le=1000)
    """The 95th percentile of the rate over its median, for a lognormal uncertainty."""
    wear_out: WearOutTable | None = None
    """An ageing hazard on calendar time, added to the constant rate."""
    one_shot: OneShotTable | None = None
    """One trial for each copy, such as a release. The block then needs no rate."""
    mttr_hours: PositiveHours | None = Field(default=None, alias="mttr")
    """The mean time to repair a failed copy."""


@dataclass(frozen=True)
class Block:
    """Exactly one of `bom` (a path from the study's folder) and `given_per_hour` is set.

    `trial_failure` is the chance that its one-shot fails, if it has one. With `by_calendar`, its rate is per calendar
    hour and holds the OFF time already, as one by FIDES does.
    """

    name: str
    keys: BlockTable
    bom: str | None
    given_per_hour: float | None
    off_ratio: float
    trial_failure: float | None = None
    by_calendar: bool = False

    def under(self, basis: Basis) -> "Block":
        by_calendar = bool(self.bom) and basis.rated_by == "fides"
        return self if by_calendar == self.by_calendar else replace(self, by_calendar=by_calendar)

    @property
    def duty(self) -> float:
        return 1.0 if self.by_calendar else self.keys.duty

    @property
    def label(self) -> str:
        return self.keys.title or self.name

    @property
    def has_own_basis(self) -> bool:
        return bool(self.keys.basis_changes())

    @property
    def wear_out(self) -> WearOut | None:
        return self.keys.wear_out.as_law() if self.keys.wear_out else None

    def law(self, rate_per_hour: float, age_hours: float = 0.0) -> FailureLaw:
        """How one copy fails at that rate, given the block's duty, OFF ratio, wear-out and one-shot.

        It knows no phases: `BlockResult.law_at` does.
        """
        off_per_hour = self.off_ratio * rate_per_hour
        on_per_hour = self.duty * rate_per_hour + (1 - self.duty) * off_per_hour
        shot = None if self.trial_failure is None else OneShot(self.trial_failure)
        return FailureLaw(on_per_hour, off_per_hour, self.wear_out, one_shot=shot).from_age(age_hours)


def read_blocks(
    tables: Mapping[str, BlockTable],
    mission: Mission,
    source: Source,
    folder: Path,
    named_files: list[str],
    not_boms: list[str],
) -> dict[str, Block]:
    """The study's blocks in its order, then the other BOM files. `named_files` never become blocks."""
    own_boms = [table.bom for table in tables.values() if table.bom]
    found, findings = find_boms(folder, [*named_files, *own_boms], not_boms)
    source.findings.extend(findings)
    blocks = {}
    for name, table in {**tables, **{name: BlockTable() for name in found if name not in tables}}.items():
        path = ("blocks", name)
        given = 1 / table.mtbf_hours if table.mtbf_hours else table.rate_per_hour
        if table.reliability:
            given = abs(math.log(table.reliability.value)) / table.reliability.at_hours
        origins = [f"'{key}'" for key, value in _origins(table).items() if value is not None]
        origins += [f"the file {quoted(found[name])}"] if name in found else []
        if not is_name(name):
            hint: str | None = f"Use letters, digits and underscores: '{block_name(name)}'."
            source.error(path, "bad-name", f"{quoted(name)} cannot be written in a structure", hint)
        elif len(origins) > 1:
            message = f"block '{name}' takes its rate from both {origins[0]} and {origins[1]}"
            source.error(path, "conflicting-rate", message, "Keep one. A published total goes in 'stated_rate'.")
        elif origins or table.one_shot:
            off_ratio = mission.off_ratio if table.off_ratio is None else table.off_ratio
            bom, failure = table.bom or found.get(name), table.one_shot.failure if table.one_shot else None
            blocks[name] = Block(name, table, bom, given if origins else 0.0, off_ratio, failure).under(mission.basis)
            for key in () if origins or not source.is_sound(path) else _ON_A_RATE:
                if key in table.model_fields_set:
                    message = f"'{key}' changes nothing: it acts on a rate, and the one-shot '{name}' has none"
                    source.warning((*path, key), "unused-key", message, "Its 'success' holds as stated, ON or OFF.")
        elif source.is_sound(path):
            hint = suggestion(name, found, "Give it 'bom', 'rate', 'mtbf', 'reliability' or 'one_shot'.")
            source.error(path, "missing-rate", f"block '{name}' has no rate, and no BOM file has its name", hint)
    return blocks


def _origins(table: BlockTable) -> dict[str, object]:
    return {
        "bom": table.bom or None,
        "rate": table.rate_per_hour,
        "mtbf": table.mtbf_hours,
        "reliability": table.reliability,
    }
