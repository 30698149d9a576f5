"""Electrical values with their units, as users and exports write them. Inside, each is in its base unit."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from partscount.findings import BadValueError, quoted
from partscount.quantities import parse_number


@dataclass(frozen=True)
class _Unit:
    """`spellings` matches the unit in lower case. `powers` has the exponent of each prefix that a part can have."""

    quantity: str
    symbol: str
    spellings: str
    powers: dict[str, int]
    examples: str


# Where only one of milli and mega is possible, the letter's case does not matter: distributors write 300MA.
_UNITS = {
    "F": _Unit("capacitance", "F", "f|farads?|ф", {"p": -12, "n": -9, "u": -6, "m": -3}, "'100 nF' or '4n7'"),
    "ohm": _Unit("resistance", "Ω", "r|ω|ohms?|ом", {"u": -6, "m": -3, "k": 3, "meg": 6, "g": 9}, "'47 ohm' or '4k7'"),
    "H": _Unit("inductance", "H", "h|henry|гн", {"p": -12, "n": -9, "u": -6, "m": -3}, "'10 uH' or '4u7'"),
    "V": _Unit("voltage", "V", "(?:v|volts?|в) ?(?:dc|ac)?", {"u": -6, "m": -3, "k": 3}, "'16 V' or '6V3'"),
    "W": _Unit("power", "W", "w|watts?|вт", {"n": -9, "u": -6, "m": -3, "k": 3}, "'2.5 mW' or '1/8 W'"),
    "A": _Unit("current", "A", "a|amps?|amperes?|а", {"n": -9, "u": -6, "m": -3, "k": 3}, "'2 A' or '20 mA'"),
    "Hz": _Unit("frequency", "Hz", "hz|hertz|гц", {"k": 3, "m": 6, "meg": 6, "g": 9}, "'16 MHz' or '32.768 kHz'"),
    "bit": _Unit("memory size", "bit", "b|bits?|bytes?", {"k": 3, "m": 6, "g": 9}, "'256 kbit' or '2 MB'"),
}
_PREFIX_SPELLINGS = {"μ": "u", "мк": "u", "п": "p", "н": "n", "м": "m", "к": "k"}
_PREFIX = r"(?P<prefix>meg|мк|[pnuμmkgпнмк])?"
_PLAIN = re.compile(r"(?P<number>(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)(?:e[-+]?[0-9]{1,2})?) ?(?P<unit>\D*)", re.I)
# IEC 60062 puts the prefix or the unit where the decimal point would be.
_LETTER_AS_POINT = re.compile(r"([0-9]+|(?=r))([pnuμmkgrvwa])([0-9]+) ?(\D*)", re.I)
_FRACTION = re.compile(r"(?:([0-9]{1,3}) )?([0-9]{1,2}) ?[/⁄] ?([1-9][0-9]?) ?(\D+)")
# Philips wrote 4.7 Ω as 4E7, and a spreadsheet's 40 MΩ has a sign.
_E_AS_POINT = re.compile(r"[0-9]+E[0-9]+")
_BARE_NUMBER_UNITS, _SIGNED_UNITS = ("V", "ohm"), ("V", "A")
_LONGEST_TEXT = 40
_SHOWN_PREFIXES = {9: "G", 6: "M", 3: "k", 0: "", -3: "m", -6: "µ", -9: "n", -12: "p"}


def parse_electrical(text: object, unit: str) -> float:
    """The value in `unit`, which is one of F, ohm, H, V, W, A, Hz and bit.

    >>> parse_electrical("4n7", "F"), parse_electrical("1/8 W", "W"), parse_electrical("-12V", "V")
    (4.7e-09, 0.125, -12.0)
    """
    plain = _plain(str(text))
    if unit == "ohm" and _E_AS_POINT.fullmatch(plain):
        raise BadValueError("ambiguous-unit", f"the E of {quoted(text)} can be read in two ways", "Write 4R7 or 40M.")
    sign = -1 if plain.startswith("-") else 1
    split = _number_and_unit(plain[1:].lstrip() if plain.startswith(("+", "-")) else plain, unit)
    if split is None or (sign < 0 and unit not in _SIGNED_UNITS):
        raise _fault("bad-value", f"{quoted(text)} is no {_UNITS[unit].quantity}", unit)
    number, suffix = split
    if not suffix and number and unit not in _BARE_NUMBER_UNITS:
        raise _fault("missing-unit", f"the {_UNITS[unit].quantity} {quoted(text)} has no unit", unit)
    return float(sign * number * _scale(suffix, unit, text))


def written(value: float, unit: str) -> str:
    """The value with the prefix that suits it.

    >>> written(1e-7, "F"), written(4700, "ohm"), written(2**20, "bit")
    ('100 nF', '4.7 kΩ', '1 Mbit')
    """
    step = 1024 if unit == "bit" else 1000
    power = next((power for power in _SHOWN_PREFIXES if abs(value) >= step ** (power // 3) * (1 - 1e-9)), 0)
    return f"{value / step ** (power // 3):.6g} {_SHOWN_PREFIXES[power]}{_UNITS[unit].symbol}"


def _plain(text: str) -> str:
    """Unicode's plain forms, which alone would make 103 of 10³, and 11/2 of 1½."""
    if not text.isascii():
        text = "".join(map(_plain_sign, text.replace("\N{MINUS SIGN}", "-")))
    return " ".join(text.split())


