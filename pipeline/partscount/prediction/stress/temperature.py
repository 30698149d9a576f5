"""Temperature factors, and the temperature that each kind of part is rated at. All are in deg C."""

import math

import numpy as np

from partscount.prediction.stress.parts import Parts
from partscount.prediction.stress.tables import Floats

BOLTZMANN_EV_PER_K = 8.617e-5
ZERO_C_IN_K = 273  # The handbook's, not 273.15.


def acceleration(activation_k: Floats | float, temperature_c: Floats, reference_k: float = 298) -> Floats:
    """exp(−b (1/T − 1/T0)), with b in kelvin, as section 6 writes it.

    >>> print(f"{acceleration(3091, 100):.1f}")
    8.0
    """
    return np.exp(-activation_k * (1 / (temperature_c + ZERO_C_IN_K) - 1 / reference_k))


def arrhenius(activation_ev: Floats | float, temperature_c: Floats, reference_k: float = 298) -> Floats:
    """The same, with the activation energy in eV."""
    return acceleration(activation_ev / BOLTZMANN_EV_PER_K, temperature_c, reference_k)


def junction(parts: Parts, lowest_c: float = 25, highest_c: float = 175) -> Floats:
    """The junction temperature. Where nothing gives its rise, a class's own default counts if it is hotter."""
    direct = parts.lines["junction_is_stated"].to_numpy()
    assumed = ~direct & parts.is_default("rise_c")
    of_class_c = np.where(assumed, parts.constant("default_junction_c"), np.nan)
    derived = ~direct & ~(of_class_c > parts.given("junction_c"))
    ambient_c = parts.input("temperature_c", where=derived)
    parts.input("rise_c", where=derived)
    junction_c = np.fmax(parts.given("junction_c"), of_class_c)
    parts.record("junction_c", junction_c)
    # The default rise may be cut short at the end of the range, but nothing that the user stated may.
    return parts.within("junction_c", junction_c, lowest_c, highest_c, firm=~assumed | (ambient_c > highest_c))


def body(
    parts: Parts,
    lowest_c: float = -math.inf,
    highest_c: float = math.inf,
    *,
    rise_weight: float = 1.0,
    otherwise_rise_c: Floats | float = 0.0,
) -> Floats:
    """The temperature of a part that has no junction. It is that around it, unless the line gives a rise.

    A stated `junction` is taken as its hottest spot.
    """
    direct = parts.lines["junction_is_stated"].to_numpy()
    rises = ~direct & ~parts.is_default("rise_c")
    ambient_c = parts.input("temperature_c", where=~direct)
    rise_c = np.where(rises, parts.input("rise_c", where=rises), otherwise_rise_c)
    body_c = np.where(direct, parts.input("junction_c", where=direct), ambient_c + rise_weight * rise_c)
    return parts.within("temperature_c", body_c, lowest_c, highest_c, firm=np.True_)
