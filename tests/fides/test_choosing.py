"""From an export's words to a model and a package. The expected ones follow from the limits in the guide's tables."""

import re

import pytest

import partscount
from partscount.bom.rules import rule_table
from partscount.model.fides import FidesBasis
from partscount.prediction.fair_rates import fair_rates
from partscount.prediction.fides.constants import defaults_of, model_names, package_names, rules
from partscount.prediction.fides.guide import KEYS, built_in, load_guide

HEAD = "Reference,Value,Footprint,Description\n"
LINES = [
    ("C1,100nF 50V X7R,C_0603,", "ceramic/type2_1", False),
    ("C2,220nF 25V X7R,C_0603,", "ceramic/type2_2", False),
    ("C3,1nF 50V C0G,C_0603,", "ceramic/type1_1", False),
    ("C4,2.2nF 50V C0G,C_0603,", "ceramic/type1_2", False),
    ("C5,47uF 25V X5R,C_1210,", "ceramic/type2_2", True),
    ("C6,100nF,C_0603,", "ceramic/type2_2", True),
    ("C7,10nF 50V X7R,C_0603,Ceramic capacitor with soft termination", "ceramic/flex_x7r_1", False),
    ("R1,10k,R_0603,", "resistor/thick", True),
    ("R2,10k,R_0603,Thick film resistor", "resistor/thick", False),
    ("R3,10k,R_0603,Thin film resistor", "resistor/thin_smd_mid", False),
    ("R4,9.76k,R_0603,Thin film resistor", "resistor/thin_smd_lo", False),
    ("R5,10R 2W,R_2512,Thick film resistor", "resistor/thick_power", False),
    ("U1,STM32F405RGT6,LQFP-64_10x10mm_P0.5mm,", "ic/microcontroller LQFP 64", False),
    ("U2,LM358,SOIC-8_3.9x4.9mm_P1.27mm,Operational amplifier", "ic/analog SO 8", False),
    ("U3,RP2040,QFN-56-1EP_7x7mm_P0.4mm,Microcontroller", "ic/microcontroller QFN04 56", False),
    ("U4,XC7A35T,BGA-256_17.0x17.0mm,FPGA", "ic/fpga PBGA 256", True),
    ("U5,STM32F405,,", "ic/microcontroller LQFP 64", True),
    ("D1,1N4148W,D_SOD-123,", "discrete/signal smd_signal", False),
    ("D2,Red,LED_0603,LED", "led/colour low_std", False),
    ("Q1,IRF540N,TO-220-3_Vertical,N-channel MOSFET", "power/mos tht_power", False),
    ("Q2,BSS138,SOT-23,N-channel MOSFET", "discrete/mos smd_signal", False),
    ("FB1,600R,L_0603,Ferrite bead", "inductor/multilayer", False),
    ("J1,Conn_01x04,PinHeader_1x04_P2.54mm_Vertical,", "connector tht 4", False),
    ("J2,Conn_01x04,PinHeader_1x04_P2.54mm_Vertical_SMD_Pin1Left,", "connector smd 4", False),
]


def chosen(bom, row):
    inputs = bom.workings[bom.lines["working"][row]].inputs
    values = (inputs[name].value for name in ("fides_model", "fides_package", "pins") if name in inputs)
    return " ".join(value if isinstance(value, str) else f"{value:g}" for value in values)


def test_what_a_line_settles(rated):
    bom = rated(HEAD + "\n".join(line for line, _, _ in LINES))
    assert [(line, chosen(bom, row), bom.lines["assumed"][row]) for row, (line, _, _) in enumerate(LINES)] == LINES


def test_the_range_is_that_of_the_fair_models_when_stated(rated):
    [fair] = fair_rates([rated(HEAD + "R1,10k,R_0603,")])
    ends = rated("part,quantity,fides_model\nresistor.rm,1,resistor/thick\nresistor.rm,1,resistor/thin_smd_mid")
    assert fair.rate_range_fit == pytest.approx(ends.lines["rate_fit"].to_list())
    assert [one["part"] for one in fair.to_confirm["fair_classes"][0]] == ["resistor/thick", "resistor/thin_smd_mid"]
    assert not ends.summary.assumed


