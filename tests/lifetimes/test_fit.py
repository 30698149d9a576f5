import math
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st


@pytest.fixture
def example(root):
    return root / "examples" / "kurenkov-lifetimes"


def table(times, limit=math.inf):
    return "time,censored\n" + "".join(f"{min(time, limit)},{time > limit}\n" for time in times)


def test_kurenkov_s_test_of_the_times_between_failures(cli, example):
    run = cli("fit", example / "gaps.csv", "--unit", "h", "--format", "json")
    assert run.json["bartlett"]["statistic"] == pytest.approx(59.05, abs=0.05)
    assert run.json["bartlett"]["p_value"] == pytest.approx(0.053, abs=5e-4)
    assert run.json["mean"] == pytest.approx(31529 / 41, abs=0.01)
    assert run.json["exponential_rejected"] is False
    assert run.findings == [("no-finite-maximum", "gaps.csv", None)]
    assert "truncated_normal" not in run.json["fits"]


def test_landsat_in_the_terminal_with_a_plot(cli, example, tmp_path):
    run = cli("fit", example / "landsat.csv", "--unit", "year", "--plot", tmp_path / "lives.svg")
    assert "rate 0.07042 /year" in run.out  # 5 failures in 71 years
    assert "too small to tell the laws apart" in run.out
    assert "leaves out the 1 censored time" in run.out
    assert "Kaplan–Meier" in "".join(ElementTree.parse(tmp_path / "lives.svg").getroot().itertext())
    assert cli("fit", example / "landsat.csv", "--unit", "year", "--strict").exit_code == 2


@pytest.mark.parametrize(("shape", "cause"), [(3, "wear-out"), (0.5, "early failures")])
@pytest.mark.parametrize("limit", [math.inf, 1.1])
def test_the_verdict_names_the_direction(fit, shape, cause, limit):
    document = fit(table(np.random.default_rng(3).weibull(shape, 100), limit)).json
    assert document["exponential_rejected"] is True
    assert cause in document["verdict"]


def test_censoring_does_not_pass_for_wear_out(fit):
    quantiles = -np.log(1 - (np.arange(1000) + 0.5) / 1000)
    document = fit(table(quantiles, limit=0.1)).json
    assert document["bartlett"]["p_value"] < 0.01
    assert document["exponential_rejected"] is False


def test_the_printed_lines_give_a_study_the_fitted_law(fit, study, evaluate):
    document = fit(table(10 * np.random.default_rng(4).weibull(2.5, 400))).json
    assert document["ranking"][0]["law"] == "weibull"
    law = document["fits"]["weibull"]
    results = evaluate(study("\n".join(document["study_lines"]))).json
    expected = [math.exp(-((years / law["scale"]) ** law["shape"])) for years in (1, 2, 5, 10)]
    assert results["blocks"]["lives"]["reliability"] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    "content",
    [
        "Fleet lives\n\nName;Time (years);Censored\nA;1,5;FAUX\nB;2;\nC;4,5;VRAI\n".encode("utf-16"),
        "time\n1.5\n2\n4.5+\n",
        "time;censored\n1,5;\n2,375;\n4,125;x\n",
        "time,censored\n18 months,0\n2 years,0\n4.5,1\n",
    ],
)
def test_times_as_users_save_them(fit, content):
    document = fit(content).json
    assert (document["n"], document["censored"]) == (3, 1)
    assert document["fits"]["exponential"]["rate"] == pytest.approx(2 / 8)


