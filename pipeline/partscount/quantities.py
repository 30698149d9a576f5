"""Rates and times with their units, as users write them. Inside, rates are per hour and times are hours."""

import math
import re
from decimal import Decimal

from partscount.findings import BadValueError, quoted

HOURS_PER_YEAR = 8766.0
FIT = 1e-9
FPMH = 1e-6
RATE_RANGE_PER_HOUR = (1e-30, 1e6)
TIME_RANGE_HOURS = (1e-9, 1e12)

_NUMBER = r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,4})?"
_QUANTITY = re.compile(rf"({_NUMBER})\s*(.*)", re.DOTALL)
# Groups of three digits that can only be thousands: 2,500,000 or 2.500.000, and 250 000 or 250'000.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,])[0-9]{3}(?:\1[0-9]{3})+|(?:[\s'][0-9]{3})+)(?![0-9.,eE])")
_THOUSANDS_OR_DECIMAL = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
_RATE_HINT = "Write a number and a unit, such as '5 FIT', '0.005 FPMH', '5e-9 /h' or '0.0357 /year'."
_TIME_HINT = "Write a number and a unit, such as '500 h', '30 days', '6 months' or '2 years'."


def parse_number(text: str) -> float:
    """A finite number, with a decimal point or comma.

    >>> parse_number("12,5")
    12.5
    """
    digits = text.strip()
    if not re.fullmatch(_NUMBER, digits) or not math.isfinite(value := float(digits.replace(",", "."))):
        raise BadValueError("bad-number", f"{quoted(text)} is not a number", "Write it like 0.05 or 5e-2.")
    if _THOUSANDS_OR_DECIMAL.fullmatch(digits):
        whole, fraction = digits.replace(",", ""), digits.replace(",", ".")
        raise BadValueError("bad-number", f"{quoted(text)} could be {whole} or {fraction}", "Write one of those.")
    return value


def unit_hours(unit: str, hours_per_year: float = HOURS_PER_YEAR) -> float | None:
    """The hours in one `unit` of time, or None if it is no such unit."""
    name = unit.strip().casefold()
    for spellings, hours in (
        (("s", "sec", "second", "seconds"), 1 / 3600),
        (("min", "minute", "minutes"), 1 / 60),
        (("h", "hr", "hrs", "hour", "hours"), 1.0),
        (("d", "day", "days"), 24.0),
        (("week", "weeks"), 168.0),
        (("mo", "month", "months"), hours_per_year / 12),
        (("y", "yr", "yrs", "year", "years"), hours_per_year),
    ):
        if name in spellings:
            return hours
    return None


def parse_time(value: object, hours_per_year: float = HOURS_PER_YEAR) -> float:
    """A time in hours.

    >>> parse_time("6 months"), parse_time("2,500,000 h")
    (4383.0, 2500000.0)
    """
    digits, unit = _split(value, "time", _TIME_HINT)
    hours = unit_hours(unit, hours_per_year)
    if hours is None:
        raise BadValueError("unknown-unit", f"{quoted(unit)} is not a unit of time", _TIME_HINT)
    return _in_range(digits, hours, TIME_RANGE_HOURS, "time", value, "h")


def parse_rate(value: object, hours_per_year: float = HOURS_PER_YEAR) -> float:
    """A rate per hour.

    >>> parse_rate("2 /day") == 2 / 24
    True
    """
    digits, unit = _split(value, "rate", _RATE_HINT)
    return _in_range(digits, _unit_per_hour(unit, hours_per_year), RATE_RANGE_PER_HOUR, "rate", value, "/h")


def last_digit_per_hour(value: object, hours_per_year: float = HOURS_PER_YEAR) -> float:
    """What one step of a written rate's last digit is worth.

    >>> last_digit_per_hour("0.250 /h")
    0.001
    """
    digits, unit = _split(value, "rate", _RATE_HINT)
    exponent = int(Decimal(digits.replace(",", ".")).as_tuple().exponent)
    return float(f"1e{exponent}") * _unit_per_hour(unit, hours_per_year)


def _split(value: object, kind: str, hint: str) -> tuple[str, str]:
    text = str(value).strip().replace("\N{MINUS SIGN}", "-")
    if grouped := _GROUPED.match(text):
        text = re.sub(r"\D", "", grouped[0]) + text[grouped.end() :]
    match = _QUANTITY.fullmatch(text)
    if match is None or re.match(r"[.,']?[0-9]", match[2]):
        raise BadValueError(f"bad-{kind}", f"{quoted(value)} is not a {kind}", hint)
    if not match[2]:
        raise BadValueError("missing-unit", f"the {kind} {quoted(value)} has no unit", hint)
    return match[1], match[2]


def _unit_per_hour(unit: str, hours_per_year: float) -> float:
    name = "".join(unit.casefold().split())
    named = {"fit": FIT, "fits": FIT, "fpmh": FPMH, "/10^6h": FPMH, "/1e6h": FPMH, "/10^9h": FIT, "/1e9h": FIT}
    if name in named:
        return named[name]
    period = re.fullmatch(r"(?:/|per)(.+)", name)
    hours = unit_hours(period[1], hours_per_year) if period else None
    if hours is None:
        raise BadValueError("unknown-unit", f"{quoted(unit)} is not a unit of rate", _RATE_HINT)
    return 1 / hours


def _in_range(digits: str, scale: float, bounds: tuple[float, float], kind: str, written: object, unit: str) -> float:
    value = parse_number(digits) * scale
    if value < 0:
        raise BadValueError(f"bad-{kind}", f"the {kind} {quoted(written)} is negative", "Remove the minus sign.")
    if Decimal(digits.replace(",", ".")) != 0 and not bounds[0] <= value <= bounds[1]:
        message = f"the {kind} {quoted(written)} is outside {bounds[0]:g} to {bounds[1]:g} {unit}"
        raise BadValueError(f"bad-{kind}", message, "Check the exponent and the unit.")
    return abs(value)
