"""What happens at the edges: ranges, words, defaults, and classes with no model."""

import math

import pytest

import partscount
from partscount.prediction.workings import Input


def codes(findings):
    return [(finding.code, finding.line) for finding in findings]


def working(bom, row=0):
    return bom.workings[bom.lines["working"][row]]


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("capacitor.cdr|temperature=151", "out-of-range"),
        ("capacitor.ce|capacitance=1 F", "out-of-range"),
        ("opto.emitter|junction=116", "out-of-range"),
        ("opto.emitter|temperature=120", "out-of-range"),
        ("ic.mos.linear.100|rise=150", "out-of-range"),
        ("ic.mos.dram.1m|bits=4 Mbit", "out-of-range"),
        ("ic.mos.microprocessor.32|bits=64", "out-of-range"),
        ("ic.mos.prom.1m|write_cycles=1000000", "out-of-range"),
        ("ic.mos.digital.60000|gates=100000", "out-of-range"),
        ("ic.mos.digital.60000|feature_size=28 nm|die_area=0.5", "out-of-range"),
        ("ic.mos.digital.60000|feature_size=1", "missing-input"),
        ("transistor.rf-power|stress=0.6", "out-of-range"),
        ("transistor.rf-power|frequency=5 GHz|output_power=60 W", "out-of-range"),
        ("transistor.bipolar|frequency=201 MHz", "out-of-range"),
        ("transistor.si-fet|frequency=401 MHz", "out-of-range"),
        ("motor.general|rated_power=750 W", "out-of-range"),
        ("transistor.si-fet|application=power", "missing-input"),
        ("transistor.si-fet|junction=160|rated_temperature=150", "overstress"),
        ("transistor.bipolar|application=lineal", "bad-value"),
        ("transistor.bipolar|application=linear; switching", "bad-value"),
        ("switch.toggle|application=lamp|stress=0.5", "out-of-range"),
        ("board.surface-mount|construction=plastic BGA", "bad-value"),
        ("board.surface-mount|heat_cycles=0", "out-of-range"),
        ("board.plated-through-hole|holes=0", "out-of-range"),
    ],
)
def test_what_no_model_covers_is_an_error(rate, line, code):
    with pytest.raises(partscount.InputError) as fault:
        rate(line)
    assert codes(fault.value.findings) == [(code, 2)]


def test_an_environment_with_no_factor_is_an_error(rate):
    with pytest.raises(partscount.InputError) as fault:
        rate("relay.dry-reed", environment="CL")
    assert codes(fault.value.findings) == [("missing-rate", 2)]


@pytest.mark.parametrize(
    ("outside", "at_the_end"),
    [
        ("resistor.rm|stress=0|rated_power=1 W", "resistor.rm|stress=0|applied_power=1 mW"),
        ("capacitor.cdr|capacitance=0.5 pF", "capacitor.cdr|capacitance=1 pF"),
        ("capacitor.cdr|temperature=-40", "capacitor.cdr|temperature=20"),
        ("diode.zener|temperature=-40", "diode.zener|junction=25"),
        ("transistor.rf-low-noise|frequency=10 MHz", "transistor.rf-low-noise|frequency=200 MHz"),
        ("transistor.si-fet-rf|frequency=10 MHz", "transistor.si-fet-rf|frequency=400 MHz"),
        ("opto.emitter|temperature=100", "opto.emitter|junction=115"),
    ],
)
def test_a_value_is_held_at_the_end_of_its_range_with_a_warning(rate, outside, at_the_end):
    bom = rate(outside, at_the_end)
    assert bom.lines["rate_fit"][0] == pytest.approx(bom.lines["rate_fit"][1])
    assert codes(bom.findings) == [("out-of-range", 2)]


def test_a_hot_spot_above_the_rating_is_a_warning(rate):
    lines = "capacitor.cdr|rise=70", "ic.mos.linear.100|junction=160", "capacitor.cdr|rise=10"
    bom = rate(*(f"{line}|rated_temperature=85" for line in lines))
    assert [(one.code, one.line, one.message.endswith("(also line 3)")) for one in bom.findings] == [
        ("out-of-range", 2, True)
    ]


