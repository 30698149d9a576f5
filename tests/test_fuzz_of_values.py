"""Whatever is written, a value is refused or means what a second reader says, which works on words from the right."""

import math
import re
import unicodedata
from fractions import Fraction

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partscount.bom.line_columns import LINE_COLUMNS
from partscount.bom.mtbf import with_mtbf_as_rate
from partscount.electrical import parse_electrical
from partscount.findings import BadValueError, InputError
from partscount.quantities import parse_rate

NAMES = {
    "F": ["farad", "f"],
    "ohm": ["ohms", "ohm", "ω", "r"],
    "H": ["h"],
    "V": ["vdc", "volts", "v"],
    "W": ["watt", "w"],
    "A": ["amps", "a"],
    "Hz": ["hz"],
    "bit": ["bytes", "bit", "b"],
}
POWERS = {"p": -12, "n": -9, "u": -6, "µ": -6, "m": -3, "k": 3, "g": 9}
HOURS = {"h": 1, "hours": 1, "days": 24, "months": Fraction(8766, 12), "years": 8766}
ODD = ["½", "¼", "²", "³", "①", "\u2009", "'", "/", "-", "e", "E", "e-", "e99", "nan", "inf", "_", "%", "\n"]
PIECES = st.sampled_from([*"0123456789" * 2, *".,., ", "000", ",000", ".000", " 000", *ODD])
NUMBERS = st.lists(PIECES, min_size=1, max_size=5).map("".join)
PREFIXES = st.sampled_from(["", "", *POWERS, "M", "K", "R", "V"])


def spellings(unit):
    name = st.sampled_from(["", *NAMES[unit], *(name.upper() for name in NAMES[unit])])
    parts = NUMBERS, PREFIXES, st.sampled_from(["", "", " ", "7", "05"]), name
    return st.tuples(st.tuples(*parts).map("".join), st.just(unit))


def number(text):
    """None for what no reader takes as one number."""
    text = text.strip()
    if text[-1:] in ("½", "¼"):
        whole = number(text[:-1].strip() or "0")
        return None if whole is None else whole + Fraction(unicodedata.numeric(text[-1]))
    if mixed := re.fullmatch(r"([0-9]+) ([0-9]+) ?/ ?([1-9][0-9]*)", text):
        return int(mixed[1]) + Fraction(int(mixed[2]), int(mixed[3]))
    first, *groups = re.split(r"[\s']", text)
    for mark in ",.":
        if text.count(mark) > 1:
            first, *groups = text.split(mark)
    if groups and all(len(group.replace(",", ".").partition(".")[0]) == 3 for group in groups):
        text = first + "".join(groups)
    try:
        digits = "".join(text.split()) if "/" in text or text[:1] == "-" else text
        return Fraction(digits.replace(",", ".")) if digits.isascii() and "_" not in text else None
    except (ValueError, ZeroDivisionError):
        return None


def meaning(text, unit):
    text = " ".join(text.split())
    name = next((text[-len(name) :] for name in NAMES[unit] if text.lower().endswith(name)), "")
    text = text.removesuffix(name).strip()
    head = text.rstrip("0123456789")
    letter = head[-1] if head[-1:].lower() in [*POWERS, "r", unit.lower()] else ""
    if letter:
        text = f"{head[:-1].strip()}.{text[len(head) :]}" if text != head else head[:-1]
    power = POWERS.get(letter.lower(), 0)
    if (letter == "M" and unit == "ohm") or (power == -3 and unit in ("Hz", "bit")):
        power = 6
    scale = Fraction(10) ** power
    if unit == "bit":
        scale = 1024 ** (power // 3) * (8 if name == "B" or name.lower() == "bytes" else 1)
    return None if (figure := number(text)) is None else figure * scale


@settings(max_examples=600)
@given(st.sampled_from(list(NAMES)).flatmap(spellings))
def test_an_electrical_value(case):
    try:
        value = parse_electrical(*case)
    except BadValueError as fault:
        assert fault.hint
    else:
        assert (expected := meaning(*case)) is not None
        assert value == pytest.approx(float(expected), rel=1e-12, abs=0)


@settings(max_examples=200)
@given(NUMBERS, st.sampled_from(list(HOURS)))
def test_an_mtbf(digits, unit):
    rows = pl.DataFrame({"line": [7], "mtbf": [f"{digits} {unit}"], "rate": [""]})
    try:
        rate = with_mtbf_as_rate(rows, "map.csv")["rate"][0]
    except InputError as fault:
        assert [(finding.file, finding.line) for finding in fault.findings] == [("map.csv", 7)]
    else:
        assert (expected := number(digits)) is not None
        assert 1 / parse_rate(rate) == pytest.approx(float(expected * HOURS[unit]))


@settings(max_examples=200)
@given(st.one_of(st.text(), st.builds("{}{}".format, NUMBERS, st.sampled_from(["", "%", " °C", "mm", " h", " V"]))))
def test_every_column_gives_a_number_or_nothing(cell):
    values = [column.value(cell) for column in LINE_COLUMNS if column.limits]
    assert not any(math.isnan(value) for value in values if value is not None)


@pytest.mark.parametrize("cell", ["2,500,000 h", "2.500.000 h", "2 500 000 hours", "2'500'000h"])
def test_an_mtbf_as_a_data_sheet_prints_it(cell):
    rows = pl.DataFrame({"line": [2], "mtbf": [cell], "rate": [""]})
    assert parse_rate(with_mtbf_as_rate(rows, "map.csv")["rate"][0]) == pytest.approx(400e-9)


@pytest.mark.parametrize(
    ("cell", "code"), [("2,500,000", "missing-unit"), ("250,000 h", "bad-number"), ("250.000 h", "bad-number")]
)
def test_an_mtbf_that_is_unclear(cell, code):
    with pytest.raises(InputError) as refusal:
        with_mtbf_as_rate(pl.DataFrame({"line": [2], "mtbf": [cell], "rate": [""]}), "map.csv")
    assert [finding.code for finding in refusal.value.findings] == [code]
