import pytest

from partscount.bom.rails import rail_named

PARTS = {
    "C": ("100nF 50V X7R", "C_0603_1608Metric", "C"),
    "R": ("1k 0.25W", "R_1206_3216Metric", "R"),
    "D": ("1N4148 100V", "D_SOD-123", "D"),
    "RN": ("1k 0.25W", "R_Array_Convex_4x0603", "R_Pack04"),
    "CP": ("10uF 50V", "CP_EIA-7343-31_Kemet-D", "C_Polarized"),
}
SYMBOLS = '<libpart lib="Device" part="D"><pins><pin num="1" name="K"/><pin num="2" name="A"/></pins></libpart>'


def netlist(wires):
    """`wires` has the nets of each reference's pins, in order."""
    components, nodes = [], {}
    for reference, nets in wires.items():
        value, footprint, symbol = PARTS[reference.rstrip("0123456789")]
        cells = f'<value>{value}</value><footprint>{footprint}</footprint><libsource lib="Device" part="{symbol}"/>'
        components.append(f'<comp ref="{reference}">{cells}</comp>\n')
        for pin, net in enumerate(nets.split(), start=1):
            nodes[net] = nodes.get(net, "") + f'<node ref="{reference}" pin="{pin}"/>'
    nets = "".join(f'<net name="{net}">{own}</net>' for net, own in nodes.items())
    parts = f"<components>\n{''.join(components)}</components><libparts>{SYMBOLS}</libparts>"
    return f'<?xml version="1.0"?><export version="E">{parts}<nets>{nets}</nets></export>'


@pytest.fixture
def rated(evaluate, study):
    def run(wires, nets="{}"):
        return evaluate(study(f'mission.method = "stress"\nblocks.a.nets = {nets}', {"a.xml": netlist(wires)}))

    return run


def volts(run):
    inputs = {line["reference"]: line["inputs"] for line in run.json["blocks"]["a"]["lines"]}
    return {reference: own["applied_voltage"]["value"] for reference, own in inputs.items() if "applied_voltage" in own}


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("+3V3 3V3 +3.3V +3.3VA P3V3 VCC3V3 VDD_3V3 +3v3_mcu /a/b/+3V3 3.3VDC V_{CC}3V3", 3.3),
        ("-12V -12VA N12V /analog/-12V VCC_-12V", -12),
        ("GND AGND GNDA DGND PGND GNDPWR GNDREF GND_USB 0V /power/GND GND2", 0),
        ("VCC VSS VEE VBAT VBUS Earth CHASSIS +5V_EN 5V_PG 12V_SW EN_3V3 GND_SENSE 230VAC /+5V/FB Net-(U1-5V)", None),
        ("VEE_5V 3V3_ADC_DIV 12V_ADC 5V_DET VCC-3V3 USB-5V 0V2 CORE_0V9", None),
        ("0V9 +0V9 P0V9 VDD_0V9 0V9_CORE", 0.9),
    ],
)
def test_what_a_name_says(names, expected):
    said = {name: rail.volts if (rail := rail_named(name)) else None for name in names.split()}
    assert said == dict.fromkeys(said, expected)


def test_rails_feed_part_stress(rated):
    known = {
        "C1": ("+12V -12V", 24),
        "C2": ("AGND -5V", 5),
        "C3": ("/power/VBAT GND", 8.4),
        "C4": ("+5V_ISO GND_ISO", 5),
        "C5": ("AGND GND", 0),
        "C6": ("+3V3 GND", 3.6),
        "R1": ("+12V +5V", 7),
        "D1": ("+12V GND", 12),
    }
    unknown = {
        "C7": "/FB GND",
        "C8": "GND GND_ISO",
        "C9": "GND1 GND2",
        "C10": "Earth GND",
        "R2": "+5V_IN +5V",
        "RN1": "+5V +5V GND GND",
        "D2": "+5V +12V",
    }
    run = rated({name: nets for name, (nets, _) in known.items()} | unknown, '{ VBAT = "8.4 V", "+3V3" = 3.6 }')
    seen = volts(run)
    [resistor] = [line["inputs"] for line in run.json["blocks"]["a"]["lines"] if line["reference"] == "R1"]
    assert seen == {name: across for name, (_, across) in known.items() if name != "R1"}
    assert resistor["stress"] == {"value": pytest.approx(7**2 / 1000 / 0.25), "origin": "read"}
    others = [line for line in run.json["blocks"]["a"]["lines"] if line["reference"] in unknown]
    assert "read" not in {line["inputs"].get("stress", {}).get("origin") for line in others}


def test_stated_nets_that_name_none_or_several(rated):
    wires = {"C1": "/a/OUT GND", "C2": "/b/OUT GND"}
    run = rated(wires, '{ OUT = "5 V", "/b/OUT" = "-9 V", VBAT = "4 V" }')
    assert volts(run) == {"C1": 5, "C2": 9}
    assert {("ambiguous-net", "study.toml", 2), ("unknown-net", "study.toml", 2)} <= set(run.findings)


def test_a_polarised_capacitor_the_wrong_way_round(rated):
    findings = rated({"CP1": "GND -12V", "CP2": "-12V GND"}).findings
    assert [finding for finding in findings if finding[0] == "reversed-capacitor"] == [
        ("reversed-capacitor", "a.xml", 3)
    ]


def test_nets_without_a_netlist(evaluate, study):
    run = evaluate(study('blocks.a.nets.VBAT = "4 V"', {"a.csv": "part,quantity\ncapacitor.cdr,1\n"}))
    assert run.findings == [("unused-key", "study.toml", 1)]


def test_a_stated_stress_does_not_hide_the_rails(cli, study):
    """A stress of 0.3 is 15 V on the 50 V capacitors, and 8.66 V on a 1 kΩ resistor of 0.25 W."""
    wires = {"C1": "+12V -12V", "C2": "+12V GND", "R1": "+12V GND", "R2": "+5V GND"}
    files = {"a.xml": netlist(wires), "map.csv": "pattern,stress\n*,0.3\n"}
    run = cli("derate", study('mapping = "map.csv"', files), "--format", "json")
    assert run.findings == [("conflicting-stress", "a.xml", 2), ("conflicting-stress", "a.xml", 4)]
    assert "8.66 V" in run.json["findings"][1]["message"]
