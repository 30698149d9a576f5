"""Section 15: connectors and sockets."""

import numpy as np

from partscount.prediction.stress.model import Factors, Model, base_rate
from partscount.prediction.stress.parts import Parts
from partscount.prediction.stress.tables import Floats, banded
from partscount.prediction.stress.temperature import arrhenius, body


def insert_rise_c(current_a: Floats, gauge: Floats) -> Floats:
    """Section 15.1: the heating by the current in each contact, for gauges 12 to 32.

    A gauge that the handbook does not list counts as the next thinner one.

    >>> print(f"{insert_rise_c(4, 22):.0f}")
    13
    """
    return banded("gauge", gauge) * current_a**1.85


def socket_pi_p(pins: Floats) -> Floats:
    """Section 15.2, for up to 180 active pins.

    >>> print(f"{socket_pi_p(40):.1f}")
    5.5
    """
    return np.exp(((pins - 1) / 10) ** 0.39)


def _connector(parts: Parts) -> Factors:
    loaded = parts.known("applied_current_a") & parts.is_default("rise_c")
    heats = loaded & parts.known("gauge")
    message = "the current's heating is left out, since the contact's gauge is not known"
    parts.warn(loaded & ~heats, "unused-input", message, "State 'gauge', or the insert's 'rise'.")
    rise_c = insert_rise_c(parts.input("applied_current_a", where=heats), parts.input("gauge", 12, 32, where=heats))
    return base_rate(parts) | {
        "pi_t": arrhenius(0.14, body(parts, otherwise_rise_c=np.where(heats, rise_c, 0.0))),
        "pi_k": banded("matings", parts.input("matings")),
        "pairs": parts.option("halves"),
    }


def _socket(parts: Parts) -> Factors:
    return base_rate(parts) | {"pi_p": socket_pi_p(parts.input("pins", 1, 180))}


MODELS = (
    Model("15.1", "λb πT πK πQ πE × pairs", "connector", _connector),
    Model("15.2", "λb πP πQ πE", "socket", _socket),
)
