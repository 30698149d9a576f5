"""Warns of what a line states and its model passes over."""

import numpy as np

from partscount.bom.line_columns import BY_INPUT, HANDBOOK_COLUMNS
from partscount.prediction.inputs import GOVERNED
from partscount.prediction.stress.choices import WORD_COLUMNS
from partscount.prediction.stress.parts import DEFAULT, Parts
from partscount.prediction.stress.tables import Mask

# These serve only part stress. A load or a rating that a model does not take may still be there for derating.
_OF_MODELS = dict.fromkeys((*WORD_COLUMNS, *(column.input for column in HANDBOOK_COLUMNS)))
# Nothing in their names says that only FIDES takes them.
_OF_FIDES = ("elements", "terminations", "track_width_um")


def warn_of_unused(parts: Parts, study_uses_fides: bool) -> None:
    for name in (*_OF_MODELS, *(() if study_uses_fides else _OF_FIDES)):
        if parts.lines[name].null_count() < len(parts):
            _idle(parts, name, parts.is_stated(name) & ~_used(parts, name))
    if "temperature_c" in parts.used and "rise_c" not in parts.used:
        is_direct = parts.lines["junction_is_stated"].to_numpy()
        _idle(parts, "junction_c", is_direct)
        _idle(parts, "rise_c", ~is_direct & parts.is_stated("rise_c"))
    if "stress" in parts.used:
        _loads_without_ratings(parts)
    if "rise_c" in parts.used:
        message = "'applied_power' gives no rise without 'theta', so the default rise is used"
        is_idle = _defaulted(parts, "rise_c") & parts.is_stated("applied_power_w") & ~parts.known("theta_c_per_w")
        parts.warn(is_idle, "unused-input", message, "State 'theta', 'rise' or 'junction'.")


def _loads_without_ratings(parts: Parts) -> None:
    on_default = _defaulted(parts, "stress")
    for quantity, families in GOVERNED.items():
        applied, rated = f"applied_{quantity}", f"rated_{quantity}"
        if not (governs := on_default & parts.lines["family"].is_in(families).to_numpy()).any():
            continue
        needs = {applied: rated}
        if quantity == "power_w":
            needs |= dict.fromkeys(("applied_voltage_v", "applied_current_a"), "resistance_ohm")
        for load, partner in needs.items():
            given, lacking = BY_INPUT[load].name, BY_INPUT[partner].name
            message = f"'{given}' gives no stress without '{lacking}', so the default stress is used"
            is_idle = governs & parts.is_stated(load) & ~parts.known(partner)
            parts.warn(is_idle, "unused-input", message, f"State '{lacking}', or the 'stress'.")


def _idle(parts: Parts, name: str, where: Mask) -> None:
    message = f"'{BY_INPUT[name].name}' changes nothing in this part's model, of section {parts.section}"
    parts.warn(where, "unused-input", message, "Leave it blank.")


def _used(parts: Parts, name: str) -> Mask:
    return parts.used[name][1].astype(bool) if name in parts.used else np.zeros(len(parts), dtype=bool)


def _defaulted(parts: Parts, name: str) -> Mask:
    return np.asarray(parts.used[name][1] == DEFAULT)
