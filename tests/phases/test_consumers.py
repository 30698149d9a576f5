"""What else rests on a configuration's model follows the phases too."""

from math import exp, log

import pytest

from tests.phases.test_results import LIFT

LAUNCH = """
mission = { times = ["1010 h"], target = { reliability = 0.9, at = "1010 h" } }
phases = [{ name = "launch", duration = "10 h", rate_factor = 100 }, { name = "orbit" }]
blocks.radio = { rate = "1e-4 /h", mass = 1, off_ratio = 0 }
blocks.pin = { one_shot = { success = 0.99, phase = "orbit" }, mass = 0.1 }
configurations.one.structure = "radio & pin"
"""


def test_the_mttf(study, evaluate):
    expected = (1 - exp(-0.1)) / 1e-2 + 0.99 * exp(-0.1) / 1e-4
    assert evaluate(study(LAUNCH)).json["configurations"]["one"]["mttf_hours"] == pytest.approx(expected, rel=1e-10)


def test_the_margin_factor(study, cli):
    advice = cli("advise", study(LAUNCH), "--format", "json").json["configurations"]["one"]
    assert advice["margin_factor"] == pytest.approx(log(0.99 / 0.9) / 0.2, rel=1e-7)
    assert advice["importance"]["pin"]["if_perfect"]["reliability"] == pytest.approx(exp(-0.2))


def test_advice_says_that_cut_sets_are_those_of_the_structure(study, cli):
    assert "A phase with needs of its own may have others" in cli("advise", study(LIFT)).out


def test_the_json_of_trade_and_advice_says_what_it_leaves_out(study, cli):
    toml = LAUNCH + 'trade.blocks = ["radio"]\n'
    assert list(cli("advise", study(toml), "--format", "json").json["caveats"]) == ["one_shot"]
    assert cli("trade", study(), "--format", "json").json["caveats"] == {}
    toml += 'configurations.two = { structure = "u & pin", units.u = "radio", needs.launch = "u" }'
    assert list(cli("trade", study(toml), "--format", "json").json["caveats"]) == ["needs"]


def test_the_trade_search(study, cli):
    front = cli("trade", study(LAUNCH + 'trade.blocks = ["radio", "pin"]'), "--format", "json").json["front"]
    found = {design["structure"]: design["reliability"] for design in front}
    assert found["series(radio, pin)"] == pytest.approx(0.99 * exp(-0.2))
    assert front[-1]["reliability"] == pytest.approx(1.2 * exp(-0.2) * (1 - 0.01**2))


def test_each_satellite_of_a_constellation_has_the_phases(study, evaluate):
    toml = LAUNCH + 'constellations.few = { satellite = "one", needed = 1, launched = 2, runs = 20000 }'
    few = evaluate(study(toml)).json["constellations"]["few"]
    expected, error = 1 - (1 - 0.99 * exp(-0.2)) ** 2, few["standard_error"]["mission_reliability"]
    assert few["mission_reliability"] == pytest.approx(expected, abs=4 * error)


def test_a_satellite_may_be_dead_from_the_start(study, evaluate):
    toml = 'blocks.pin.one_shot.success = 0.7\nconstellations.few = { satellite = "pin", needed = 1, launched = 2 }'
    few = evaluate(study(toml)).json["constellations"]["few"]
    assert few["mission_reliability"] == pytest.approx(0.91, abs=4 * few["standard_error"]["mission_reliability"])


@pytest.mark.parametrize(
    ("age", "hours", "trial"), [("4 h", 600 + 1004, 0.99), ("10 h", 1010, 0.99), ("11 h", 1010, 1)]
)
def test_the_update_counts_only_what_is_still_to_come(study, evaluate, age, hours, trial):
    run = evaluate(study(LAUNCH + f'evidence = {{ age = "{age}", blocks.radio.hours = 30000 }}'))
    rate = run.json["blocks"]["radio"]["updated_rate_fit"] * 1e-9
    assert run.json["configurations"]["one"]["updated"]["reliability"] == pytest.approx([trial * exp(-rate * hours)])
    assert [code for code, *_ in run.findings] == ["hours-without-phases"]


