"""A block's `wear_out` table."""

from typing import Literal, Self

from pydantic import Field, model_validator

from partscount.findings import BadValueError
from partscount.model.laws import Lognormal, Normal, WearOut, Weibull
from partscount.study.fields import PositiveHours, Table

_KEYS = {"weibull": ("scale", "shape"), "normal": ("mean", "deviation"), "lognormal": ("median", "sigma")}


class WearOutTable(Table):
    law: Literal["weibull", "normal", "lognormal"]
    """The law of the time to wear-out."""
    scale_hours: PositiveHours = Field(default=1.0, alias="scale")
    """Weibull: the time by which 63% have worn out."""
    shape: float = Field(default=1.0, ge=0.1, le=1000)
    """Weibull: above 1, the hazard grows with age."""
    mean_hours: PositiveHours = Field(default=1.0, alias="mean")
    """Normal: the mean life."""
    deviation_hours: PositiveHours = Field(default=1.0, alias="deviation")
    """Normal: the standard deviation."""
    median_hours: PositiveHours = Field(default=1.0, alias="median")
    """Lognormal: the median life."""
    sigma: float = Field(default=1.0, ge=0.001, le=5)
    """Lognormal: the standard deviation of the life's natural logarithm."""

    @model_validator(mode="after")
    def _has_the_keys_of_its_law(self) -> Self:
        written = {name.removesuffix("_hours") for name in self.model_fields_set} - {"law"}
        first, second = _KEYS[self.law]
        if written != {first, second}:
            message = f"a {self.law} wear-out takes '{first}' and '{second}', and nothing else"
            raise BadValueError("bad-wear-out", message, "`partscount fit` prints these lines from observed lives.")
        return self

    def as_law(self) -> WearOut:
        if self.law == "weibull":
            return Weibull(self.scale_hours, self.shape)
        if self.law == "normal":
            return Normal(self.mean_hours, self.deviation_hours)
        return Lognormal(self.median_hours, self.sigma)
