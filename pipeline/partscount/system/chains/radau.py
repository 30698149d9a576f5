"""One step of Radau collocation along a failure chain, one level of states after another."""

import numpy as np
from numpy.polynomial import legendre

from partscount.system.chains.failure_chain import FailureChain
from partscount.system.scenarios import Numbers

STAGES = 10
NODES = np.sort(legendre.legroots([0] * (STAGES - 1) + [-1, 1]).real + 1) / 2
# Row i integrates, from 0 to node i, the polynomial through values at the nodes.
INTEGRAL = (
    legendre.legval(
        2 * NODES - 1, legendre.legint(np.linalg.inv(legendre.legvander(2 * NODES - 1, STAGES - 1)), lbnd=-1)
    ).T
    / 2
)


class ChainStepper:
    """Arrays are (states or channels, scenarios, nodes). Rates and flows are per step, not per hour."""

    def __init__(self, chain: FailureChain) -> None:
        from scipy.sparse import coo_array

        self.size, self.working = chain.size, chain.size - 1
        self._levels = chain.levels
        shape = chain.size, 2 * len(chain.elements)
        self._exposure = coo_array((chain.weights, (chain.sources, chain.channels)), shape).tocsr()
        self._arrivals = [
            (chain.sources[edges], chain.channels[edges], chain.weights[edges, None, None], firsts)
            for level in chain.levels
            for edges in [level.edges]
            for firsts in [np.searchsorted(chain.targets[edges], level.states)]
        ]
        self.start = 1.0 * (np.arange(chain.size) == 0)

    def stages(self, before: Numbers, rates: Numbers) -> Numbers:
        """The probability of each state at the step's nodes."""
        return self.stages_and_losses(before, rates)[0]

    def stages_and_losses(
        self, before: Numbers, rates: Numbers, entering: Numbers | None = None
    ) -> tuple[Numbers, Numbers]:
        """Also the flow into the failed state. `entering` flows into each state from outside the chain."""
        exits = np.asarray(self._exposure @ rates.reshape(len(rates), -1)).reshape(-1, *rates.shape[1:])
        stages = np.zeros_like(exits)
        for level, (sources, channels, weights, firsts) in zip(self._levels, self._arrivals, strict=True):
            leaving, held = exits[level.states], before[level.states][..., None]
            flows = stages[sources] * rates[channels] * weights
            arriving = np.add.reduceat(flows, firsts) if len(sources) else np.zeros_like(leaving)
            if entering is not None:
                arriving += entering[level.states]
            # An integrating factor needs no linear solve, but holds only where a state is left slowly.
            growth = np.exp(leaving @ INTEGRAL.T)
            found = (held + (arriving * growth) @ INTEGRAL.T) / growth
            stiff = leaving.real.max(axis=2) > 2
            if stiff.any():
                matrices = np.eye(STAGES) + INTEGRAL * leaving[stiff][:, None, :]
                totals = held[stiff] + arriving[stiff] @ INTEGRAL.T
                found[stiff] = np.linalg.solve(matrices, totals[..., None])[..., 0]
            stages[level.states] = found
        return stages, arriving[0]
