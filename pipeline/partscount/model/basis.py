"""The handbook, environment and quality grade that a prediction rests on."""

from dataclasses import dataclass

HANDBOOKS = {"217F2": "MIL-HDBK-217F Notice 2", "217D": "MIL-HDBK-217D"}
GRADES = ("commercial", "military", "space")
ENVIRONMENTS = {
    "GB": "ground, benign",
    "GF": "ground, fixed",
    "GM": "ground, mobile",
    "NS": "naval, sheltered",
    "NU": "naval, unsheltered",
    "AIC": "airborne, inhabited, cargo",
    "AIF": "airborne, inhabited, fighter",
    "AUC": "airborne, uninhabited, cargo",
    "AUF": "airborne, uninhabited, fighter",
    "ARW": "airborne, rotary wing",
    "SF": "space flight",
    "MF": "missile, flight",
    "ML": "missile, launch",
    "CL": "cannon, launch",
}


@dataclass(frozen=True)
class Basis:
    """`quality` is the grade of the lines that name no level of their own."""

    handbook: str = "217F2"
    environment: str = "GB"
    quality: str = "commercial"

    def __str__(self) -> str:
        environment = f"{self.environment} ({ENVIRONMENTS[self.environment]})"
        return f"{HANDBOOKS[self.handbook]}, environment {environment}, {self.quality} quality where a line names none"
