"""Expected limits are those of ECSS-Q-ST-30-11C Rev.2, worked out by hand from the table that each case names."""

import csv
import io

import pytest

from partscount.analyses.derating.reading import built_in_rules
from partscount.analyses.derating.rules import names_class
from partscount.library.load import load_library
from partscount.model.basis import Basis

CASES = {
    # 6-1: 60% to 85 °C, 40% at 110 °C
    "at the limit": ("capacitor.cdr", {"applied_voltage": "3.78 V", "rated_voltage": "6.3 V"}, "pass"),
    "just past it": ("capacitor.cdr", {"stress": "0.601"}, "fail"),
    "on the slope": ("capacitor.cdr", {"stress": "0.48", "temperature": "100"}, "pass"),
    "above the slope": ("capacitor.cdr", {"stress": "0.49", "temperature": "100"}, "fail"),
    "at its end": ("capacitor.cdr", {"stress": "0.4", "temperature": "110"}, "pass"),
    "past its end, whatever the stress": ("capacitor.cdr", {"temperature": "111"}, "fail"),
    "no stress": ("capacitor.cdr", {}, "unknown"),
    "no rating": ("capacitor.cdr", {"applied_voltage": "1 V"}, "unknown"),
    "a waiver": ("capacitor.cdr", {"stress": "0.7", "waiver": "RFD-1"}, "waived"),
    "a word that is no waiver": ("capacitor.cdr", {"stress": "0.7", "waiver": "No"}, "fail"),
    "a waiver that is not needed": ("capacitor.cdr", {"stress": "0.1", "waiver": "RFD-1"}, "pass"),
    "a waiver with no stress": ("capacitor.cdr", {"waiver": "RFD-1"}, "unknown"),
    "a waiver past the rating": ("capacitor.cdr", {"stress": "1.1", "waiver": "RFD-1"}, "fail"),
    "aluminium": ("capacitor.ce", {"stress": "0.9"}, "no-rule"),
    "aluminium past its rating": ("capacitor.ce", {"stress": "1.2"}, "fail"),
    # 6-30: power 50%, voltage 80%
    "a further check": ("resistor.rm", {"stress": "0.1", "applied_voltage": "45 V", "rated_voltage": "50 V"}, "fail"),
    "only a further check": ("resistor.rm", {"applied_voltage": "5 V", "rated_voltage": "50 V"}, "unknown"),
    # 6-33: 60% to 25 °C, nothing at the rated temperature
    "a slope to the rating": (
        "resistor.rd",
        {"stress": "0.31", "temperature": "90", "rated_temperature": "155"},
        "fail",
    ),
    "below that slope": ("resistor.rd", {"stress": "0.3", "temperature": "90", "rated_temperature": "155"}, "pass"),
    "a slope with no end": ("resistor.rd", {"stress": "0.3"}, "unknown"),
    "above all of that slope": ("resistor.rd", {"stress": "0.7"}, "fail"),
    # 6-36: 80%; junction 110 °C, or 40 °C below the rating
    "a default junction": ("transistor.si-fet", {"stress": "0.8", "temperature": "100"}, "pass"),
    "a rise": ("transistor.si-fet", {"stress": "0.5", "rise": "81"}, "fail"),
    "theta": ("transistor.si-fet", {"stress": "0.5", "theta": "100", "applied_power": "0.9 W"}, "fail"),
    "too hot for any junction": ("transistor.si-fet", {"temperature": "115"}, "fail"),
    "the margin": ("transistor.si-fet", {"stress": "0.5", "junction": "90", "rated_temperature": "125"}, "fail"),
    "only a junction": ("transistor.si-fet", {"junction": "50"}, "unknown"),
    # 6-38: GaAs 115 °C
    "GaAs": ("transistor.gaas-fet", {"stress": "0.5", "junction": "113"}, "pass"),
    # 6-14: 65% of power or current
    "a Zener's stress": ("diode.zener", {"stress": "0.7"}, "fail"),
    "an idle Zener": ("diode.zener", {"stress": "0"}, "pass"),
    "a Zener's power": ("diode.zener", {"applied_power": "0.3 W", "rated_power": "0.5 W"}, "pass"),
    "a Zener's voltage": ("diode.zener", {"applied_voltage": "1 V", "rated_voltage": "5.1 V"}, "unknown"),
    # 6-24: 50% resistive, 40% inductive
    "a relay": ("relay.general-purpose", {"stress": "0.45"}, "pass"),
    "an inductive load": ("relay.general-purpose", {"stress": "0.45", "application": "inductive"}, "fail"),
    # 6-18 limits the voltage, and an inductor's stress is of current
    "an inductor": ("coil.fixed", {"stress": "0.9"}, "unknown"),
    # 6-21: 90%
    "a linear circuit": ("ic.mos.linear.100", {"applied_voltage": "5 V", "rated_voltage": "5.5 V"}, "fail"),
}


def test_verdicts(cli, study):
    rows = [
        {"reference": f"X{number}", "part": part, "quantity": 1, **cells}
        for number, (part, cells, _) in enumerate(CASES.values(), start=1)
    ]
    text = io.StringIO()
    writer = csv.DictWriter(text, list({column: None for row in rows for column in row}))
    writer.writeheader()
    writer.writerows(rows)
    run = cli("derate", study(None, {"a.csv": text.getvalue()}), "--format", "json")
    verdicts = [part["verdict"] for part in run.json["blocks"]["a"]["parts"].values()]
    assert dict(zip(CASES, verdicts, strict=True)) == {name: case[2] for name, case in CASES.items()}
    assert run.exit_code == 1


