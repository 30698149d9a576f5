"""A block's rate by FIDES: by phase and by cause, by handbook, and by its provenance."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from partscount.prediction.fides.equations import CAUSES
from partscount.prediction.fides.guide import Guide, load_guide
from partscount.prediction.fides.rating import split_name

if TYPE_CHECKING:
    from partscount.prediction.rated_bom import RatedBom


@dataclass(frozen=True)
class Breakdown:
    """`split_fit` is by phase, then by cause, and adds up to `fides_fit`. A share is of `rate_fit`, the whole block's.

    `counted_fit` is by MIL-HDBK-217F's parts count. `own_fit` is from the lines' own figures, makers and libraries.
    """

    guide: Guide
    rate_fit: float
    split_fit: Mapping[str, Mapping[str, float]]
    counted_fit: float
    own_fit: float
    one_reading_fit: float
    one_reading_with_sensitivity_fit: float

    @property
    def by_phase_fit(self) -> dict[str, float]:
        return {phase: math.fsum(causes.values()) for phase, causes in self.split_fit.items()}

    @property
    def by_cause_fit(self) -> dict[str, float]:
        return {cause: math.fsum(causes[cause] for causes in self.split_fit.values()) for cause in CAUSES}

    @property
    def fides_fit(self) -> float:
        return math.fsum(self.by_phase_fit.values())

    def share(self, fit: float) -> float:
        return fit / self.rate_fit if self.rate_fit else 0.0

    def document(self) -> dict[str, Any]:
        handbooks = {"FIDES2022": self.fides_fit, "217F2": self.counted_fit, "own": self.own_fit}
        return {
            "by_phase_fit": self.by_phase_fit,
            "by_cause_fit": self.by_cause_fit,
            "by_phase_and_cause_fit": self.split_fit,
            "handbook_shares": {name: self.share(fit) for name, fit in handbooks.items()},
            "one_reading_share": self.share(self.one_reading_fit),
            "one_reading_share_with_sensitivity": self.share(self.one_reading_with_sensitivity_fit),
        }


def breakdown(bom: "RatedBom") -> Breakdown:
    guide, figures = load_guide(bom.basis.fides, bom.setting.study.folder), bom.figures_fit
    split = {
        phase["phase"]: {cause: figures.get(split_name(index, cause), 0.0) for cause in CAUSES}
        for index, phase in enumerate(guide.phases)
    }
    others = bom.fitted["origin", "rate_fit"].filter(bom.fitted["method"] != "fides").drop_nulls().rows()
    return Breakdown(
        guide,
        bom.rate_fit,
        split,
        math.fsum(fit for origin, fit in others if origin == "handbook"),
        math.fsum(fit for origin, fit in others if origin != "handbook"),
        figures.get("one_reading", 0.0),
        figures.get("one_reading_with_sensitivity", 0.0),
    )
