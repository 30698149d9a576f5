"""A configuration whose copies are repaired, through the same independent modules as one without repair.

Copies fail and are repaired whatever the rest does, so the logic that combines modules' reliabilities combines their
availabilities too. The first outage splits only across a series: a redundant member may fail and come back many times.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from partscount.analyses.repair.maths.assembly import Assembly, NotSolvedError, split_copies
from partscount.analyses.repair.maths.chains import Availability, FirstOutage, LongRun
from partscount.findings import BadValueError
from partscount.model.inventory import block_copies
from partscount.model.laws import FailureLaw
from partscount.model.structure import Configuration
from partscount.system.ageing import Floats
from partscount.system.closed_forms import waited_hours
from partscount.system.logic import Builder, Element, Gate, Node, Shared, Term, nodes_in
from partscount.system.lowering import lower
from partscount.system.mean_life import mean_life_hours
from partscount.system.model import COMPLEX_STEP
from partscount.system.modules import CHAIN, CLOSED_FORM, Module, Planner, describe
from partscount.system.scenarios import Curve, Scenarios
from partscount.system.shared.wiring import Wiring

# By then, whatever is not repaired and can fail has.
_IN_THE_END_HOURS = 1e40
# A lower rate of outages has lost digits to underflow, and counts as none.
_LEAST_PER_HOUR = 1e-280


class _OneCopy:
    """Always ON: U(t) = λ (1 - exp(-(λ + μ) t)) / (λ + μ)."""

    states = 0

    def __init__(self, failure_per_hour: float, repair_per_hour: float) -> None:
        self._failure, self._both = failure_per_hour, np.array(failure_per_hour + repair_per_hour)
        up, down = repair_per_hour / float(self._both), failure_per_hour / float(self._both)
        self.long_run = LongRun(up, down, up * failure_per_hour, up * failure_per_hour)

    def curve(self, times_hours: Floats) -> Curve:
        up = self.long_run.availability + self.long_run.unavailability * np.exp(-self._both * times_hours)
        return Curve(up[None], self._failure * waited_hours(self._both, times_hours)[None])

    def repairs(self, times_hours: Floats) -> Floats:
        return self.long_run.repairs_per_hour * (times_hours - waited_hours(self._both, times_hours))


class _Tree(Planner):
    """What holds no repaired block is planned as ever."""

    def __init__(
        self, configuration: Configuration, laws: Mapping[str, FailureLaw], repairs_per_hour: Mapping[str, float]
    ) -> None:
        super().__init__(laws)
        self._repairs = repairs_per_hour
        logic = lower(configuration, laws, repaired=True)
        for term in _terms_in(logic):
            if term.shock and term.block in repairs_per_hour:
                raise NotSolvedError(f"repair after a common cause is not solved, and '{term.block}' has a 'beta'")
        self._top = self.plan(logic)

    @property
    def states(self) -> int:
        """The size of the largest chain; 0 if there is none."""
        return max(module.states for module in self.modules.values())

    def curve(self, times_hours: Floats) -> Curve:
        up, down = (np.clip(values[0], 0, 1) for values in self._walk(times_hours, {}))
        return Curve(np.where(down < 0.25, 1 - down, up), down)

    def _walk(self, times_hours: Floats, given: Mapping[Node, Curve]) -> Curve:
        scenarios, curves = Scenarios(self._laws, times_hours, {}), dict(given)
        for module in self.modules.values():
            if module.node not in curves:
                curves[module.node] = module.combine(scenarios, [curves[part.node] for part in module.parts])
        return curves[self._top.node]

    def _is_repaired(self, node: Node) -> bool:
        return any(term.block in self._repairs for term in _terms_in(node))

    @staticmethod
    def _leaf(node: Node, states: int, curve_at: Callable[[Floats], Curve]) -> Module:
        def combine(scenarios: Scenarios, _: object) -> Curve:
            with _in_module(node):
                return curve_at(scenarios.times_hours)

        return Module(node, CHAIN if states else CLOSED_FORM, (), combine, states)


class AvailabilityModel(_Tree):
    """`curve` gives the chances of being up and of being down."""

    def __init__(
        self, configuration: Configuration, laws: Mapping[str, FailureLaw], repairs_per_hour: Mapping[str, float]
    ) -> None:
        self._build = Builder()
        self._leaves: dict[Node, _OneCopy | Availability] = {}
        super().__init__(configuration, laws, repairs_per_hour)

    def long_run(self) -> LongRun:
        """Outages come at Σ ω(i) ∂U/∂U(i) over independent modules, and a complex step takes that derivative."""
        stepped = {
            node: Curve(np.array([[own.availability - step]]), np.array([[own.unavailability + step]]))
            for node, leaf in self._leaves.items()
            for own in [leaf.long_run]
            for step in [1j * COMPLEX_STEP * own.outages_per_hour]
        }
        up, down = (complex(values[0, 0]) for values in self._walk(np.array([_IN_THE_END_HOURS]), stepped))
        outages = (down.imag if down.real < 0.5 else -up.imag) / COMPLEX_STEP
        repairs = math.fsum(count * leaf.long_run.repairs_per_hour for leaf, count in self._copies())
        outages = outages if outages > _LEAST_PER_HOUR else 0
        return LongRun(min(up.real, 1), min(down.real, 1), outages, repairs, self._down_for_good())

    def _down_for_good(self) -> float:
        """The chance of being down in the end, even with every repair done."""
        mended = {
            node: Curve(np.full((1, 1), comes_back), np.full((1, 1), 1 - comes_back))
            for node, leaf in self._leaves.items()
            for comes_back in [float(leaf.long_run.availability > 0)]
        }
        return float(self._walk(np.array([_IN_THE_END_HOURS]), mended).unreliability[0, 0])

    def repairs(self, times_hours: Floats) -> Floats:
        """The expected number that are finished by each time."""
        return sum((count * leaf.repairs(times_hours) for leaf, count in self._copies()), np.zeros_like(times_hours))

    def _copies(self) -> list[tuple[_OneCopy | Availability, int]]:
        counts = Counter([self._top.node])
        # Inner modules come first, so in reverse a module's count is whole before it is passed on.
        for node, module in reversed(self.modules.items()):
            if node is module.node:
                each = [count for _, count in node.members] if isinstance(node, Gate) else [1] * len(module.parts)
                for part, count in zip(module.parts, each, strict=False):
                    counts[part.node] += count * counts[node]
        return [(leaf, counts[node]) for node, leaf in self._leaves.items()]

    def _choose(self, node: Node) -> Module:
        if not self._is_repaired(node):
            return super()._choose(node)
        if isinstance(node, Element):
            copies = split_copies(node, self._repairs)
            if (size := sum(count for _, count in copies)) > 1:
                return self.plan(Gate(size, tuple((self._build.element(terms), count) for terms, count in copies)))
            block = node.terms[0].block
            self._leaves[node] = _OneCopy(self._laws[block].rates_per_hour(on=True)[0], self._repairs[block])
        elif _is_all_on(node):
            return super()._choose(node)
        else:
            with _in_module(node):
                self._leaves[node] = Availability(node, Assembly(self._laws, self._repairs))
        return self._leaf(node, self._leaves[node].states, self._leaves[node].curve)


class FirstOutageModel(_Tree):
    """`curve` gives the chances that there has been no outage, and that there has been one."""

    def __init__(
        self, configuration: Configuration, laws: Mapping[str, FailureLaw], repairs_per_hour: Mapping[str, float]
    ) -> None:
        self._decays_per_hour: list[float | None] = []
        super().__init__(configuration, laws, repairs_per_hour)
        copies = block_copies(configuration)
        self._any_failure_per_hour = sum(count * laws[block].rates_per_hour(True)[0] for block, count in copies.items())

    def mttf_hours(self) -> float:
        """Infinite if it may work for ever. Time is scaled, since deep redundancy lasts past any usual limit."""
        decays = [decay for decay in self._decays_per_hour if decay is not None]
        is_all_settled = len(decays) == len(self._decays_per_hour)
        if (rate := sum(decays) if is_all_settled else self._any_failure_per_hour or 1.0) < _LEAST_PER_HOUR:
            return math.inf
        return mean_life_hours(lambda scaled: self.curve(scaled / rate), 1.0) / rate

    def _choose(self, node: Node) -> Module:
        if isinstance(node, Gate) and node.is_series:
            return super()._choose(node)
        if isinstance(node, Element) and all(self._laws[term.block].is_constant for term in node.terms):
            self._decays_per_hour.append(Scenarios(self._laws, np.empty(0), {}).rate_per_hour(node, on=True).item())
            return super()._choose(node)
        if isinstance(node, Element) or not self._is_repaired(node):
            self._decays_per_hour.append(None)
            return super()._choose(node)
        with _in_module(node):
            chain = FirstOutage(node, Assembly(self._laws, self._repairs))
        self._decays_per_hour.append(chain.decay_per_hour)
        return self._leaf(node, chain.states, chain.curve)


def _terms_in(node: Node) -> Iterator[Term]:
    return (term for part in nodes_in(node) if isinstance(part, Element) for term in part.terms)


def _is_all_on(node: Node) -> bool:
    if isinstance(node, Shared):
        return not (node.off_when or Wiring(node).has_spares)
    return isinstance(node, Gate) and not node.is_standby


@contextmanager
def _in_module(node: Node) -> Iterator[None]:
    try:
        yield
    except BadValueError as fault:
        raise BadValueError(fault.code, f"in the module ({describe(node)}), {fault.message}", fault.hint) from None