@pytest.mark.parametrize(
    ("toml", "old", "new", "cause"),
    [
        (LAUNCH, "= 100", "= 200", "the phase 'launch' from rate_factor 100 to rate_factor 200\n"),
        (LAUNCH, '= "10 h"', '= "12 h"', "the phase 'launch' from duration 10 h to duration 12 h\n"),
        (LAUNCH, "0.99", "0.98", "one_shot of 'pin' from"),
        (LIFT, '"g1 & g2"', '"g1"', "needs.lift of 'ship' from"),
    ],
)
def test_check_names_the_cause(study, cli, toml, old, new, cause):
    assert cli("accept", study(toml)).exit_code == cli("check", study()).exit_code == 0
    run = cli("check", study(toml.replace(old, new)))
    assert run.exit_code == 1
    assert cause in run.out


def test_check_sees_a_loss_that_only_moves_to_another_phase(study, cli):
    toml = LAUNCH.replace("1e-4 /h", "0 /h")
    assert cli("accept", study(toml)).exit_code == 0
    run = cli("check", study(toml.replace(', phase = "orbit"', "")))
    assert run.exit_code == 1
    assert "unreliability at 10 h 0 -> 0.01" in run.out
    assert "one_shot of 'pin' from 0.99 at orbit to 0.99 at time 0" in run.out


@pytest.mark.parametrize(
    ("limit", "exit_code", "words"),
    [
        ("2e-4 /h", 0, "nominal rate only: in the phase 'launch' it has 10,000,000 FIT"),
        ("5e-5 /h", 1, "100,000 FIT at its nominal rate, over"),
    ],
)
def test_check_says_that_max_rate_is_for_the_nominal_rate(study, cli, limit, exit_code, words):
    cli("accept", study(LAUNCH + f'check.max_rate.radio = "{limit}"'))
    run = cli("check", study())
    assert run.exit_code == exit_code
    assert words in run.out


def test_the_terminal_says_that_rates_are_nominal(study, cli):
    assert "A block's rate and MTBF are nominal" in cli("evaluate", study(LAUNCH)).out


def test_the_report(study, report_text):
    text = report_text(study(LIFT.replace("lift", "<lift>").replace("needs.<lift>", 'needs."<lift>"')))
    assert "2 <lift> Lasts 6 h Needs series(g1, g2)" in text
    assert "Where the mission is lost" in text


def test_the_workbook(study, cli, tmp_path):
    import fastexcel

    assert cli("report", study(LAUNCH), "-o", tmp_path / "book.xlsx").exit_code == 0
    losses = fastexcel.read_excel(tmp_path / "book.xlsx").load_sheet("Losses by phase").to_polars()
    assert losses["Lost in it"].to_list() == pytest.approx([1 - exp(-0.1), exp(-0.1) - 0.99 * exp(-0.2)])


def test_evidence_without_an_age_says_that_it_flies_the_launch_again(study, evaluate):
    toml = LAUNCH.replace('one_shot = { success = 0.99, phase = "orbit" }', 'rate = "0 FIT"') + "[evidence]\n"
    run = evaluate(study(toml))
    assert run.findings == [("missing-age", "study.toml", 7)]
    assert run.json["configurations"]["one"]["updated"]["mission_reliability"] == pytest.approx(exp(-0.2))
    assert evaluate(study(toml + 'age = "0 h"')).findings == []


@pytest.mark.parametrize("key", ["duty = 0.5", "off_ratio = 0", "error_factor = 3"])
def test_a_key_for_a_rate_on_a_one_shot_without_one(study, evaluate, key):
    toml = f"[blocks.pin]\none_shot.success = 0.9\n{key}\n"
    assert evaluate(study(toml)).findings == [("unused-key", "study.toml", 3)]
    assert evaluate(study(toml + 'rate = "1 FIT"')).findings == []


def test_check_passes_a_phase_too_short_for_the_baselines_digits(study, cli):
    toml = """mission.times = ["2000 h"]
phases = [{ name = "wait", duration = "1000 h" }, { name = "fire", duration = "1e-8 h" }, { name = "work" }]
blocks.pin.one_shot = { success = 0.9, phase = "fire" }"""
    assert cli("accept", study(toml)).exit_code == cli("check", study()).exit_code == 0
