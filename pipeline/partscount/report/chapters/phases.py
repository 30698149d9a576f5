"""The time line of a mission with phases."""

import math

from markupsafe import Markup

from partscount.figures import duration, significant
from partscount.model.structure import to_text
from partscount.report.time_line import Span, time_line
from partscount.results.core import CoreResults
from partscount.study.phases import Phase

_MOST_NEEDS = 3


def phase_drawings(core: CoreResults) -> list[Markup]:
    """Empty if the study has no phases."""
    year = core.study.mission.hours_per_year

    def at(hours: float) -> str:
        return "" if math.isinf(hours) else duration(hours, year, 3) if hours else "0"

    spans = [
        Span(f"{number} {one.name}", at(one.start_hours), at(one.end_hours), _facts(core, one))
        for number, one in enumerate(core.study.phases, start=1)
    ]
    return time_line(spans) if spans else []


def _facts(core: CoreResults, phase: Phase) -> list[str]:
    study, keys = core.study, phase.keys
    basis = study.on_basis(**keys.basis_changes()).mission.basis
    facts = [
        f"Lasts {duration(keys.duration_hours, study.mission.hours_per_year, 5)}" if keys.duration_hours else "Goes on"
    ]
    if core.library and basis.uses("environment"):
        facts.append(f"Environment {basis.environment}")
    if core.library and basis.uses("temperature_c"):
        facts.append(f"At {significant(basis.ambient_c)} °C")
    if keys.rate_factor != 1:
        facts.append(f"Given rates × {significant(keys.rate_factor)}")
    shots = {name: shot.phase for name, result in core.blocks.items() if (shot := result.law.one_shot)}
    tried = [name for name, index in shots.items() if study.phases[index] is phase]
    for title, names in (("OFF", keys.off), ("Tried at its start", tried)):
        facts += [f"{title}: {', '.join(study.blocks[name].label for name in names)}"] if names else []
    staged = [one for one in study.configurations.values() if one.needs]
    for one in staged[:_MOST_NEEDS]:
        need = to_text(one.needs[phase.name]) if phase.name in one.needs else "its structure"
        facts.append(f"{one.label} needs {need}" if study.configurations.keys() - {one.name} else f"Needs {need}")
    return facts
