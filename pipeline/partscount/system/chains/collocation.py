"""A failure chain whose rates change with time, by adaptive Radau collocation, one level of states after another."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from partscount.progress import report_progress
from partscount.system.ageing import Floats
from partscount.system.chains.failure_chain import FailureChain
from partscount.system.chains.limits import MAX_SOLVE_SECONDS
from partscount.system.errors import TooLargeError
from partscount.system.scenarios import Curve, Numbers

_STAGES = 10
_NODES = np.sort(legendre.legroots([0] * (_STAGES - 1) + [-1, 1]).real + 1) / 2
# Row i integrates, from 0 to node i, the polynomial through values at the nodes.
_INTEGRAL = (
    legendre.legval(
        2 * _NODES - 1, legendre.legint(np.linalg.inv(legendre.legvander(2 * _NODES - 1, _STAGES - 1)), lbnd=-1)
    ).T
    / 2
)
# From the values at a step's start and nodes to Legendre coefficients. The last of those bounds the error.
_TO_SERIES = np.linalg.inv(legendre.legvander(2 * np.append(0, _NODES) - 1, _STAGES))

_TOLERANCE = 1e-9
# R and Q keep their digits down to these, and are zero or noise below.
_FLOORS = np.array([1e-30, 1e-36])[:, None]
_SHORTEST_HOURS = 1e-280
_USUAL_STEPS, _MOST_STEPS = 150, 20_000


def seconds_to_collocate(chain: FailureChain) -> float:
    return _USUAL_STEPS * (1e-4 * len(chain.levels) + 2e-7 * len(chain.sources) + 2e-6 * chain.size)


class Collocation:
    """`channel_rates` maps times to rates shaped (channels, scenarios, times). The solution is kept and extended."""

    def __init__(self, chain: FailureChain, channel_rates: Callable[[Floats], Numbers]) -> None:
        if seconds_to_collocate(chain) > MAX_SOLVE_SECONDS:
            message = f"its chain of {chain.size:,} states is too large to solve with wear-out or such unlike rates"
            raise TooLargeError(message, "Split the group, or give members that are nearly alike one block.")
        from scipy.sparse import coo_array

        self._chain, self._channel_rates = chain, channel_rates
        sample = channel_rates(np.ones(1))
        self._exposure = coo_array((chain.weights, (chain.sources, chain.channels)), (chain.size, len(sample))).tocsr()
        self._arrivals = [
            (chain.sources[edges], chain.channels[edges], chain.weights[edges, None, None], firsts)
            for level in chain.levels
            for edges in [level.edges]
            for firsts in [np.searchsorted(chain.targets[edges], level.states)]
        ]
        self._state = np.zeros((chain.size, sample.shape[1]), sample.dtype)
        self._state[0] = 1
        self._edges_hours, self._step_hours, self._tries = [0.0], 1.0, 0
        self._series: list[Numbers] = []

    def curve(self, times_hours: Floats) -> Curve:
        last_hours = float(times_hours.max(initial=0))
        while not self._series or (self._edges_hours[-1] < last_hours and not self._is_spent()):
            report_progress("Integrating wear-out", self._edges_hours[-1], last_hours)
            self._try_step()
        edges = np.array(self._edges_hours)
        steps = np.clip(np.searchsorted(edges, times_hours) - 1, 0, len(self._series) - 1)
        places = np.minimum(2 * (times_hours - edges[steps]) / np.diff(edges)[steps] - 1, 1)
        values = np.einsum("tksn,tn->kst", np.array(self._series)[steps], legendre.legvander(places, _STAGES))
        past, start = times_hours > edges[-1], times_hours == 0
        return Curve(np.where(past | start, start, values[0]), np.where(past | start, past, values[1]))

    def _is_spent(self) -> bool:
        return bool(np.abs(self._state[:-1].real).sum(axis=0).max() < _FLOORS[0, 0])

    def _try_step(self) -> None:
        start, step = self._edges_hours[-1], self._step_hours
        self._tries += 1
        if self._tries > _MOST_STEPS or start + step == start:
            raise TooLargeError("its wear-out is too abrupt to integrate", "Use a law with a wider spread.")
        # The step that floating point will really take.
        step = (start + step) - start
        with np.errstate(all="ignore"):
            states = np.concatenate([self._state[..., None], self._stages(start, step)], axis=2)
            values = np.stack([states[:-1].sum(axis=0), states[-1]])
            series = values @ _TO_SERIES.T
            allowed = _TOLERANCE * np.abs(np.stack([values[0, :, -1], values[1, :, 0]]).real) + _FLOORS * 1e-7
            # Errors of single states may cancel in R, so they are bounded too. At a step's end they are far smaller.
            of_states = np.abs(states[:-1].real @ _TO_SERIES[-1]).sum(axis=0) / (100 * allowed[0])
            error = float(np.nan_to_num(max(np.max(np.abs(series[..., -1].real) / allowed), of_states.max()), nan=1e99))
        if error <= 1 or step <= _SHORTEST_HOURS:
            self._state = states[..., -1]
            self._edges_hours.append(start + step)
            self._series.append(series)
        change = 0.8 * max(error, 1e-12) ** (-1 / _STAGES) if self._series or error <= 1 else 1e-4
        self._step_hours = max(step * min(max(change, 0.05 if self._series else 0), 10), _SHORTEST_HOURS)

    def _stages(self, start_hours: float, step_hours: float) -> Numbers:
        """The probability of each state at the step's nodes: (states, scenarios, nodes)."""
        rates = step_hours * self._channel_rates(start_hours + step_hours * _NODES)
        exits = np.asarray(self._exposure @ rates.reshape(len(rates), -1)).reshape(-1, *rates.shape[1:])
        stages = np.zeros_like(exits)
        for level, (sources, channels, weights, firsts) in zip(self._chain.levels, self._arrivals, strict=True):
            leaving, before = exits[level.states], self._state[level.states][..., None]
            flows = stages[sources] * rates[channels] * weights
            arriving = np.add.reduceat(flows, firsts) if len(sources) else np.zeros_like(leaving)
            # An integrating factor needs no linear solve, but holds only where a state is left slowly.
            growth = np.exp(leaving @ _INTEGRAL.T)
            found = (before + (arriving * growth) @ _INTEGRAL.T) / growth
            stiff = leaving.real.max(axis=2) > 2
            if stiff.any():
                matrices = np.eye(_STAGES) + _INTEGRAL * leaving[stiff][:, None, :]
                found[stiff] = np.linalg.solve(matrices, (before[stiff] + arriving[stiff] @ _INTEGRAL.T)[..., None])[
                    ..., 0
                ]
            stages[level.states] = found
        return np.asarray(stages)
