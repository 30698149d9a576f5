"""R and Q of a failure chain, by the solver that its rates allow."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property, partial

import numpy as np

from partscount.model.laws import FailureLaw
from partscount.progress import report_progress
from partscount.system.ageing import Floats, hazard_per_hour
from partscount.system.chains.collocation import Collocation
from partscount.system.chains.failure_chain import FailureChain
from partscount.system.chains.succession import Succession
from partscount.system.chains.transient import Chain, Transient
from partscount.system.errors import TooLargeError
from partscount.system.scenarios import Curve, Numbers, Scenarios, ageing_of

_EDGES_AT_ONCE = 500_000


class ChainSolution:
    def __init__(self, chain: FailureChain | Succession, laws: Mapping[str, FailureLaw]) -> None:
        self._chain = chain
        self._ageing = [ageing_of(element, laws) for element in chain.elements]
        self._base_rates = self._channel_rates(Scenarios(laws, np.empty(0), {}))
        self.exact_mttf_hours: Callable[[], float] | None = None
        if isinstance(chain, FailureChain) and not any(self._ageing):
            self.exact_mttf_hours = partial(chain.mean_life_hours, self._base_rates[0])

    def curve(self, scenarios: Scenarios) -> Curve:
        rates = self._channel_rates(scenarios)
        if np.array_equal(rates, self._base_rates):
            return self._base.curve(scenarios.times_hours)
        # Scenarios that differ only in other modules' blocks are solved once.
        distinct, places = np.unique(rates, axis=0, return_inverse=True)
        batch = max(1, _EDGES_AT_ONCE // (self._chain.transitions + 1))
        curves = []
        for start in range(0, len(distinct), batch):
            report_progress("Evaluating scenarios", start, len(distinct))
            curves.append(
                _Solver(self._chain, distinct[start : start + batch], self._ageing).curve(scenarios.times_hours)
            )
        return Curve(*(np.concatenate(values)[places.ravel()] for values in zip(*curves, strict=True)))

    @cached_property
    def _base(self) -> "_Solver":
        return _Solver(self._chain, self._base_rates, self._ageing)

    def _channel_rates(self, scenarios: Scenarios) -> Numbers:
        """Shaped (scenarios, channels)."""
        columns = [scenarios.rate_per_hour(element, on) for element in self._chain.elements for on in (False, True)]
        return np.concatenate(np.broadcast_arrays(*columns), axis=1)


class _Solver:
    def __init__(
        self, chain: FailureChain | Succession, channel_rates: Numbers, ageing: list[list[tuple[float, FailureLaw]]]
    ) -> None:
        self._chain, self._channel_rates, self._ageing = chain, channel_rates, ageing
        self._constant: _ConstantRates | None = None
        if isinstance(chain, FailureChain) and not any(ageing):
            self._constant = _ConstantRates(chain, channel_rates)

    def curve(self, times_hours: Floats) -> Curve:
        if self._constant:
            try:
                return self._constant.curve(times_hours)
            except TooLargeError:
                pass  # Stiffness costs collocation little, and it has its own limit.
        return self._collocation.curve(times_hours)

    @cached_property
    def _collocation(self) -> Collocation:
        laws = {law for terms in self._ageing for _, law in terms}

        def rates_at(times_hours: Floats) -> Numbers:
            hazards = {law: hazard_per_hour(law, times_hours) for law in laws}
            none = np.zeros_like(times_hours)
            worn = np.array([sum((copies * hazards[law] for copies, law in terms), none) for terms in self._ageing])
            return np.asarray(self._channel_rates.T[:, :, None] + np.repeat(worn, 2, axis=0)[:, None, :])

        return Collocation(self._chain, rates_at)


class _ConstantRates:
    def __init__(self, chain: FailureChain, channel_rates: Numbers) -> None:
        self._chain, states = chain, np.arange(chain.size)
        rates, failed = channel_rates[:, chain.channels] * chain.weights, states == chain.size - 1
        self._transient = Transient(
            Chain(chain.size, chain.sources, chain.targets, rates, 1.0 * (states == 0)), [~failed, failed]
        )
        self._slowest_exit_per_hour = np.bincount(chain.sources, rates.real.min(axis=0), chain.size)[:-1].min()

    def curve(self, times_hours: Floats) -> Curve:
        # A longer-lived module beside this one asks for times at which R is zero in floating point. They need no steps:
        # a life is at most a stay in each of n levels, left at λ or faster, so R < 10^n exp(-0.9 λt).
        margins = 0.9 * self._slowest_exit_per_hour * times_hours + math.log(math.ulp(0))
        spent = margins > (math.log(10) * len(self._chain.levels) if (margins > 0).any() else 0)
        reliability, unreliability = self._transient.at(np.where(spent, 0, times_hours))
        return Curve(np.where(spent, 0, reliability), np.where(spent, 1, unreliability))
