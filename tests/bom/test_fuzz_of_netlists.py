"""A damaged netlist is refused at a line, or is wired as ElementTree reads it. A rail has the volts of its name."""

import random
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partscount.bom.rails import rail_named
from partscount.bom.reading.kicad_xml import netlist_sheet
from partscount.findings import InputError

TEXTS = ("", " ", "1", "2", "C1", "C2", "R?", "#PWR01", "GND", "+5V", "dnp", "Value", "&amp;", "&x;", "<", "é", "\0")
WORDS = ("VCC", "VDD", "USB", "GND", "CORE", "ISO", "EN", "A", "P", "N", "_", "_", "-", "+", "/")
FIGURES = ("0V", "0V9", "0V85", "1V05", "1V8", "3V3", "3.3V", "1P2V", "5V", "12V", "2")


def damaged(text, chance):
    lines = text.splitlines()
    for _ in range(chance.choice((1, 2, 5))):
        place, kind = chance.randrange(len(lines)), chance.random()
        if kind < 0.6 and (spots := list(re.finditer(r'(?<==")[^"]*|(?<=>)[^<>]+(?=<)', lines[place]))):
            spot = chance.choice(spots)
            lines[place] = lines[place][: spot.start()] + chance.choice(TEXTS) + lines[place][spot.end() :]
        elif kind < 0.8:
            lines.insert(place, chance.choice([line for line in lines if line.endswith("/>")]))
        elif lines[place].endswith("/>") or kind > 0.98:
            del lines[place]
    return "\n".join(lines)


def check_netlist(text):
    try:
        sheet = netlist_sheet(text.encode(), "a.xml", None)
    except InputError as fault:
        assert all(one.file and (one.line or one.code != "bad-xml") for one in fault.findings)
        return
    root = ElementTree.fromstring(text)
    references = [one.get("ref", "").strip() for one in root.findall("components/comp")]
    assert [one for one in sheet.cells["c0"][1:] if one] == [one for one in references if one and one[0] != "#"]
    nets = root.findall("nets/net")
    nodes = {(one.get("ref", "").strip(), one.get("pin"), net.get("name", "")) for net in nets for one in net}
    for reference in references:
        if pins := sheet.wiring.terminals(reference):
            assert {(reference, pin.number, pin.net) for pin in pins} == {one for one in nodes if one[0] == reference}
            assert pins[0].number != pins[1].number


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_netlist(root, seed):
    text, chance = (root / "examples/netlist-board/amplifier.xml").read_text("utf-8"), random.Random(seed)
    for _ in range(25):
        check_netlist(damaged(text, chance))


@settings(max_examples=500)
@given(st.lists(st.sampled_from(WORDS), max_size=2), st.sampled_from(FIGURES), st.sampled_from(("", *WORDS)))
def test_a_rail_has_the_volts_of_its_name(before, figure, after):
    if (rail := rail_named("".join([*before, figure, after]))) is None or after == "/" or figure == "2":
        return
    # A hyphen that follows a word may only join the two.
    assert before[-1:] != ["-"] or not before[0].isalpha()
    volts = float(re.sub("[PV]", ".", figure.removesuffix("V")))
    assert rail.volts == (-volts if before[-1:] in (["-"], ["N"]) else volts)
