"""The rates and times for which a model is evaluated at once."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partscount.model.laws import FailureLaw
from partscount.system.ageing import Floats, cumulative_hazard
from partscount.system.logic import Element, Term
from partscount.system.timeline import Timeline

# Real, or complex when a derivative is taken by a complex step.
Numbers = NDArray[Any]

# The hazard of a trial that is sure to fail: its exponential is zero, and sums of it stay finite.
_CERTAIN = 1e4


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

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.laws.values())

    @cached_property
    def phases(self) -> NDArray[np.intp]:
        """The phase of each time."""
        return self.timeline.phase_of(self.times_hours)

    @cached_property
    def _hours_within(self) -> Floats:
        return self.timeline.hours_within(self.times_hours)

    def rate_per_hour(self, element: Element, on: bool) -> Numbers:
        """Of an element whose rates are the same in every phase."""
        return self.rates_per_hour(element, on)[:, :1]

    def rates_per_hour(self, element: Element, on: bool) -> Numbers:
        """Shaped (scenarios or 1, phases)."""
        total: Numbers = np.zeros((1, len(self.timeline)))
        for block, weight, shock in element.terms:
            rates = np.multiply(weight, self.laws[block].rates_per_hour(on, shock))
            total = total + (rates * self._factors[block][:, None] if block in self._factors else rates)
        return total

    def hazard(self, element: Element) -> Numbers:
        """-ln R of an element that is ON, unless a phase holds its blocks OFF."""
        rates = self.rates_per_hour(element, on=True)
        hazard = rates * self.times_hours if len(self.timeline) == 1 else rates @ self._hours_within
        for weight, law in ageing_of(element, self.laws):
            hazard = hazard + weight * cumulative_hazard(law, self.times_hours)
        for phase, trials in trial_hazards(element, self.laws).items():
            hazard = hazard + trials * (self.phases >= phase)
        return hazard

    def curve(self, element: Element) -> Curve:
        hazard = self.hazard(element)
        return Curve(np.exp(-hazard), -np.expm1(-hazard))


def hazard_of(law: FailureLaw, times_hours: ArrayLike) -> Floats:
    """-ln R of one copy that is ON, at each time."""
    times = np.atleast_1d(np.asarray(times_hours, float))
    return np.asarray(Scenarios({"": law}, times, {}).hazard(Element((Term("", 1),)))[0])


def ageing_of(element: Element, laws: Mapping[str, FailureLaw]) -> list[tuple[float, FailureLaw]]:
    """The element's blocks that wear out, each with its number of copies."""
    return [(term.weight, laws[term.block]) for term in element.terms if laws[term.block].wear_out]


def trial_hazards(element: Element, laws: Mapping[str, FailureLaw]) -> dict[int, float]:
    """By phase, -ln of the chance that all the element's one-shots at its start succeed."""
    hazards: dict[int, float] = {}
    for term in element.terms:
        if shot := laws[term.block].one_shot:
            each = trial_hazard(shot.failure)
            hazards[shot.phase] = hazards.get(shot.phase, 0) + term.weight * each
    return hazards


def trial_hazard(failure: float) -> float:
    """The H for which exp(-H) is the chance of passing a trial."""
    return -math.log1p(-failure) if failure < 1 else _CERTAIN
