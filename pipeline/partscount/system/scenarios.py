"""The rates and times for which a model is evaluated at once."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from partscount.model.laws import FailureLaw
from partscount.system.ageing import Floats, cumulative_hazard
from partscount.system.logic import Element

# Real, or complex when a derivative is taken by a complex step.
Numbers = NDArray[Any]


class Curve(NamedTuple):
    """R and Q, each computed directly, so that either keeps its digits when it is tiny."""

    reliability: Numbers
    unreliability: Numbers


class Scenarios:
    """Each scenario multiplies blocks' constant rates by its factors. Arrays are (scenarios or 1, times or 1)."""

    def __init__(self, laws: Mapping[str, FailureLaw], times_hours: Floats, factors: Mapping[str, Numbers]) -> None:
        self.laws = laws
        self.times_hours = times_hours
        self._factors = factors

    def rate_per_hour(self, element: Element, on: bool) -> Numbers:
        total: Numbers = np.zeros((1, 1))
        for block, weight, shock in element.terms:
            rate = weight * (self.laws[block].on_per_hour if on or shock else self.laws[block].off_per_hour)
            total = total + (rate * self._factors[block][:, None] if block in self._factors else rate)
        return total

    def curve(self, element: Element) -> Curve:
        """Of an element that is always ON."""
        hazard = self.rate_per_hour(element, on=True) * self.times_hours
        for weight, law in ageing_of(element, self.laws):
            hazard = hazard + weight * cumulative_hazard(law, self.times_hours)
        return Curve(np.exp(-hazard), -np.expm1(-hazard))


def ageing_of(element: Element, laws: Mapping[str, FailureLaw]) -> list[tuple[float, FailureLaw]]:
    """The element's blocks that wear out, each with its number of copies."""
    return [(term.weight, laws[term.block]) for term in element.terms if laws[term.block].wear_out]