def test_a_cold_board_gives_one_warning_for_a_section(rate):
    [finding] = rate("resistor.rm", "resistor.rl", "resistor.rm", temperature=0).findings
    assert (finding.line, finding.message.endswith("(also lines 3, 4)")) == (2, True)


def test_an_export_past_a_range_still_runs(study):
    export = "Designator,Value,Description\nU1,W25Q128,Flash memory 128Mbit SPI\n"
    results = partscount.evaluate(partscount.load_study(study("", {"a.csv": export}), method="stress"))
    used = working(results.blocks["a"].bom)
    assert codes(results.findings) == [("out-of-range", 2)]
    assert (used.factors["c1"], used.inputs["bits"]) == (0.0068, Input(2**27, "read"))


def test_a_resistors_default_power_follows_its_rating(rate):
    bom = rate("resistor.rm|rated_power=0.1 W", "resistor.rm")
    assert [working(bom, row).inputs["applied_power"] for row in (0, 1)] == [
        Input(0.05, "default"),
        Input(0.5, "default"),
    ]


def test_a_line_shows_its_factors_and_the_origin_of_each_input(rate):
    used = working(rate("transistor.bipolar|application=linear|junction=25|stress=0"))
    factors = {"lambda_b": 0.00074, "pi_t": 1, "pi_a": 1.5, "pi_r": 0.5**0.37, "pi_s": 0.045, "pi_e": 1, "pi_q": 8}
    assert used.factors == pytest.approx(factors)
    assert used.inputs == {
        "junction": Input(25, "stated"),
        "rated_power": Input(0.5, "default"),
        "stress": Input(0, "stated"),
        "application": Input("linear", "stated"),
    }


def test_words_that_are_partly_stated_say_which(rate):
    used = working(rate("opto.display|construction=Diode array"))
    assert used.inputs["construction"] == Input("diode-array (stated); no-logic-chip", "default")


def test_a_fets_rating_makes_it_a_power_fet(rate):
    assert working(rate("transistor.si-fet|rated_power=5 W")).factors["pi_a"] == 4


def test_a_power_fet_with_no_rating_is_flagged_and_most_worth_stating(study):
    export = "Reference,Value,Footprint\nQ1,BSS138,SOT-23\nQ2,IRF540N,TO-220-3_Vertical\n"
    bom = partscount.evaluate(partscount.load_study(study("", {"a.csv": export}), method="stress")).blocks["a"].bom
    first = bom.worth_stating[0]
    assert codes(bom.findings) == [("default-rating", 3)]
    assert (first.input, first.parts, first.reference) == ("rated_power", 1, "Q2")
    assert first.high_fit == pytest.approx(bom.rate_fit / 2 * (1 + 8 / 0.7))


def test_a_default_rating_is_no_less_than_the_load(rate):
    lines = "transistor.si-fet|applied_power=8 W", "transistor.bipolar|applied_power=20 W"
    bom = rate(*(f"{line}|rise=30" for line in lines), "thyristor.scr|applied_current=16 A")
    used = [working(bom, row).factors[name] for row, name in enumerate(("pi_a", "pi_r", "pi_r"))]
    assert used == pytest.approx([4, 20**0.37, 16**0.4])
    assert codes(bom.findings) == [("default-rating", 2)]


def test_a_resistors_loads_that_disagree(rate):
    resistor = "resistor.rm|resistance=100|rated_power=1 W"
    bom = rate(f"{resistor}|applied_voltage=1 V|applied_current=90 mA", f"{resistor}|applied_voltage=9 V|stress=0.1")
    assert [working(bom, row).inputs["applied_power"].value for row in (0, 1)] == pytest.approx([0.81, 0.1])
    assert codes(bom.findings) == [("conflicting-stress", 3)]