def test_each_fitted_part_is_listed(cli, study):
    bom = (
        'reference,part,quantity,stress\n"C1-C3",capacitor.cdr,3,0.5\n,resistor.rm,10,\nC4 (DNP),capacitor.cdr,0,0.9\n'
    )
    run = cli("derate", study("blocks.a.solder_joints = 9", {"a.csv": bom}), "--format", "json")
    assert list(run.json["blocks"]["a"]["parts"]) == ["C1", "C2", "C3", "line 3"]
    assert (run.exit_code, run.json["counts"]) == (0, {"fail": 0, "waived": 0, "unknown": 10, "pass": 3, "no-rule": 0})


PHASES = """mission.temperature = 20
alternatives.oven.temperature = 120
phases = [
    { name = "bake", duration = "1 h", temperature = 105, off = "a" },
    { name = "noon", duration = "1 h", temperature = 100 },
    { name = "night" },
]
[derating]
"""


def test_a_block_is_judged_in_its_hottest_phase(cli, study):
    bom = "reference,part,quantity,stress\nC1,capacitor.cdr,1,0.46\n"
    folder = study(PHASES + "[blocks.c]\ntemperature = 60", dict.fromkeys(("a.csv", "b.csv", "c.csv"), bom))
    blocks = cli("derate", folder, "--format", "json").json["blocks"]
    seen = {name: (one["temperature_c"], one["parts"]["C1"]["checks"][0]["limit"]) for name, one in blocks.items()}
    assert seen == {"a": (100, 0.48), "b": (105, 0.44), "c": (60, 0.6)}
    assert blocks["a"]["phase"] == "noon"


def test_a_cell_that_cannot_be_read_stops_it_even_by_count(cli, study):
    run = cli("derate", study(None, {"a.csv": "part,quantity,stress\ncapacitor.cdr,1,high\n"}), "--format", "json")
    assert (run.exit_code, run.findings) == (2, [("bad-value", "a.csv", 2)])


def test_the_table_names_real_classes_and_its_sources():
    classes = [name for handbook in ("217F2", "217D") for name in load_library(Basis(handbook)).classes]
    rules = built_in_rules("ecss")
    patterns = {pattern for rule in rules for pattern in rule.classes}
    assert [pattern for pattern in patterns if not any(names_class(pattern, name) for name in classes)] == []
    assert all(rule.source.startswith("ECSS-Q-ST-30-11C Rev.2, table 6-") for rule in rules)


def test_a_class_that_is_only_assumed_does_not_escape_the_rules(cli, study):
    bom = "Reference,Value,Footprint\nC1,100uF 16V,CP_Elec_6.3x5.4\nC2,47uF 16V polarized,\n"
    parts = cli("derate", study(None, {"a.csv": bom}), "--format", "json").json["blocks"]["a"]["parts"]
    assert [part["verdict"] for part in parts.values()] == ["no-rule", "unknown"]


@pytest.mark.parametrize(("stated", "celsius"), [("", 100), ("temperature = 40", 100), ("temperature = 105", 105)])
def test_under_fides_the_profile_gives_the_temperature(cli, study, stated, celsius):
    """Table 6-1 allows 60% to 85 °C, and 48% at 100 °C."""
    profile = (
        "phase,hours,on,t_c,rh_pct,dt_c,cycles,cycle_h,tmax_c,grms,pi_application,chemical\n"
        "run,4000,1,80,10,20,300,10,100,0,1,0\nbake,4760,0,120,10,0,1,10,120,0,1,0\n"
    )
    toml = f'[mission]\nhandbook = "FIDES2022"\n{stated}\n[fides]\nprofile = "life.csv"'
    bom = "reference,part,quantity,stress\nC1,capacitor.cdr,1,0.55\n"
    block = cli("derate", study(toml, {"a.csv": bom, "life.csv": profile}), "--format", "json").json["blocks"]["a"]
    assert (block["temperature_c"], block["parts"]["C1"]["verdict"]) == (celsius, "fail")


def test_an_application_is_a_whole_word(cli, study):
    """Table 6-24: 50% of the resistive rating, 40% for an inductive load and 10% for a lamp."""
    uses = ("Inductive load", "lamps", "non-inductive", "clamp", "inductve")
    bom = "part,quantity,stress,application\n" + "".join(f"relay.latching,1,0.45,{use}\n" for use in uses)
    run = cli("derate", study(None, {"a.csv": bom}), "--format", "json")
    assert [part["checks"][0]["limit"] for part in run.json["blocks"]["a"]["parts"].values()] == [0.4, 0.1, *[0.5] * 3]
    assert run.findings == [("unused-input", "a.csv", 6)]


def test_a_motor_is_an_inductive_load_to_part_stress(cli, study):
    """Table 6-24 allows it 20%, and section 13.1 gives πL = exp((S / 0.4)²)."""
    bom = "part,quantity,stress,application\nrelay.latching,1,0.4,motor\n"
    run = cli("evaluate", study('mission.method = "stress"\n[derating]', {"a.csv": bom}), "--format", "json")
    assert run.json["blocks"]["a"]["lines"][0]["factors"]["pi_load"] == pytest.approx(2.71828, rel=1e-5)
    assert run.json["derating"]["blocks"]["a"]["parts"]["line 2"]["checks"][0]["limit"] == 0.2


def test_mains_against_a_dc_rating(cli, study):
    rows = ("capacitor.cq,1,230 VAC,400 V", "capacitor.cq,1,120 VAC,275 VAC", "resistor.rm,1,230 VAC,400 V")
    bom = "\n".join(["part,quantity,applied_voltage,rated_voltage", *rows])
    assert cli("derate", study(None, {"a.csv": bom}), "--format", "json").findings == [("rms-voltage", "a.csv", 2)]
