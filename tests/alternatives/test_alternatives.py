"""A chip resistor's generic rate is 3.7 FIT in GB and 70 in GM; πQ is 10 for a commercial one and 0.1 at level R.

By stress, section 9.1 gives it πT = exp(-0.08 / 8.617e-5 × (1/(T + 273) - 1/298)).
"""

import math

import pytest

import partscount
from partscount.prediction import study_boms
from partscount.results.review import review

BOM = {"a.csv": "part,quantity\nresistor.rm,100\n"}
STUDY = """[mission]
target = { reliability = 0.9, at = "10000 h" }
[blocks]
b.rate = "300 FIT"
[configurations]
one.structure = "a & b"
[alternatives]
mobile = { environment = "GM", title = "On <wheels>" }
space = { quality = "space" }
"""


def pi_t(ambient_c):
    return math.exp(-0.08 / 8.617e-5 * (1 / (ambient_c + 273) - 1 / 298))


def test_each_has_its_own_rates_and_verdict(study, evaluate):
    results = evaluate(study(STUDY, BOM)).json
    mobile = results["alternatives"]["mobile"]
    assert results["configurations"]["one"]["meets_target"] is True
    assert [mobile["blocks"][name]["rate_fit"] for name in "ab"] == pytest.approx([70_000, 300])
    assert mobile["configurations"]["one"]["mission_reliability"] == pytest.approx(math.exp(-0.703))
    assert (mobile["configurations"]["one"]["meets_target"], mobile["assumptions"]["environment"]) == (False, "GM")


def test_a_blocks_own_key_wins(study, evaluate):
    results = evaluate(study(STUDY.replace("[blocks]", '[blocks]\na.environment = "GB"'), BOM)).json
    assert results["alternatives"]["mobile"]["blocks"]["a"]["rate_fit"] == pytest.approx(3700)
    assert [(finding["code"], finding["line"]) for finding in results["findings"]] == [("unused-key", 9)]


def test_a_key_that_every_phase_overrides_is_reported(study, evaluate):
    run = evaluate(study(STUDY + '[[phases]]\nname = "orbit"\nenvironment = "GB"', BOM), "--environment", "SF")
    assert run.findings == [("unused-key", None, None), ("unused-key", "study.toml", 8)]
    one = run.json["alternatives"]["mobile"]["configurations"]["one"]
    assert one["mission_reliability"] == pytest.approx(math.exp(-0.04))


def test_each_bom_is_read_once(study, evaluate, monkeypatch):
    files, read_bom = [], study_boms.read_bom
    monkeypatch.setattr(study_boms, "read_bom", lambda *given: files.append(given[1]) or read_bom(*given))
    export = {"a.csv": "Reference,Value\nR1,10k\n"}
    run = evaluate(study(STUDY + 'old = { handbook = "217D", environment = "SF", quality = "space" }', export))
    assert (run.exit_code, files) == (0, ["a.csv"])
    assert run.json["alternatives"]["old"]["blocks"]["a"]["lines"][0]["part"] != "resistor.rm"


def test_an_error_names_its_alternative(study, evaluate):
    files = {"a.csv": "part,quantity\nvendor.crystal,1\n"}
    run = evaluate(study('mission.environment = "SF"\nalternatives.ground.environment = "GB"', files))
    assert (run.exit_code, run.findings) == (2, [("missing-rate", "a.csv", 2)])
    assert "under the alternative 'ground'" in run.json["findings"][0]["message"]


@pytest.mark.parametrize(
    ("toml", "lines"),
    [
        ("[alternatives]\nhot.temperature = 70", [2]),
        ('mission.temperature = 70\nalternatives.stress.method = "stress"', []),
    ],
)
def test_a_key_is_unused_only_if_no_basis_takes_it(study, toml, lines):
    assert [finding.line for finding in partscount.load_study(study(toml, BOM)).findings] == lines


def test_the_terminal_and_the_report_set_them_side_by_side(study, cli, report_text):
    folder = study(STUDY, BOM)
    assert "one 0.96079 met 0.49510 MISSED" in " ".join(cli("evaluate", folder).out.split())
    text = report_text(folder)
    assert "As stated On <wheels> space Failure rate (FIT)" in text
    assert "“one” meets the target only under “As stated” and “space”" in text
    assert "against temperature" not in text


def test_the_rate_against_temperature_overrides_the_block_and_ends_at_a_rating(study, report_text):
    files = {"a.csv": "part,quantity,rated_temperature\nresistor.rm,1,85\n"}
    folder = study('blocks.a.temperature = 45\nalternatives.stress.method = "stress"', files)
    curve = review(partscount.evaluate(partscount.load_study(folder))).reviews["alternatives"].rates_fit["a"]
    assert (max(curve), curve[80] / curve[45]) == (80, pytest.approx(pi_t(80) / pi_t(45), rel=1e-4))
    assert "The curve of a ends where" in report_text(folder)
