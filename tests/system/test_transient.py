"""The chain solver on chains with repair."""

import mpmath
import numpy as np
import pytest

from partscount.system.chains.transient import Chain, expected_values
from partscount.system.errors import TooLargeError


@pytest.mark.parametrize("repair_per_hour", [1e-3, 1.0, 3600.0])
def test_a_repaired_pair_against_a_precise_matrix_exponential(repair_per_hour):
    sources, targets, rates = [0, 1, 1], [1, 0, 2], [2e-9, repair_per_hour, 1e-9]
    times = [0, 1, 1e3, 2e5, 1e12]
    chain = Chain(3, np.array(sources), np.array(targets), np.array(rates), np.array([1.0, 0, 0]))
    with mpmath.workdps(80):
        generator = mpmath.zeros(3)
        for source, target, rate in zip(sources, targets, rates, strict=True):
            generator[source, target] += rate
            generator[source, source] -= rate
        expected = [[float(mpmath.expm(generator * time)[0, state]) for time in times] for state in range(3)]
    assert expected_values(chain, np.eye(3), times) == pytest.approx(np.array(expected), rel=1e-11, abs=0)


def test_a_chain_too_large_to_square_and_too_stiff_to_step_is_refused():
    states = np.arange(5000)
    ring = Chain(5000, states, np.roll(states, 1), np.full(5000, 1e3), 1.0 * (states == 0))
    with pytest.raises(TooLargeError, match="too stiff"):
        expected_values(ring, [states == 0], [1e9])
