"""Wear-out laws as hazards on calendar time."""

import numpy as np
from numpy.typing import NDArray

from partscount.model.laws import FailureLaw, Lognormal, Normal, Weibull

Floats = NDArray[np.float64]

# Survival is zero in floating point long before this, and sums of such values stay finite.
_CERTAIN = 1e200
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def cumulative_hazard(law: FailureLaw, times_hours: Floats) -> Floats:
    """-ln(S(age + t) / S(age)), to full relative precision however small it is.

    >>> cumulative_hazard(FailureLaw(0, 0, Weibull(10, 2), age_hours=10), np.array([10.0]))
    array([3.])
    """
    before = _since_new(law, np.array([law.age_hours]))
    after = _since_new(law, law.age_hours + times_hours)
    gained = np.where(after >= _CERTAIN, _CERTAIN * (times_hours > 0), after - before)
    # Where that difference cancels, the hazard has barely changed, and a short quadrature is exact.
    close = gained < 1e-3 * before
    if close.any():
        spans = times_hours[close]
        gained[close] = hazard_per_hour(law, spans[:, None] * (_NODES + 1) / 2) @ _WEIGHTS * spans / 2
    return np.minimum(gained, _CERTAIN)


def hazard_per_hour(law: FailureLaw, times_hours: Floats) -> Floats:
    """The hazard at `age + t`, for t above zero."""
    ages, wear_out = law.age_hours + times_hours, law.wear_out
    with np.errstate(all="ignore"):
        if isinstance(wear_out, Weibull):
            hazard = wear_out.shape / wear_out.scale_hours * (ages / wear_out.scale_hours) ** (wear_out.shape - 1)
        elif isinstance(wear_out, Normal):
            hazard = _normal_hazard(_score(wear_out, ages)) / wear_out.deviation_hours
        else:
            assert wear_out is not None
            hazard = _normal_hazard(_score(wear_out, ages)) / (wear_out.sigma * ages)
    return np.asarray(np.minimum(np.nan_to_num(hazard), _CERTAIN))


def _since_new(law: FailureLaw, ages_hours: Floats) -> Floats:
    wear_out = law.wear_out
    assert wear_out is not None
    with np.errstate(all="ignore"):
        if isinstance(wear_out, Weibull):
            return np.minimum((ages_hours / wear_out.scale_hours) ** wear_out.shape, _CERTAIN)
        from scipy.special import log_ndtr

        return np.minimum(-log_ndtr(-_score(wear_out, ages_hours)), _CERTAIN)


def _score(wear_out: Normal | Lognormal, ages_hours: Floats) -> Floats:
    if isinstance(wear_out, Normal):
        return (ages_hours - wear_out.mean_hours) / wear_out.deviation_hours
    return np.log(ages_hours / wear_out.median_hours) / wear_out.sigma


def _normal_hazard(scores: Floats) -> Floats:
    from scipy.special import erfcx

    return np.asarray(np.sqrt(2 / np.pi) / erfcx(scores / np.sqrt(2)))
