"""Imported trees as configurations. Gates and events become units, and an event that is no block becomes one."""

import math
from collections.abc import Mapping
from typing import Any

from partscount.analyses.fault_trees.mef.definitions import Definition, Definitions
from partscount.analyses.fault_trees.mef.logic import Logic, unused, unused_events_warning
from partscount.analyses.fault_trees.mef.markup import read_markup
from partscount.analyses.fault_trees.mef.values import Value, Values
from partscount.findings import Finding, InputError, has_errors, quoted, suggestion, warning
from partscount.model.inventory import units_in_use
from partscount.model.structure import BlockCopy, Configuration, Structure, UnitRef
from partscount.study.blocks import Block, BlockTable
from partscount.study.configurations import written_names
from partscount.study.context import Context, Supply


def supply_trees(tables: Mapping[str, Any], context: Context) -> Supply:
    importer = _Importer(context)
    configurations = {name: importer.configuration(name, table) for name, table in tables.items()}
    return Supply(configurations, importer.blocks)


def _spelling(name: str) -> str:
    """What the block `power_board`, its file `Power-Board.csv` and an event `PowerBoard` have in common."""
    return "".join(filter(str.isalnum, name.casefold()))


class _Importer:
    def __init__(self, context: Context) -> None:
        self.blocks: dict[str, Block] = {}
        self._context, self._source = context, context.source
        self._study_blocks = {*context.blocks, *written_names(context.source, "blocks")}
        self._blocks_by_spelling = {_spelling(name): name for name in sorted(self._study_blocks)}
        self._taken = {*self._study_blocks, *written_names(context.source, "configurations")}
        self._values: dict[str, Value] = {}

    def configuration(self, name: str, table: Any) -> Configuration | None:
        findings: list[Finding] = []
        try:
            configuration = self._read(name, table, findings)
        except InputError as fault:
            configuration = None
            findings += fault.findings
        self._source.include(("configurations", name, "fault_tree"), findings)
        return None if has_errors(findings) else configuration

    def _read(self, name: str, table: Any, findings: list[Finding]) -> Configuration | None:
        roots = [read_markup(self._context.folder, file) for file in dict.fromkeys(table.fault_tree)]
        definitions = Definitions(roots, findings)
        if any(finding.code == "unsupported-element" for finding in findings):
            # What it would have defined is missing, so reading on would add false findings.
            return None
        if not definitions.gates:
            raise InputError(
                roots[0].fault("bad-fault-tree", "no gate is defined", "Name the file that has the gates.")
            )
        tops, spare_events = unused(definitions)
        if (top := self._top(name, table.top_event, definitions, tops)) is None:
            return None
        logic = Logic(definitions, self._study_blocks, findings)
        logic.read(top)
        for gate in definitions.gates if table.top_event is None else ():
            # What the only top event does not reach hangs from a loop, which may hide the one that was meant.
            if gate.name not in logic.gates:
                logic.read(gate)
        if spare_events and not has_errors(findings):
            findings.append(unused_events_warning(spare_events))
        units: dict[str, Structure] = {event: BlockCopy(event) for event in logic.events}
        units |= {gate: value for gate, value in logic.gates.items() if not isinstance(value, bool)}
        if top.name in units and not has_errors(findings):
            # A house event may have cut some off.
            in_use = set(units_in_use(Configuration(name, UnitRef(top.name), units)))
            units = {unit: value for unit, value in units.items() if unit in in_use}
        elif not has_errors(findings):
            message = f"house events make {quoted(top.name)} {'certain' if logic.gates[top.name] else 'impossible'}"
            raise InputError(top.tag.fault("bad-fault-tree", message, "Set them for the case that you mean."))
        values = Values(definitions, self._context.mission.hours_per_year)
        for event, definition in logic.events.items():
            if definition and event in units:
                logic.labels[event] = definition.tag.label
                try:
                    units[event] = BlockCopy(self._block(name, definition, values, findings))
                except InputError as fault:
                    findings += fault.findings
        return Configuration(name, UnitRef(top.name), units, file=top.tag.file, unit_titles=logic.labels)

    def _top(
        self, name: str, wanted: str | None, definitions: Definitions, tops: list[Definition]
    ) -> Definition | None:
        if wanted is not None:
            if (found := definitions.find(wanted, "")) and found.kind == "gate":
                return found
            hint = suggestion(wanted, (gate.name for gate in definitions.gates), "Name one of its gates.")
            message = f"{quoted(wanted)} is not a gate of the fault tree"
            self._source.error(("configurations", name, "top_event"), "unknown-name", message, hint)
            return None
        if tops[1:]:
            message = f"the fault tree has {len(tops):,} top events: {', '.join(quoted(top.name) for top in tops[:12])}"
            self._source.error(
                ("configurations", name, "fault_tree"), "missing-key", message, "Name one in 'top_event'."
            )
            return None
        # Without any, the gates form a loop, which reading reports.
        return (tops or definitions.gates)[0]

    def _block(self, owner: str, event: Definition, values: Values, findings: list[Finding]) -> str:
        """The name of the event's block. The configuration's goes in front where its own means something else."""
        tag, mission = event.tag, self._context.mission
        if tag.name in self._study_blocks:
            return tag.name
        value, name = values.of(event), event.name
        if meant := self._blocks_by_spelling.get(_spelling(tag.name)):
            message = f"{quoted(tag.name)} is not the block '{meant}', so it keeps the value in this file"
            hint = f"Name it '{meant}' to take that block's rate. If it is another thing, give it another name."
            findings.append(warning("not-the-block", tag.file, tag.line, message, hint))
        if value.hours is not None and not math.isclose(value.hours, mission.time_hours):
            message = f"{quoted(name)} takes its rate over {value.hours:g} h, and here it runs for the whole mission"
            hint = "If it is exposed for that time only, write its probability. Otherwise write <system-mission-time/>."
            findings.append(warning("fixed-time", tag.file, tag.line, message, hint))
        while name in self._taken or self._values.setdefault(name, value) != value:
            name = f"{owner}.{name}"
        keys = BlockTable(title=tag.label or None, source=tag.file)
        self.blocks.setdefault(
            name, Block(name, keys, None, value.per_hour or 0.0, mission.off_ratio, value.probability)
        )
        return name
