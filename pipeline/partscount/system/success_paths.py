"""The minimal success paths of logic that is not series-parallel, under the names that the user wrote."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from partscount.model.laws import FailureLaw
from partscount.model.structure import Configuration
from partscount.system.logic import Element, Gate, Node, Ref, Shared, refs_in
from partscount.system.lowering import lower_with_names
from partscount.system.modules import describe
from partscount.system.shared.paths import PathAlgebra, TooManyPathsError, bits_of
from partscount.system.shared.wiring import Wiring

MOST_PATHS = 256


@dataclass(frozen=True)
class SuccessPaths:
    """The module works while everything on one of its paths does. `paths` is empty if there are too many to list."""

    module: str
    paths: tuple[tuple[str, ...], ...]


def success_paths(configuration: Configuration, laws: Mapping[str, FailureLaw]) -> list[SuccessPaths]:
    """For each module in which a unit serves several paths. Another configuration in it stands as one name."""
    found, seen, pending = [], set(), [lower_with_names(configuration, laws)]
    while pending:
        if (node := pending.pop()) in seen:
            continue
        seen.add(node)
        if isinstance(node, Gate):
            pending.extend(member for member, _ in reversed(node.members))
        elif isinstance(node, Shared):
            wiring = Wiring(node)
            pending.extend(wiring.parts.values())
            places = sum(map(Counter, map(refs_in, node.units.values())), Counter(refs_in(node.root)))
            if max(places.values()) > 1:
                found.append(SuccessPaths(describe(node), _paths(node, wiring)))
    return found


def _paths(shared: Shared, wiring: Wiring) -> tuple[tuple[str, ...], ...]:
    names = {variable: _name(part) for variable, part in wiring.parts.items()}
    names |= {wire: unit for unit, wire in wiring.unit_wires.items() if not refs_in(shared.units[unit])}
    try:
        [paths] = wiring.circuit.values(PathAlgebra(MOST_PATHS), [wiring.success])
    except TooManyPathsError:
        return ()
    return tuple(tuple(names[variable] for variable in bits_of(path) if variable in names) for path in paths)


def _name(part: Node) -> str:
    if isinstance(part, Shared) and isinstance(part.root, Ref):
        return part.root.name
    if isinstance(part, Element):
        return ", ".join(term.block + (f" × {term.weight:g}" if term.weight != 1 else "") for term in part.terms)
    return f"({describe(part)})"
