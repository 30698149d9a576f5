"""The workbook's sheets on phases."""

from partscount.analysis import Worksheet
from partscount.quantities import FIT
from partscount.results.core import CoreResults
from partscount.results.phase_losses import phase_losses

_NOTES = (
    "These are values, not formulas. The sheets of blocks and lines are on the mission's basis, without phases.",
    "",
)
_RATE_WIDTHS = {"Block": 22, "Phase": 18, "From (h)": 12, "Rate (FIT)": 14, "Held OFF": 10}
_LOSS_WIDTHS = {
    "Configuration": 22,
    "Phase": 18,
    "Until (h)": 12,
    "Lost in it": 22,
    "At its start": 22,
    "Main cause": 22,
}


def phase_worksheets(core: CoreResults) -> list[Worksheet]:
    """Empty if the study has no phases."""
    study = core.study
    rates = (
        (name, phase.name, phase.start_hours, rate.per_hour / FIT, "yes" if name in phase.keys.off else "no")
        for name, result in core.blocks.items()
        for phase, rate in zip(study.phases, result.phase_rates, strict=True)
    )
    losses = (
        (name, one.phase.name, one.until_hours, one.loss, one.at_start, next(iter(one.causes), None))
        for name, result in core.configurations.items()
        for one in phase_losses(study, result)
    )
    tables = [
        Worksheet("Rates by phase", _RATE_WIDTHS, rates, _NOTES),
        Worksheet("Losses by phase", _LOSS_WIDTHS, losses),
    ]
    return tables if study.phases else []
