"""Sections 6.3 to 6.6, 6.9 and 6.10: silicon transistors and thyristors, for junctions from 25 to 175 deg C."""

import math

import numpy as np

from partscount.prediction.stress.model import Factors, Model
from partscount.prediction.stress.parts import Parts
from partscount.prediction.stress.sections.diodes import heated
from partscount.prediction.stress.tables import Floats, banded

_LEAST_POWER_FET_W = 2
_SMALL_FET_W = 0.5  # Appendix A's FET is a small-signal one. Any rating under 2 W gives its factor.
_SIGNAL_OUTLINES = ("SOT-23", "SC-70", "SOT-523", "SOT-563", "TO-92")
_POWER_OUTLINES = ("TO-126", "TO-220", "TO-247", "TO-252", "TO-263", "POWER-SO")
_BIPOLAR_RF_HZ, _FET_RF_HZ = 200e6, 400e6


def bipolar(rated_power_w: Floats, stress: Floats) -> Factors:
    """πR and πS of sections 6.3 and 6.6. `stress` is VCE over the rated VCEO, up to 1.

    Appendix A's power transistor:

    >>> print("{pi_r:.1f} {pi_s:.2f}".format(**bipolar(100, 0.8)))
    5.5 0.54
    """
    return {"pi_r": np.where(rated_power_w <= 0.1, 0.43, rated_power_w**0.37), "pi_s": 0.045 * np.exp(3.1 * stress)}


def power_fet_pi_a(rated_power_w: Floats) -> Floats:
    """Section 6.4, for a FET rated at 2 W or more. These bands start at their limit, where others end at it.

    >>> power_fet_pi_a(np.array([2, 5, 75, 250])).tolist()
    [2.0, 4.0, 8.0, 10.0]
    """
    return banded("power-fet", rated_power_w * (1 + 1e-9))


def thyristor(rated_current_a: Floats, stress: Floats) -> Factors:
    """πR and πS of section 6.10, up to 175 A. `stress` is the blocking voltage over its rating, up to 1.

    >>> print("{pi_r:.1f} {pi_s:.2f}".format(**thyristor(1, 0.7)))
    1.0 0.51
    """
    return {"pi_r": rated_current_a**0.40, "pi_s": np.where(stress <= 0.3 + 1e-12, 0.10, stress**1.9)}


def _rating(parts: Parts, quantity: str, highest: float = math.inf, hint: str | None = None) -> Floats:
    """No part is rated for less than it bears, whatever Appendix A assumes."""
    default = np.fmax(parts.constant(f"default_rated_{quantity}"), parts.given(f"applied_{quantity}"))
    return parts.input(f"rated_{quantity}", highest=highest, default=default, hint=hint)


def _in_band(parts: Parts, lowest_hz: float, highest_hz: float, other_class: str) -> None:
    """Only a stated frequency is the circuit's: that in a transistor's description is its transition frequency."""
    stated_hz = np.where(parts.is_stated("frequency_hz"), parts.given("frequency_hz"), np.nan)
    parts.within(
        "frequency_hz", stated_hz, lowest_hz, highest_hz, hint=f"At that frequency, the class is {other_class}."
    )


def _bipolar(parts: Parts) -> Factors:
    _in_band(parts, 0, _BIPOLAR_RF_HZ, "transistor.rf-low-noise or transistor.rf-power")
    use = {"pi_a": parts.option("bipolar-use")}
    return heated(parts) | use | bipolar(_rating(parts, "power_w"), parts.input("stress"))


def _fet(parts: Parts) -> Factors:
    _in_band(parts, 0, _FET_RF_HZ, "transistor.si-fet-rf")
    # The rating, not the use, makes a power FET: the other two uses are for parts under 2 W.
    has_rating, least_w = parts.known("rated_power_w"), np.fmax(parts.given("applied_power_w"), _SMALL_FET_W)
    by_rating = np.where(has_rating, parts.given("rated_power_w"), least_w) >= _LEAST_POWER_FET_W
    called_power = parts.word("fet-use", where=~by_rating) == "power"
    is_power = by_rating | called_power
    is_small, is_large = (
        parts.lines["outline"].is_in(outlines).fill_null(False).to_numpy()
        for outlines in (_SIGNAL_OUTLINES, _POWER_OUTLINES)
    )
    rated_w = parts.input(
        "rated_power_w",
        lowest=np.where(is_power, _LEAST_POWER_FET_W, 0),
        default=np.where(called_power, np.nan, least_w),
        where=is_power | has_rating | ~is_small,
    )
    message = "a power FET, by its package or its load, has no 'rated_power', so its rate may be up to 14 times too low"
    parts.warn(~has_rating & (is_large | by_rating), "default-rating", message, "State it: it sets πA in section 6.4.")
    pi_a = np.where(is_power, power_fet_pi_a(rated_w), parts.option("fet-use", where=called_power))
    return heated(parts) | {"lambda_b": parts.option("fet"), "pi_a": pi_a}


def _low_noise(parts: Parts) -> Factors:
    _in_band(parts, _BIPOLAR_RF_HZ, math.inf, "transistor.bipolar")
    rated_w = _rating(parts, "power_w", 1, "From 1 W, the class is transistor.rf-power.")
    return heated(parts) | bipolar(rated_w, parts.input("stress"))


def _rf_fet(parts: Parts) -> Factors:
    _in_band(parts, _FET_RF_HZ, math.inf, "transistor.si-fet")
    parts.input("output_power_w", highest=0.3, where=parts.known("output_power_w"))
    return heated(parts) | {"lambda_b": parts.option("rf-fet")}


def _thyristor(parts: Parts) -> Factors:
    return heated(parts) | thyristor(_rating(parts, "current_a", 175), parts.input("stress"))


MODELS = (
    Model("6.3", "λb πT πA πR πS πQ πE", "low-frequency", _bipolar),
    Model("6.4", "λb πT πA πQ πE", "low-frequency", _fet),
    Model("6.5", "λb πT πQ πE", "low-frequency", heated),
    Model("6.6", "λb πT πR πS πQ πE", "high-frequency", _low_noise),
    Model("6.9", "λb πT πQ πE", "high-frequency", _rf_fet),
    Model("6.10", "λb πT πR πS πQ πE", "low-frequency", _thyristor),
)