def test_parts_count_says_that_it_converts_no_rate(rate):
    lines = (f"ic.mos.linear.100|rate=2 FIT|rate_environment={cell}" for cell in ("GM", "GB", "the lab"))
    bom = rate(*lines, method="count", environment="GM")
    assert (bom.rate_fit, codes(bom.findings)) == (pytest.approx(6), [("unused-input", 3)])


def test_a_relay_in_great_heat_is_taken_as_rated_for_it(rate):
    expected = 0.0059 * math.exp(-0.17 / 8.617e-5 * (1 / 373 - 1 / 298))
    assert working(rate("relay.dry-reed", temperature=100)).factors["lambda_b"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("cells", "pi_q"), [("screening_points=25", 5.48), ("screening_points=1", 10), ("screening_points=25|pi_q=3", 3)]
)
def test_custom_screening(rate, cells, pi_q):
    assert rate(f"ic.mos.linear.100|{cells}").lines["pi_q"][0] == pytest.approx(pi_q)


@pytest.mark.parametrize(("method", "pi_q"), [("stress", [0.1, 0.45]), ("count", [0.25, 0.6])])
def test_the_finer_levels_are_established_reliability_under_count(rate, method, pi_q):
    assert rate("coil.fixed|quality=R", "relay.dry-reed|quality=X", method=method).lines["pi_q"].to_list() == pi_q


@pytest.mark.parametrize(
    "line",
    [
        "resistor.rm|application=linear",
        "ic.mos.sram.1m|write_cycles=10",
        "connector.circular|applied_current=2 A",
        "capacitor.cdr|applied_voltage=48 V",
        "resistor.rm|applied_voltage=9 V|rated_power=0.1 W",
        "relay.general-purpose|applied_current=5 A",
        "ic.mos.linear.100|applied_power=5 W",
        "ic.mos.linear.100|applied_power=1 W|rise=5|theta=60",
        "motor.general|rise=30",
        "ic.mos.digital.100|rate=2 FIT|rate_junction=55",
        "ic.mos.linear.100|rate=2 FIT|rate_environment=GB",
    ],
)
def test_an_input_that_changes_nothing_is_a_warning(rate, line):
    assert codes(rate(line).findings) == [("unused-input", 2)]


def test_a_class_with_no_model_keeps_its_generic_rate_and_says_so(study):
    library = "id,quality_group,SF,source\nresistor.rm,,0.002,Field returns\n"
    bom = "part,quantity,rate\nresistor.rm,1,\nvendor.crystal,1,\ntransformer.switching,1,\n,1,5 FIT\n"
    folder = study('library = "own.csv"\nmission.environment = "SF"', {"a.csv": bom, "own.csv": library})
    by_count, by_stress = (partscount.evaluate(partscount.load_study(folder, method=m)) for m in ("count", "stress"))
    assert by_stress.blocks["a"].rate_fit == by_count.blocks["a"].rate_fit
    assert codes(by_stress.findings) == [("no-stress-model", line) for line in (2, 3, 4)]


def test_a_jfet_is_known_by_its_number(study, evaluate):
    """Section 6.4: λb is 0.0045 for a JFET and 0.012 for a MOSFET."""
    bom = "Reference,Qty,Value\nQ1,1,MMBFJ201\nQ2,1,2N7002\nQ3,1,2N5457\n"
    files = {"a.csv": bom, "map.csv": "reference,construction\nQ3,mosfet\n"}
    lines = evaluate(study('mapping = "map.csv"\nmission.method = "stress"', files)).json["blocks"]["a"]["lines"]
    seen = [(line["factors"]["lambda_b"], line["inputs"]["construction"]["origin"]) for line in lines]
    assert seen == [(0.0045, "read"), (0.012, "default"), (0.012, "stated")]


def test_two_dies_are_not_passed_over_in_silence(rate):
    assert [finding.code for finding in rate("transistor.bipolar|elements=2").findings] == ["unused-input"]
