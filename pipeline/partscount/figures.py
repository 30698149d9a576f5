"""Numbers as people read them, the same in the terminal and in the report."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal, localcontext

MOST_DECIMALS = 12


def significant(value: float, digits: int = 5) -> str:
    """`digits` significant digits, without trailing zeros, and with an exponent only at the extremes.

    >>> significant(0.00051), significant(772701.9), significant(1e-24)
    ('0.00051', '772,702', '1e-24')
    """
    if math.isinf(value):
        return "infinite"
    if value == 0:
        return "0"
    if not 1e-7 <= abs(value) < 1e10:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{_trimmed(mantissa)}e{int(exponent)}"
    return _trimmed(f"{value:,.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}")


def scientific(value: float, digits: int = 3) -> str:
    """
    >>> scientific(0.00047909)
    '4.79e-4'
    """
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(exponent)}" if value else "0"


def percent(share: float) -> str:
    """A share, never rounded to none or all.

    >>> percent(0.4186), percent(0.0001), percent(0.9999)
    ('41.9%', '<0.1%', '>99.9%')
    """
    if 0 < share < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= share < 1 - 1e-12 else f"{share:.1%}"


def reliability(unreliability: float, decimals: int = 5, value: float | None = None) -> str:
    """R = 1 - Q, with as many more decimals as it takes not to print 1 for something that can fail.

    Give R as `value` too where it may be tiny, since 1 - Q then has no digits left.

    >>> reliability(0.02243375), reliability(2e-7), reliability(1e-24)
    ('0.97757', '0.99999980', '1 − 1.00e-24')
    """
    if unreliability == 0:
        return "1"
    if value is not None and value < 1e-3:
        return scientific(value)
    decimals = max(decimals, 1 - math.floor(math.log10(unreliability)) if unreliability < 1e-5 else 0)
    if decimals > MOST_DECIMALS:
        return f"1 − {scientific(unreliability)}"
    with localcontext(prec=60):
        return f"{1 - Decimal(unreliability):.{decimals}f}"


def decimals_to_tell_apart(rows: Iterable[Sequence[float]]) -> int:
    """The fewest decimals, from five, at which the different unreliabilities of each row print differently.

    >>> decimals_to_tell_apart([[1.682e-4, 1.690e-4]])
    6
    """
    decimals = 5
    for row in rows:
        distinct = {float(f"{value:.8e}") for value in row}
        while decimals < MOST_DECIMALS and len({reliability(value, decimals) for value in distinct}) < len(distinct):
            decimals += 1
    return decimals


def decimals_clear_of(target: float | None, unreliability: float, decimals: int) -> int:
    """From `decimals`, the fewest at which no rounding takes a reliability onto the target, or across it.

    >>> decimals_clear_of(0.99, 0.010002, 5), decimals_clear_of(0.99, 0.01, 5), decimals_clear_of(0.99, 0.02, 5)
    (6, 5, 5)
    """
    gap = abs(1 - target - unreliability) if target else 0
    while decimals < MOST_DECIMALS and 1e-15 < gap <= 0.5 * 10.0**-decimals:
        decimals += 1
    return decimals


def factor(value: float) -> str:
    """Three digits, or as many as tell it from 1.

    >>> factor(9.953), factor(1.00002)
    ('9.95', '1.00002')
    """
    return next((text for digits in range(3, 8) if (text := significant(value, digits)) != "1"), "1")


def duration(hours: float, hours_per_year: float, digits: int = 3) -> str:
    """A time in the unit that an engineer would say it in.

    >>> [duration(hours, 8766) for hours in (1, 4383, 8766, 13149, 772702)]
    ['1 h', '6 months', '1 year', '18 months', '88.1 years']
    """
    if math.isinf(hours):
        return "infinite"
    months = 12 * hours / hours_per_year
    if months < 1 - 1e-9:
        return f"{significant(hours, digits)} h"
    in_months = months < 24 - 1e-9 and not math.isclose(months, 12)
    count = significant(months if in_months else months / 12, digits)
    return f"{count} {'month' if in_months else 'year'}{'' if count == '1' else 's'}"


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "part"), counted(1200, "part")
    ('1 part', '1,200 parts')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def whole(count: int) -> str:
    """A count of any size.

    >>> whole(46188), whole(3 * 10**400)
    ('46,188', '3.000e400')
    """
    return f"{count:,}" if count < 10**18 else f"{Decimal(count):.3e}".replace("+", "")


def _trimmed(number: str) -> str:
    return number.rstrip("0").rstrip(".") if "." in number else number
