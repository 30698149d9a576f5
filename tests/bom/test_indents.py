"""What is an indent, and what only looks like one. Each total is worked out by hand."""

import pytest


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Value", "+5V", "-12V"),
        ("Value", "+BATT", "-BATT"),
        ("Value", ".1uF", ".047"),
        ("Description", "+3V3 regulator", "-5V regulator"),
    ],
)
def test_a_sign_does_not_make_the_row_above_an_assembly(counts, heading, first, second):
    text = f"Reference;{heading};Qty\nR1;10k;1\nRN1 RN2;Resistor array;2\nC1;{first};1\nC2;{second};1\nR2;1k;1"
    assert counts(text) == (6, 0, 0)


@pytest.mark.parametrize("mark", [" ", "*"])
def test_a_stray_space_or_star_multiplies_nothing_and_warns(counts, mark):
    text = f"Description,Qty\nResistor,4\nRelay,3\n{mark}Capacitor,2\n{mark}Diode,1\nLED,1"
    assert counts(text) == (11, 0, 0, ("unclear-structure", 3))


@pytest.mark.parametrize("mark", ["  ", "..", "- "])
@pytest.mark.parametrize("rows_above", [1, 25, 4000])
@pytest.mark.parametrize("last", ["Fuse", '"Fuse,\nslow"'], ids=["quick", "slow"])
def test_an_assembly_is_found_however_far_down(counts, mark, rows_above, last):
    text = "Description,Qty\n" + "Resistor 10k 0603,1\n" * rows_above
    assert counts(f"{text}Lamp driver,4\n{mark}LED,2\n{mark}Capacitor,1\n{last},1") == (rows_above + 4 * 3 + 1, 0, 0)


def test_dots_before_part_numbers_are_levels(counts):
    text = "Part Number;Description;Qty\n800-100;Driver;3\n.100-234;Resistor;2\n.1N4148;Diode;1"
    assert counts(text) == (9, 0, 0)
