"""A configuration made ready to evaluate: the engine's entry point."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from partscount.model.inventory import block_copies
from partscount.model.laws import FailureLaw
from partscount.model.structure import Configuration
from partscount.progress import report_progress
from partscount.system import mean_life
from partscount.system.logic import Element, Staged
from partscount.system.lowering import lower
from partscount.system.modules import CLOSED_FORM, METHODS, Module, Planner, describe
from partscount.system.scenarios import Curve, Numbers, Scenarios
from partscount.system.timeline import Timeline

COMPLEX_STEP = 1e-20
_POINTS_AT_ONCE = 20_000


@dataclass(frozen=True)
class ModuleSummary:
    description: str
    method: str
    states: int


class Model:
    """Exact reliability of `configuration` when its blocks fail by `laws`. Raises BadValueError past a limit.

    >>> from partscount.model.structure import BlockCopy, Group
    >>> pair = Configuration("pair", Group("parallel", (BlockCopy("x"),), k=1, copies=2))
    >>> round(Model(pair, {"x": FailureLaw(1e-3, 0)}).mttf_hours, 6)
    1500.0
    """

    def __init__(self, configuration: Configuration, laws: Mapping[str, FailureLaw]) -> None:
        self._copies = block_copies(configuration)
        self.laws = {block: laws[block] for block in self._copies}
        self.timeline = Timeline(self.laws.values())
        planner = Planner(self.laws)
        self.top = planner.plan(lower(configuration, self.laws))
        self._modules = list(planner.modules.values())

    @property
    def method(self) -> str:
        """The heaviest method that any module needed."""
        return max((module.method for module in self._modules), key=METHODS.index)

    @property
    def states(self) -> int:
        """The size of the largest chain solved, the failed state included; 0 if there was none."""
        return max(module.states for module in self._modules)

    @property
    def modules(self) -> list[ModuleSummary]:
        """The distinct modules that hold redundancy, inner ones first."""
        return [
            ModuleSummary(description, module.method, module.states)
            for module in self._modules
            if not (description := describe(module.node)).startswith("series")
            and not (isinstance(module.node, Staged) and module.method == CLOSED_FORM)
        ]

    @property
    def constant_rate_per_hour(self) -> float | None:
        """The whole model's failure rate, if it is a plain series of blocks whose rates never change."""
        node = self.top.node
        if not isinstance(node, Element) or not all(self.laws[term.block].is_constant for term in node.terms):
            return None
        return float(Scenarios(self.laws, np.empty(0), {}).rate_per_hour(node, on=True)[0, 0])

    def curve(self, times_hours: ArrayLike) -> Curve:
        """R and Q at each time."""
        reliability, unreliability = self.curves(times_hours, {})
        return Curve(reliability[0], unreliability[0])

    def curves(self, times_hours: ArrayLike, factors: Mapping[str, Numbers]) -> Curve:
        """R and Q with a row for each scenario, in which a block's constant rates are multiplied by its factor.

        `factors` holds arrays of one length. Blocks that it leaves out, wear-out and one-shots stay as they are.
        """
        reliability, unreliability = (np.clip(values, 0, 1) for values in self._solve(times_hours, factors))
        return Curve(np.where(unreliability < 0.25, 1 - unreliability, reliability), unreliability)

    def sensitivities(self, time_hours: float) -> dict[str, float]:
        """λ dQ/dλ for each block, over all its copies and both ON and OFF. A complex step makes it exact."""
        steps = 1 + 1j * COMPLEX_STEP * np.eye(len(self.laws))
        reliability, unreliability = self._solve([time_hours], dict(zip(self.laws, steps, strict=True)))
        slopes = np.where(unreliability.real < 0.5, unreliability.imag, -reliability.imag)[:, 0] / COMPLEX_STEP
        return dict(zip(self.laws, slopes.tolist(), strict=True))

    @cached_property
    def mttf_hours(self) -> float:
        """Infinite if it may work for ever."""
        if (rate := self.constant_rate_per_hour) is not None:
            return 1 / rate if rate else math.inf
        if self.top.exact_mttf_hours:
            return self.top.exact_mttf_hours()
        goes_on_failing = any(law.wear_out or law.rates_per_hour(True, shock=True)[-1] for law in self.laws.values())
        if not goes_on_failing and self.curve(self.timeline.first_instants_hours[-1]).reliability[0]:
            return math.inf
        return mean_life.mean_life_hours(self.curve, self._first_failure_hours, self.timeline.starts_hours.tolist())

    def time_to_reach_hours(self, reliability: float) -> float:
        """The last time at which R(t) is still `reliability`; infinite if it never falls that far."""
        return mean_life.time_to_reach_hours(self.curve, reliability, self._first_failure_hours)

    @property
    def _first_failure_hours(self) -> float:
        total = sum(count * self.laws[block].rates_per_hour(on=True)[-1] for block, count in self._copies.items())
        return 1 / total if total else 1.0

    def _solve(self, times_hours: ArrayLike, factors: Mapping[str, Numbers]) -> Curve:
        asked = times = np.atleast_1d(np.asarray(times_hours, float))
        if any(isinstance(module.node, Staged) and module.parts for module in self._modules):
            times = np.concatenate([asked, self.timeline.ends_hours])
        count = len(next(iter(factors.values()))) if factors else 1
        batch = max(1, _POINTS_AT_ONCE // max(1, len(times)))
        pieces = []
        for start in range(0, count, batch):
            if start:
                report_progress("Evaluating scenarios", start, count)
            chosen = {block: np.asarray(values[start : start + batch]) for block, values in factors.items()}
            shape = (min(batch, count - start), len(times))
            pieces.append(
                [np.broadcast_to(values, shape) for values in self._walk(Scenarios(self.laws, times, chosen))]
            )
        return Curve(*(np.concatenate(values)[:, : len(asked)] for values in zip(*pieces, strict=True)))

    def _walk(self, scenarios: Scenarios) -> Curve:
        """Inner modules come first in the list. A curve is dropped after its last use."""
        uses = Counter(part for module in self._modules for part in module.parts)
        curves: dict[Module, Curve] = {}
        for module in self._modules:
            curves[module] = module.combine(scenarios, [curves[part] for part in module.parts])
            for part in module.parts:
                uses[part] -= 1
                if not uses[part]:
                    del curves[part]
        return curves[self.top]
