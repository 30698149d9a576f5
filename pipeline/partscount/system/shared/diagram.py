"""Reduced, ordered binary decision diagrams of monotone functions."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from partscount.progress import report_progress
from partscount.system.errors import TooLargeError
from partscount.system.shared.circuit import Circuit

MAX_OPERATIONS = 1_000_000


class _OverBudgetError(Exception):
    pass


class Diagram:
    """A function is a node's number. Equal functions have the same number."""

    never, always = 0, 1

    def __init__(self, order: Sequence[int], budget: float) -> None:
        self.order, self.budget = order, budget
        self._ranks = {variable: rank for rank, variable in enumerate(order)}
        # Each node is the rank of its variable, then the function if that has failed and if it works.
        self.nodes = [(len(order), 0, 0), (len(order), 1, 1)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._combined: dict[tuple[int, int, int], int] = {}
        self._restricted: dict[tuple[int, int], int] = {}
        self._supports = {0: 0, 1: 0}

    def variable(self, number: int) -> int:
        return self._node(self._ranks[number], self.never, self.always)

    def both(self, first: int, second: int) -> int:
        return self._combine(self.never, first, second)

    def either(self, first: int, second: int) -> int:
        return self._combine(self.always, first, second)

    def in_order(self, values: list[int]) -> list[int]:
        return sorted(values, key=lambda function: -self.nodes[function][0])

    @property
    def operations(self) -> int:
        return len(self._combined) + len(self._restricted)

    def without(self, function: int, variable: int) -> int:
        """The function once that variable has failed."""
        rank, low, high = self.nodes[function]
        if rank >= self._ranks[variable]:
            return low if rank == self._ranks[variable] else function
        if (function, variable) not in self._restricted:
            self._restricted[function, variable] = self._node(
                rank, self.without(low, variable), self.without(high, variable)
            )
        return self._restricted[function, variable]

    def support(self, function: int) -> int:
        """The variables that it depends on, as bits."""
        if function not in self._supports:
            rank, low, high = self.nodes[function]
            self._supports[function] = 1 << self.order[rank] | self.support(low) | self.support(high)
        return self._supports[function]

    def _combine(self, decisive: int, first: int, second: int) -> int:
        if first > second:
            first, second = second, first
        if first <= 1 or first == second:
            return decisive if first == decisive else second
        key = decisive, first, second
        if (found := self._combined.get(key)) is None:
            if len(self._combined) > self.budget:
                raise _OverBudgetError
            (rank, low, high), (other_rank, other_low, other_high) = self.nodes[first], self.nodes[second]
            if rank < other_rank:
                other_low = other_high = second
            elif other_rank < rank:
                rank, low, high = other_rank, first, first
            found = self._node(rank, self._combine(decisive, low, other_low), self._combine(decisive, high, other_high))
            self._combined[key] = found
        return found

    def _node(self, rank: int, low: int, high: int) -> int:
        if low == high:
            return low
        number = self._numbers.setdefault((rank, low, high), len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append((rank, low, high))
        return number


@contextmanager
def room_to_recurse(depth: int) -> Iterator[None]:
    """A diagram recurses once for each variable. Since Python 3.11 that takes heap, not the C stack."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + depth)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def build_diagram(circuit: Circuit, outputs: Sequence[int], declared: Sequence[int] = ()) -> tuple[Diagram, list[int]]:
    """The order of variables decides the size, so several are tried, each a little before any is tried for long."""
    for budget in (MAX_OPERATIONS / 50, MAX_OPERATIONS / 5, MAX_OPERATIONS):
        tried = []
        for order in _orders(circuit, outputs, declared):
            if order not in tried:
                tried.append(order)
                report_progress("Building a decision diagram", budget)
                diagram = Diagram(order, budget)
                try:
                    with room_to_recurse(len(order)):
                        return diagram, circuit.values(diagram, outputs)
                except _OverBudgetError:
                    continue
    hint = "Declare units that work together next to each other, or share fewer units between its parts."
    raise TooLargeError(f"its decision diagram takes more than {MAX_OPERATIONS:,} operations to build", hint)


def _orders(circuit: Circuit, outputs: Sequence[int], declared: Sequence[int]) -> Iterator[list[int]]:
    yield circuit.variables_from(outputs)
    # Long series last: the short paths say which variables belong together.
    lengths = [len(gate[1]) if gate and gate[0] == len(gate[1]) else 0 for gate in circuit.gates]
    yield circuit.variables_from(outputs, lambda wires: sorted(wires, key=lengths.__getitem__))
    yield circuit.variables_from([*(wire for wire in declared if circuit.gates[wire] is None), *outputs])
    # Where units are built on earlier ones, as a ladder's rungs are, each brings its own parts along.
    yield circuit.variables_from([*declared, *outputs])
