"""Section 16: boards with plated through holes, and the fatigue of surface-mount joints."""

import numpy as np

from partscount.prediction.stress.model import Factors, Model
from partscount.prediction.stress.parts import Parts
from partscount.prediction.stress.tables import Floats, banded, in_environment


def pi_c(planes: Floats) -> Floats:
    """Section 16.1, for up to 18 circuit planes.

    >>> print(f"{pi_c(6):.1f}")
    2.0
    """
    return np.where(planes <= 2, 1.0, 0.65 * planes**0.63)


def cycles_to_failure(
    distance_mil: Floats, height_mil: Floats, substrate_ppm: Floats, body_ppm: Floats, swing_c: Floats, rise_c: Floats
) -> Floats:
    """Nf of section 16.2, for a leadless part: the one on the board whose joints are strained most.

    `distance_mil` is from its centre to its furthest joint; expansions are in ppm per deg C. The section's example:

    >>> print(f"{cycles_to_failure(740, 5, 15, 7, 21, 10):.2g}")
    1.9e+04
    """
    mismatch = np.abs(substrate_ppm * swing_c - body_ppm * (swing_c + rise_c)) * 1e-6
    with np.errstate(divide="ignore"):
        return 3.5 * (distance_mil / (0.65 * height_mil) * mismatch) ** -2.26


def _plated(parts: Parts) -> Factors:
    printed = parts.word("wiring") == "printed"
    return {
        "lambda_b": parts.option("wiring"),
        "n1": parts.input("holes"),
        "n2": parts.input("hand_soldered_holes"),
        "pi_c": np.where(printed, pi_c(parts.input("planes", highest=18, where=printed)), 1.0),
    }


def _plated_total(factors: Factors) -> Floats:
    holes = factors["n1"] * factors["pi_c"] + factors["n2"] * (factors["pi_c"] + 13)
    return factors["lambda_b"] * holes * factors["pi_q"] * factors["pi_e"]


def _surface_mount(parts: Parts) -> Factors:
    usual_swing_c = in_environment("temperature-swing", parts.basis.environment)
    reason = f"section 16.2 gives no temperature swing in {parts.basis.environment}"
    parts.leave(~parts.known("temperature_swing_c") & np.isnan(usual_swing_c), reason, "State 'temperature_swing'.")
    rise_c = np.where(parts.is_default("rise_c"), parts.constant("default_rise_c"), parts.given("rise_c"))
    parts.record("rise_c", rise_c)
    cycles = parts.option("lead") * cycles_to_failure(
        parts.input("joint_distance_mil"),
        parts.input("joint_height_mil"),
        parts.option("substrate"),
        parts.option("body"),
        parts.input("temperature_swing_c", default=usual_swing_c),
        rise_c,
    )
    with np.errstate(divide="ignore"):
        life_h = cycles / parts.input("heat_cycles")
    message = "the joints are never strained, so section 16.2 gives them no life"
    parts.refuse(np.isinf(life_h), "out-of-range", message, "Rate the part whose joints are strained most.")
    return {"ecf": banded("wear-out", parts.input("design_life_h") / life_h), "alpha_h": life_h}


def _surface_mount_total(factors: Factors) -> Floats:
    return 1e6 * factors["ecf"] / factors["alpha_h"] * factors["pi_q"]


MODELS = (
    Model("16.1", "λb (N1 πC + N2 (πC + 13)) πQ πE", "board", _plated, _plated_total),
    Model("16.2", "ECF / α", "", _surface_mount, _surface_mount_total),
)