def test_a_mapping_settles_an_assumed_line(study):
    files = {"a.csv": HEAD + "U5,STM32F405,,", "m.csv": "reference,fides_package,pins\nU5,qfn,48"}
    folder = study('mapping = "m.csv"\nmission.handbook = "FIDES2022"', files)
    bom = partscount.evaluate(partscount.load_study(folder)).blocks["a"].bom
    assert (chosen(bom, 0), bom.summary.assumed) == ("ic/microcontroller QFN 48", 0)


def test_a_board_counts_its_joints_once(rated):
    bom = rated(HEAD + "R1,10k,R_0603,", 'blocks.a = { board = "surface-mount", solder_joints = 300 }')
    assert bom.workings[bom.lines["working"][1]].inputs["terminations"].value == 300
    assert (bom.lines["rate_fit"][2], bom.summary.unrated) == (0, 0)


def test_the_rules_name_only_what_exists(tmp_path):
    guide = load_guide(FidesBasis(), tmp_path)
    models = model_names(guide)
    packages = {package for model in models for package in package_names(model, guide)}
    assert {model for row in rules("models") for model in row["models"].split()} <= {*models, "joint"}
    assert {kind for row in rules("models") for kind in row["kinds"].split()} <= set(rule_table("kinds")["kind"])
    assert set(rule_table("outlines")["outline"]) <= {
        one for row in rules("outlines") for one in row["outlines"].split()
    }
    for column, model in (("ic", "ic/fpga"), ("discrete", "discrete/mos"), ("led", "led/white")):
        assert {one for row in rules("outlines") for one in row[column].split()} <= set(package_names(model, guide))
    assert all(set(defaults_of(model)["packages"].split()) <= set(package_names(model, guide)) for model in models)
    assert all(any(re.fullmatch(row["names"], name) for name in (*models, *packages)) for row in rules("conditions"))
    assert all(row["source"] and row["readings"] for table in KEYS for row in built_in(table))


@pytest.mark.parametrize(
    ("line", "model"),
    [
        ("C1,100uF 10V,,Wet tantalum capacitor axial", "tant/wet_elastomer"),
        ("C1,47nF X7R,C_1812,", "ceramic/type2_2"),
        ("C1,47uF 6.3V,CP_EIA-3528,Niobium oxide capacitor", "tant/solid_smd"),
        ("R1,10k,R_Axial_DIN0207,Carbon film resistor", "resistor/thin_tht_mid"),
        ("U1,FM25V20,SOIC-8,FRAM", "ic/sram SO 8"),
        ("Y1,25MHz,Oscillator_SMD,MEMS oscillator", "piezo/osc_smd"),
    ],
)
def test_a_part_that_no_row_surely_fits_is_assumed(rated, line, model):
    bom = rated(HEAD + line)
    assert (chosen(bom, 0), bom.summary.assumed) == (model, 1)


def test_outputs_name_the_model_that_is_assumed(rated):
    bom = rated(HEAD + "U5,STM32F405,,")
    assert fair_rates([bom])[0].to_confirm["assumed_as"].to_list() == ["ic/microcontroller LQFP-64"]
    assert bom.assumed_parts[0].model == "ic/microcontroller"


def test_a_model_needs_no_class(rated):
    head = "part,quantity,fides_model,applied_voltage,rated_voltage\n"
    bom = rated(head + "capacitor.ck,1,ceramic/type2_1,5,50\n,1,Ceramic/type2_1,5,50")
    assert (bom.lines["rate_fit"][1], bom.summary.assumed, bom.findings) == (bom.lines["rate_fit"][0], 0, ())


def test_a_mapping_gives_a_model_to_a_part_with_no_class(study):
    files = {
        "a.csv": HEAD + "U1,ESP32-WROOM-32,,",
        "m.csv": "reference,fides_model,fides_package,pins\nU1,ic/mixed,QFN,48",
    }
    toml = 'mapping = "m.csv"\nmission.handbook = "FIDES2022"\nalternatives.old.handbook = "217F2"'
    results = partscount.evaluate(partscount.load_study(study(toml, files)))
    bom, old = results.blocks["a"].bom, results.figures["alternatives"].by_name["old"].core.blocks["a"].bom
    assert (chosen(bom, 0), bom.summary.assumed, bom.summary.unrated) == ("ic/mixed QFN 48", 0, 0)
    assert old.summary.assumed == 1