def test_a_workbook_with_two_samples_needs_a_choice(cli, tmp_path):
    book = openpyxl.Workbook()
    for name, times in (("old", [1, 2]), ("new", [3, 5, 10])):
        sheet = book.create_sheet(name)
        for row in [("time", "censored"), *((time, time == 10) for time in times)]:
            sheet.append(row)
    book.save(tmp_path / "lives.xlsx")
    arguments = "fit", tmp_path / "lives.xlsx", "--unit", "h", "--format", "json"
    assert cli(*arguments).findings == [("ambiguous-sheet", "lives.xlsx", None)]
    assert cli(*arguments, "--sheet", "neu").findings == [("unknown-sheet", "lives.xlsx", None)]
    assert cli(*arguments, "--sheet", "new").json["fits"]["exponential"]["rate"] == pytest.approx(2 / 18)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", [("empty-file", None)]),
        ("time\n", [("empty-file", 1)]),
        ("mass\n3\n", [("missing-column", 1)]),
        ("time\n0\n-2\nnan\n1e300\n4\n", [("bad-time", 2), ("bad-time", 3), ("bad-number", 4), ("bad-time", 5)]),
        ("time,censored\n3,maybe\n,no\n4+,no\n", [("bad-value", 2), ("bad-time", 3), ("bad-value", 4)]),
        ("time\n1,5\n2.800\n", [("bad-number", 3)]),
        ("time\n15\n2,800\n", [("bad-number", 3)]),
        ("time (h)\n3\n4\n", [("conflicting-unit", 1)]),
        ("name,time\na,3\nb,4\nTotal,7\n", [("summary-row", 4)]),
    ],
)
def test_bad_tables(fit, content, expected):
    run = fit(content)
    assert run.exit_code == 2
    assert [(code, line) for code, _, line in run.findings] == expected


@pytest.mark.parametrize("heading", ["censord", "how many", "subset"])
def test_a_column_that_would_change_the_result_is_not_dropped_silently(fit, heading):
    assert ("ignored-column", "lives.csv", 1) in fit(f"time,{heading}\n3,1\n4,0\n").findings


def test_one_failure_gives_a_rate_and_no_verdict(fit):
    document = fit("time\n4\n").json
    assert document["fits"] == {"exponential": {"rate": 0.25}}
    assert document["exponential_rejected"] is None


def test_a_hidden_row_is_used_and_reported(cli, tmp_path):
    book = openpyxl.Workbook()
    for cell in ("time", 3, 5):
        book.active.append([cell])
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "lives.xlsx")
    run = cli("fit", tmp_path / "lives.xlsx", "--unit", "h", "--format", "json")
    assert (run.json["n"], ("hidden-row", "lives.xlsx", 3) in run.findings) == (2, True)
    for option, warns in (("--struck-rows", True), ("--hidden-rows", False)):
        run = cli("fit", tmp_path / "lives.xlsx", "--unit", "h", "--format", "json", option, "used")
        hints = [one["hint"] for one in run.json["findings"] if one["code"] == "hidden-row"]
        assert (run.json["n"], ["--hidden-rows used" in hint for hint in hints]) == (2, [True] * warns)


def test_bad_options(fit):
    assert fit("time\n4\n", unit="kg").findings == [("unknown-unit", None, None)]
    assert fit("time\n4\n", "--confidence", "nan").exit_code == 2
    assert fit("time\n4\n", "--plot", "lives.csv").exit_code == 2


CELLS = st.sampled_from(["1", "2,5", "7+", "1e-12", "1e7", "0", "inf", "3 h", "yes", "no", "", '"', "time"])


@settings(max_examples=40)
@given(
    heading=st.sampled_from(["time", "time;censored", "Time (y);x", "time;time"]),
    rows=st.lists(st.lists(CELLS | st.text(max_size=3), min_size=1, max_size=2), max_size=4),
)
def test_any_table_gives_a_result_or_a_finding(fit, heading, rows):
    run = fit("\n".join([heading, *map(";".join, rows)]))
    assert (run.exit_code == 0 and run.json["rate_bounds"]) or (run.exit_code == 2 and run.findings)


def test_a_lognormal_median_past_every_number_is_left_out(tmp_path, cli):
    (tmp_path / "lives.csv").write_text("time\n1e-9\n" + "1e12+\n" * 9_999)
    fits = cli("fit", tmp_path / "lives.csv", "--unit", "h", "--format", "json").json["fits"]
    assert "lognormal" not in fits and fits["exponential"]["rate"] == pytest.approx(1 / 9_999e12)
