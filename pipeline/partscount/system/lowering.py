"""Turns a configuration into the engine's logic."""

from collections import Counter
from collections.abc import Mapping

from partscount.findings import BadValueError, quoted
from partscount.model.inventory import units_in_use
from partscount.model.laws import FailureLaw
from partscount.model.structure import BlockCopy, Configuration, CrossStrap, Group, Structure, UnitRef, to_text, walk
from partscount.system.independence import split_into_modules
from partscount.system.logic import Builder, Element, Node, Term


def lower(configuration: Configuration, laws: Mapping[str, FailureLaw]) -> Node:
    return _Lowering(laws, keep_names=False).configuration(configuration)


def lower_with_names(configuration: Configuration, laws: Mapping[str, FailureLaw]) -> Node:
    """To show, not to solve: every unit keeps its name, and an inner configuration stands as a block of its name."""
    return _Lowering(laws, keep_names=True).configuration(configuration)


class _Lowering:
    def __init__(self, laws: Mapping[str, FailureLaw], keep_names: bool) -> None:
        self._laws, self._keep_names = laws, keep_names
        self._build = Builder()
        self._done: dict[Configuration, Node] = {}

    def configuration(self, configuration: Configuration) -> Node:
        if configuration not in self._done:
            reached = set(units_in_use(configuration))
            in_use = [name for name in configuration.units if name in reached]
            places = _unit_counts(configuration.structure, *(configuration.units[name] for name in in_use))
            in_conditions = _unit_counts(*configuration.off_when.values())
            # A unit that is written once and has no part in any condition is just its value.
            plain = {
                name: configuration.units[name]
                for name in in_use
                if places[name] == 1 and not (in_conditions[name] or name in configuration.off_when or self._keep_names)
            }
            self._done[configuration] = split_into_modules(
                self._build,
                self._node(configuration.structure, plain),
                {name: self._node(configuration.units[name], plain) for name in in_use if name not in plain},
                {name: self._node(condition, plain) for name, condition in configuration.off_when.items()},
            )
        return self._done[configuration]

    def _node(self, structure: Structure, plain: Mapping[str, Structure]) -> Node:
        if isinstance(structure, BlockCopy) or (self._keep_names and isinstance(structure, Configuration)):
            return self._build.element([Term(structure.name, 1)])
        if isinstance(structure, UnitRef):
            return (
                self._node(plain[structure.name], plain) if structure.name in plain else self._build.ref(structure.name)
            )
        if isinstance(structure, Configuration):
            return self.configuration(structure)
        group = structure.as_group() if isinstance(structure, CrossStrap) else structure
        members = [(self._node(member, plain), group.copies - group.failed) for member in group.members]
        switch_success = group.switch_success if group.kind == "standby" else None
        if switch_success == 1 and all(self._is_hot(member) for member, _ in members):
            switch_success = None
        if not group.beta or self._keep_names:
            return self._build.gate(group.k, members, switch_success)
        terms = self._common_member(group, [member for member, _ in members]).terms
        own = self._build.element(term._replace(weight=term.weight * (1 - group.beta)) for term in terms)
        shock = self._build.element(Term(term.block, term.weight * group.beta, shock=True) for term in terms)
        independent = self._build.gate(group.k, [(own, group.size - group.failed)], switch_success)
        return self._build.series([(shock, 1), (independent, 1)])

    def _is_hot(self, member: Node) -> bool:
        """Whether waiting makes no difference to it, so that a standby group of such members needs no chain."""
        if self._keep_names or not isinstance(member, Element):
            return False
        return all(law.on_per_hour == law.off_per_hour for term in member.terms for law in [self._laws[term.block]])

    def _common_member(self, group: Group, members: list[Node]) -> Element:
        first = members[0]
        alike = isinstance(first, Element) and all(member is first for member in members)
        if alike and isinstance(first, Element) and not any(self._laws[term.block].wear_out for term in first.terms):
            return first
        message = f"'beta' needs alike members with a constant rate, and {quoted(to_text(group))} has others"
        hint = "Each member must be the same series of blocks, with no redundancy, wear-out or shared unit."
        raise BadValueError("bad-structure", message, hint)


def _unit_counts(*structures: Structure) -> Counter[str]:
    return Counter(part.name for structure in structures for part in walk(structure) if isinstance(part, UnitRef))
