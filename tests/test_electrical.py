import pytest

from partscount.electrical import parse_electrical, written
from partscount.findings import BadValueError

VALUES = {
    "F": {"100 nF": 1e-7, "100n": 1e-7, "4n7": 4.7e-9, "4U7F": 4.7e-6, "0,1µF": 1e-7, ".1uf": 1e-7, "1 mF": 1e-3},
    "ohm": {"4k7": 4700, "470": 470, "0R1": 0.1, "R010": 0.01, "2m": 0.002, "1M": 1e6, "1M OHM": 1e6, "2M2": 2.2e6}
    | {"10 mΩ": 0.01, "1meg": 1e6, "4R7 ohm": 4.7, "4,7 кОм": 4700, "0": 0},
    "H": {"4u7": 4.7e-6, "10MH": 0.01},
    "V": {"6V3": 6.3, "-12V": -12, "+3V3": 3.3, "50 VDC": 50, "1KV": 1000, "16": 16, "\N{MINUS SIGN}5 V": -5},
    "W": {"1/8 W": 0.125, "¼W": 0.25, "1½ W": 1.5, "2.5 mW": 0.0025, "250MW": 0.25, "1e-3 W": 0.001, "0": 0},
    "A": {"300MA": 0.3, "1A5": 1.5, "2 amps": 2},
    "Hz": {"16mhz": 16e6, "32.768 kHz": 32768},
    "bit": {"256 kbit": 262144, "2 MB": 16777216, "4Gb": 4294967296},
}


@pytest.mark.parametrize(
    ("text", "unit", "value"), [(text, unit, value) for unit, cases in VALUES.items() for text, value in cases.items()]
)
def test_a_value_is_read_and_written_back(text, unit, value):
    assert parse_electrical(text, unit) == value
    assert parse_electrical(written(value, unit), unit) == value


@pytest.mark.parametrize(
    ("text", "unit", "code"),
    [
        ("0.1", "F", "missing-unit"),
        ("250", "W", "missing-unit"),
        ("16 V", "F", "unknown-unit"),
        ("4k7", "F", "unknown-unit"),
        ("280 MOHM", "ohm", "ambiguous-unit"),
        ("10MF", "F", "ambiguous-unit"),
        ("1,000 pF", "F", "bad-number"),
        ("-1 W", "W", "bad-value"),
        ("4E7", "ohm", "ambiguous-unit"),
        ("10³", "ohm", "unknown-unit"),
        ("1/0 W", "W", "bad-value"),
        ("3-5 V", "V", "bad-value"),
        ("nan", "V", "bad-value"),
        ("", "V", "bad-value"),
    ],
)
def test_what_is_unclear_is_refused(text, unit, code):
    with pytest.raises(BadValueError) as fault:
        parse_electrical(text, unit)
    assert fault.value.code == code