def _plain_sign(sign: str) -> str:
    plain = unicodedata.normalize("NFKC", sign)
    if "⁄" in plain and plain != sign:
        return f" {plain} "
    return sign if unicodedata.category(sign) == "No" else plain


def _number_and_unit(text: str, unit: str) -> tuple[Decimal, str] | None:
    if len(text) > _LONGEST_TEXT:
        return None
    if match := _PLAIN.fullmatch(text):
        return Decimal(repr(parse_number(match["number"]))), match["unit"]
    if match := _LETTER_AS_POINT.fullmatch(text):
        whole, letter, fraction, rest = match.groups()
        is_unit_twice = letter.lower() == "r" and rest and re.fullmatch(_UNITS["ohm"].spellings, rest.lower())
        return Decimal(f"{whole}.{fraction}"), rest if is_unit_twice else f"{letter} {rest}".strip()
    if unit == "W" and (match := _FRACTION.fullmatch(text)):
        whole, above, below, suffix = match.groups()
        if not whole or int(above) < int(below):
            return Decimal(whole or 0) + Decimal(above) / Decimal(below), suffix
    return None


def _scale(suffix: str, unit: str, text: object) -> Decimal:
    known = _UNITS[unit]
    match = re.fullmatch(f"{_PREFIX} ?(?P<name>{known.spellings})?", suffix, re.I)
    letter = (match["prefix"] or "") if match else ""
    prefix = _PREFIX_SPELLINGS.get(letter.lower(), letter.lower())
    if match is None or (prefix and prefix not in known.powers):
        raise _fault("unknown-unit", f"{quoted(suffix)} is not a unit of {known.quantity}", unit)
    # Distributors' capitals hide the prefix: MOHM is as often milli as mega, and MF was the microfarad.
    if (unit == "ohm" and suffix in ("MOHM", "MOHMS")) or (unit == "F" and letter == "M"):
        hint = "Write mΩ or MΩ." if unit == "ohm" else "Write uF or mF."
        raise BadValueError("ambiguous-unit", f"the M of {quoted(text)} can be read in two ways", hint)
    power = 6 if unit == "ohm" and letter in ("M", "М") else known.powers.get(prefix, 0)
    if unit != "bit":
        return Decimal(10) ** power
    name = match["name"] or ""
    return Decimal(1024) ** (power // 3) * (8 if name == "B" or name.lower().startswith("byte") else 1)


def _fault(code: str, message: str, unit: str) -> BadValueError:
    return BadValueError(code, message, f"Write a number and a unit, such as {_UNITS[unit].examples}.")
