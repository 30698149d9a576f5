"""MTTF as the integral of R(t) (INPE-3759, equation 7), and the time at which R(t) falls to a level."""

import math
from collections.abc import Callable

import numpy as np

from partscount.system.ageing import Floats
from partscount.system.errors import TooLargeError
from partscount.system.scenarios import Curve

Evaluate = Callable[[Floats], Curve]

# Lobatto's rule. It has a node at each end, so it cannot miss a sudden fall of R next to a panel's edge.
_LEGENDRE = np.polynomial.Legendre.basis(12)
_NODES = np.concatenate([[-1], np.sort(_LEGENDRE.deriv().roots().real), [1]])
_WEIGHTS = 2 / (12 * 13 * _LEGENDRE(_NODES) ** 2)
_TOLERANCE = 1e-10
_FOREVER_HOURS = 1e60


def mean_life_hours(curve_at: Evaluate, scale_hours: float) -> float:
    """Adaptive quadrature in ln t. `scale_hours` is any time before which few fail; infinite if R never dies."""
    edges = _edges_hours(curve_at, scale_hours)
    if edges is None:
        return math.inf

    def areas(starts: Floats, widths: Floats) -> Floats:
        times = np.exp(starts[:, None] + widths[:, None] * (_NODES + 1) / 2)
        return np.asarray((curve_at(times.ravel()).reliability.reshape(times.shape) * times) @ _WEIGHTS * widths / 2)

    starts, widths = np.log(edges[:-1]), np.diff(np.log(edges))
    settled, whole = float(edges[0]), areas(starts, widths)
    for _ in range(40):
        starts, widths = np.concatenate([starts, starts + widths / 2]), np.tile(widths / 2, 2)
        halves = areas(starts, widths)
        refined = halves.reshape(2, -1).sum(axis=0)
        unsettled = np.abs(refined - whole) > _TOLERANCE * (settled + refined.sum())
        settled += float(refined[~unsettled].sum())
        if not unsettled.any():
            return settled
        starts, widths, whole = (values[np.tile(unsettled, 2)] for values in (starts, widths, halves))
        if len(starts) > 2000:
            break
    raise TooLargeError("the integral for the MTTF does not settle", "Look for an extreme rate or wear-out law.")


def time_to_reach_hours(curve_at: Evaluate, reliability: float, scale_hours: float) -> float:
    """The last time at which R(t) is still `reliability`; infinite if it never falls that far."""

    def holds(times: Floats) -> int:
        curve = curve_at(times)
        held = curve.unreliability <= 1 - reliability if reliability > 0.5 else curve.reliability >= reliability
        return len(times) if held.all() else int(held.argmin())

    low, high = 0.0, scale_hours
    while holds(np.array([high])):
        if high > _FOREVER_HOURS:
            return math.inf
        low, high = high, high * 4
    while high - low > 1e-10 * high > 1e-300:
        times = np.linspace(low, high, 65)
        count = holds(times[1:-1])
        low, high = float(times[count]), float(times[count + 1])
    return low


def _edges_hours(curve_at: Evaluate, scale_hours: float) -> Floats | None:
    """Panels from a time up to which R is 1, as far as the integral can tell, to one after which it adds nothing."""
    times, reliabilities = np.empty(0), np.empty(0)
    while not len(times) or reliabilities[-1] * times[-1] > 1e-14 * (reliabilities * times).max():
        if len(times) and times[-1] > _FOREVER_HOURS:
            return None
        # A few at a time: a chain's cost grows with the latest time asked of it.
        batch = (times[-1] if len(times) else scale_hours) * 2.0 ** np.arange(1, 4)
        times, reliabilities = np.append(times, batch), np.append(reliabilities, curve_at(batch).reliability)
    area = (reliabilities * times).max()
    if area < 1e-3 * scale_hours and scale_hours > 1e-200:
        return _edges_hours(curve_at, scale_hours * 1e-3)
    early = times[0] * np.exp(-4.0 * np.arange(9, 0, -1))
    return np.concatenate([early, times])
