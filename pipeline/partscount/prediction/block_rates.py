"""The rate of every block of a study, from its BOM or as given."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from partscount.figures import significant
from partscount.findings import Finding, InputError, has_errors, warning
from partscount.quantities import FIT
from partscount.study.blocks import Block
from partscount.study.load import Study

if TYPE_CHECKING:
    from partscount.library.parts import Library
    from partscount.prediction.rated_bom import RatedBom


@dataclass(frozen=True)
class BlockRate:
    per_hour: float
    bom: "RatedBom | None" = None


@dataclass(frozen=True)
class BlockRates:
    """`library` is None if no block has a BOM. A block whose BOM has errors is not in `by_block`."""

    by_block: Mapping[str, BlockRate]
    library: "Library | None"
    findings: tuple[Finding, ...]


def rate_blocks(study: Study) -> BlockRates:
    rates = {}
    findings: list[Finding] = []
    try:
        library = study_library(study) if any(block.bom for block in study.blocks.values()) else None
    except InputError as fault:
        return BlockRates({}, None, fault.findings)
    for name, block in study.blocks.items():
        if library and block.bom:
            try:
                bom = rate_block_bom(study, block, library)
            except InputError as fault:
                findings.extend(fault.findings)
                continue
            findings.extend(bom.findings)
            if has_errors(bom.findings):
                continue
            rates[name] = BlockRate(bom.rate_fit * FIT, bom)
        else:
            assert block.given_per_hour is not None
            rates[name] = BlockRate(block.given_per_hour)
        if not agrees_with_stated(block, rates[name].per_hour):
            findings.append(_mismatch(study, block, rates[name].per_hour))
    return BlockRates(rates, library, tuple(findings))


def study_library(study: Study) -> "Library":
    # polars and pandera take longer to import than most studies take to solve, so only BOMs pay for them.
    from partscount.library.load import load_library

    return load_library(study.mission.basis, study.folder, study.keys.library)


def rate_block_bom(study: Study, block: Block, library: "Library") -> "RatedBom":
    from partscount.prediction.roll_up import rate_bom

    assert block.bom is not None
    return rate_bom(study.folder, block.bom, library, study.mission.hours_per_year, block.keys.encoding)


def agrees_with_stated(block: Block, rate_per_hour: float) -> bool:
    """Whether the rate is within one step of the stated rate's last digit, if the block states one."""
    stated = block.keys.stated_rate
    return stated is None or abs(rate_per_hour - stated.per_hour) <= stated.last_digit_per_hour * (1 + 1e-9)


def _mismatch(study: Study, block: Block, rate_per_hour: float) -> Finding:
    stated = block.keys.stated_rate
    assert stated is not None
    message = (
        f"block '{block.name}' comes to {significant(rate_per_hour / FIT, 7)} FIT, "
        f"but its stated rate is {significant(stated.per_hour / FIT, 7)} FIT"
    )
    hint = "Results use the first figure. Look for a missing or mistyped line, or correct 'stated_rate'."
    line = study.source.line(("blocks", block.name, "stated_rate"))
    return warning("stated-rate-mismatch", study.source.file, line, message, hint)
