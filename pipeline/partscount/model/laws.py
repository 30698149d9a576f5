"""How one copy of a block fails."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Weibull:
    scale_hours: float
    shape: float


@dataclass(frozen=True)
class Normal:
    mean_hours: float
    deviation_hours: float


@dataclass(frozen=True)
class Lognormal:
    median_hours: float
    sigma: float


WearOut = Weibull | Normal | Lognormal


@dataclass(frozen=True)
class FailureLaw:
    """Constant ON and OFF rates, and optionally an ageing hazard that has already run for `age_hours`."""

    on_per_hour: float
    off_per_hour: float
    wear_out: WearOut | None = None
    age_hours: float = 0.0
