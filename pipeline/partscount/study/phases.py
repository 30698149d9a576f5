"""`[[phases]]`: the mission's time line, and the names by which blocks and configurations refer to it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pydantic import Field

from partscount.figures import duration
from partscount.findings import quoted, suggestion
from partscount.model.inventory import units_in_use
from partscount.model.structure import BlockCopy, Configuration, UnitRef, series, walk
from partscount.study.basis_keys import SettingKeys
from partscount.study.context import Context
from partscount.study.fields import Keys, PositiveHours, Texts
from partscount.study.source import KeyPath, Source

MAX_PHASES = 100
_MOST_FACTOR = 1e9
# Of the time before a phase. Rounding would take most of the digits of a shorter one.
_LEAST_SHARE = 1e-12


class PhaseTable(SettingKeys):
    name: str = Field(min_length=1)
    """What `needs` and `one_shot` call it."""
    duration_hours: PositiveHours | None = Field(default=None, alias="duration")
    """The last phase may have none, and then lasts for ever."""
    rate_factor: float = Field(default=1.0, ge=0, le=_MOST_FACTOR)
    """Multiplies the rates, ON and OFF, of the blocks whose rate is given. BOMs follow `environment`."""
    off: Texts = []
    """The blocks that wait OFF throughout."""


class PhaseKeys(Keys):
    phases: list[PhaseTable] = Field(default=[], max_length=MAX_PHASES)
    """The parts of the mission, in order, each with its own stresses."""


@dataclass(frozen=True)
class Phase:
    """`end_hours` is infinite if it lasts for ever."""

    keys: PhaseTable
    start_hours: float
    end_hours: float

    @property
    def name(self) -> str:
        return self.keys.name

    @property
    def settings(self) -> str:
        """All that a result can depend on, as text to compare."""
        duration = f"{self.keys.duration_hours:.10g} h" if self.keys.duration_hours else "none"
        settings = {"duration": duration, "rate_factor": f"{self.keys.rate_factor:.10g}"}
        settings |= self.keys.basis_changes() | {"off": " ".join(sorted(self.keys.off)) or "none"}
        return ", ".join(f"{key} {value}" for key, value in settings.items())


def read_phases(keys: PhaseKeys, context: Context) -> tuple[Phase, ...]:
    source = context.source
    # Positions in the list are only right if no faulty entry was removed from it.
    if len(keys.phases) != len(written := written_phases(source)):
        return ()
    for index, table in enumerate(keys.phases):
        _check_table(table, ("phases", index), keys.phases[:index], index == len(written) - 1, context)
    _check_names([table.name for table in keys.phases], context)
    stated_hours = [*context.mission.times_hours, context.mission.time_hours]
    phases: list[Phase] = []
    for table in keys.phases:
        start = phases[-1].end_hours if phases else 0.0
        end = start + (table.duration_hours or math.inf)
        # A time that is meant to be on a boundary must not pass it by a rounding error.
        end = max([end, *(hours for hours in stated_hours if math.isclose(hours, end, rel_tol=1e-13))])
        phases.append(Phase(table, start, end))
    if phases and source.is_sound():
        _warn_of_late_times(phases[-1], context)
        for configuration in context.configurations.values():
            _warn_of_idle_hardware(configuration, len(phases), source)
    return tuple(phases)


def written_phases(source: Source) -> list[object]:
    written = source.values.get("phases", [])
    return written if isinstance(written, list) else [written]


def _check_table(
    table: PhaseTable, path: KeyPath, earlier: Sequence[PhaseTable], is_last: bool, context: Context
) -> None:
    source, name = context.source, quoted(table.name)
    if any(table.name == other.name for other in earlier):
        source.error((*path, "name"), "duplicate-name", f"two phases are named {name}", "Rename one.")
    if table.duration_hours is None and not is_last and source.is_sound(path):
        source.error(path, "missing-key", f"the phase {name} has no 'duration'", "Only the last phase may have none.")
    if table.duration_hours and table.duration_hours < _LEAST_SHARE * sum(one.duration_hours or 0 for one in earlier):
        message = f"the phase {name} is so short that its end cannot be told from its start, so late in the mission"
        source.error((*path, "duration"), "bad-value", message, "For a single event, give a block a 'one_shot'.")
    for block in table.off:
        context.block(block, (*path, "off"), use=False)
    if 0 < table.rate_factor < 1 / _MOST_FACTOR:
        message = f"the 'rate_factor' of the phase {name} is below {1 / _MOST_FACTOR:g}"
        source.error((*path, "rate_factor"), "bad-value", message, "Write 0 if nothing can fail in it.")
    context.phase_bases[path] = changes = table.basis_changes()
    blocks = context.blocks.values()
    if table.rate_factor != 1 and not any(block.given_per_hour for block in blocks):
        message = f"'rate_factor' changes nothing in the phase {name}: no block has its rate given"
        source.warning((*path, "rate_factor"), "unused-key", message, "A BOM is rated in the phase's 'environment'.")
    for key in () if any(block.bom for block in blocks) else (field.removesuffix("_c") for field in changes):
        message = f"'{key}' changes nothing in the phase {name}: no block has a BOM"
        source.warning((*path, key), "unused-key", message, "A given rate follows the phase's 'rate_factor'.")


def _check_names(known: Sequence[str], context: Context) -> None:
    named: list[tuple[KeyPath, str]] = [
        (("configurations", name, "needs", phase), phase)
        for name, configuration in context.configurations.items()
        for phase in configuration.needs
    ]
    for name, block in context.blocks.items():
        if block.keys.one_shot and block.keys.one_shot.phase is not None:
            named.append((("blocks", name, "one_shot", "phase"), block.keys.one_shot.phase))
    listed = f"The phases are: {', '.join(known)}." if known else "The study has no [[phases]]."
    for path, phase in named:
        if phase not in known:
            hint = suggestion(phase, known, listed)
            context.source.error(path, "unknown-name", f"{quoted(phase)} is not a phase", hint)


def _warn_of_late_times(last: Phase, context: Context) -> None:
    mission = context.mission
    if mission.last_hours > last.end_hours:
        end, asked = (duration(hours, mission.hours_per_year, 6) for hours in (last.end_hours, mission.last_hours))
        message = f"the phases end at {end}, and results up to {asked} take {quoted(last.name)} as going on"
        hint = "Give [mission] 'times' within the phases, or remove the last phase's 'duration'."
        context.source.warning(("phases",), "past-last-phase", message, hint)


def _warn_of_idle_hardware(configuration: Configuration, phases: int, source: Source) -> None:
    """Where every phase has its own needs, the structure's logic never applies."""
    if len(configuration.needs) < phases:
        return
    needed = units_in_use(replace(configuration, structure=series()))
    names, pending = set(), [configuration.structure]
    while pending:
        for part in walk(pending.pop()):
            if isinstance(part, BlockCopy | Configuration):
                names.add(part.name)
            elif isinstance(part, UnitRef) and part.name not in needed:
                needed.append(part.name)
                pending.append(configuration.units[part.name])
    if names:
        listed = ", ".join(sorted(names))
        message = f"every phase has its own needs in '{configuration.name}', and none of them reaches its {listed}"
        hint = "Needs replace the structure's logic. Make each a unit, and name it in the phases that need it."
        source.warning(("configurations", configuration.name, "needs"), "never-needed", message, hint)
