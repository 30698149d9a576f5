"""Each output follows repair, or says that it does not."""

import fastexcel
import pytest

ONE = """mission.times = ["1000 h"]
blocks.a = { rate = "0.125 /h", mttr = "2 h", mass = 1 }
configurations.top.structure = "a"
"""
MARKOV_ONLY = """blocks.a = { rate = "0.125 /h", mttr = "2 h" }
markov.own = { initial = "up", failed = ["down"], transitions = [{ from = "up", to = "down", rate = "a" }] }
"""
OUTPUTS = [(command, form) for command in ("advise", "fault-tree") for form in ("text", "json")]
OUTPUTS += [("fault-tree", "svg"), ("fault-tree", "mef")]


@pytest.mark.parametrize(("command", "form"), [*OUTPUTS, ("trade", "text"), ("trade", "json")])
def test_a_command_that_leaves_out_repair_says_so(study, cli, command, form):
    toml = ONE + 'trade.blocks = ["a"]'
    assert "without repair" in cli(command, study(toml), "--format", form).out
    assert "repair" not in cli(command, study(toml.replace('mttr = "2 h", ', "")), "--format", form).out


@pytest.mark.parametrize(("command", "form"), OUTPUTS)
def test_a_command_that_leaves_out_the_evidence_says_so(study, cli, command, form):
    assert "evidence" not in cli(command, study(ONE), "--format", form).out
    assert "updated by evidence" in cli(command, study(ONE + "evidence.blocks.a.hours = 100"), "--format", form).out


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2 h", "3 h", "study.toml:2: mttr of 'a' from 2 h to 3 h"),
        ('mttr = "2 h", ', "", "mttr of 'a' from 2 h to none"),
        ("0.125", "0.25", "repaired configuration top: mission_unavailability 0.2 -> 0.3333"),
    ],
)
def test_check_names_the_cause(study, cli, old, new, cause):
    assert cli("accept", study(ONE)).exit_code == cli("check", study()).exit_code == 0
    run = cli("check", study(ONE.replace(old, new)))
    assert run.exit_code == 1
    assert cause in run.out


def test_an_mttr_is_no_cause_of_a_result_without_repair(study, cli):
    toml = ONE.replace("0.125", "1e-4")
    cli("accept", study(toml))
    assert cli("check", study(toml.replace("2 h", "3 h").replace('"a"', '"a | a"'))).out.count("mttr of") == 1


def test_repair_says_that_it_leaves_out_the_evidence(study, cli, report_text):
    words = "the predicted rates, and not those updated by evidence"
    assert words not in cli("evaluate", study(ONE)).out
    assert words in cli("evaluate", study(ONE + "evidence.blocks.a.hours = 100")).out
    assert words in report_text(study())


def test_default_configurations_are_not_the_answer_of_a_markov_study(study, cli, report_text):
    assert "duplicated" not in cli("evaluate", study(MARKOV_ONLY)).out
    assert "not the study's answer" in cli("advise", study()).out
    text = report_text(study())
    assert "The reliabilities above are without repair" not in text
    assert "An outage comes after" not in text


def test_the_report_of_an_outage_that_may_never_end(study, report_text):
    text = report_text(study(ONE.replace('"a"', '"a & pin"') + "blocks.pin.one_shot.success = 0.9"))
    assert "is down for good with a chance of" in text


def test_the_workbook(study, cli, tmp_path):
    assert cli("report", study(ONE), "-o", tmp_path / "book.xlsx").exit_code == 0
    book = fastexcel.read_excel(tmp_path / "book.xlsx")
    long_run = book.load_sheet("Long run", header_row=3).to_polars().row(0)
    assert long_run[1:7] == pytest.approx([0.2, 0.2 * 8766, 8, 2, 876.6, 8])
    assert book.load_sheet("Availability", header_row=3).to_polars().row(0)[1:5] == pytest.approx([1000, 0.8, 0.2, 1])
    assert "without repair" in book.load_sheet("Reliability", header_row=None).to_polars()[1, 0]


def test_an_mttr_that_only_a_constellation_would_meet(study, evaluate):
    toml = ONE + 'blocks.b = { rate = "1 FIT", mttr = "1 h" }\n'
    toml += 'constellations.few = { satellite = "b", needed = 1, launched = 1 }'
    assert evaluate(study(toml)).findings == [("unused-key", "study.toml", 4)]
