import shutil

import openpyxl
import pytest

FAILURE = "C2 fails derating: voltage is 5 V, 79.4% of its 6.3 V rating, over the limit of 60% at 50 °C."


@pytest.fixture(scope="module")
def board(cli, root, tmp_path_factory):
    folder = shutil.copytree(root / "examples/netlist-board", tmp_path_factory.mktemp("derating") / "board")
    assert "derating" in cli("accept", folder).err
    return folder


@pytest.mark.parametrize(
    ("output_format", "place"),
    [
        ("text", "amplifier.xml:9: C2"),
        ("markdown", "amplifier.xml:9)"),
        ("junit", "amplifier.xml:9: C2"),
        ("github", "amplifier.xml,line=9,title=derating::C2"),
    ],
)
def test_a_failure_is_on_its_line_and_cannot_be_accepted(cli, board, output_format, place):
    run = cli("check", board, "--format", output_format)
    assert (run.exit_code, place in run.out, FAILURE in run.out) == (1, True, True)
    assert "give the line a waiver" in run.out


def test_a_failure_in_json(cli, board):
    [breach] = cli("check", board, "--format", "json").json["breaches"]
    assert [breach[key] for key in ("code", "name", "file", "line")] == ["derating", "amplifier", "amplifier.xml", 9]


def test_a_waiver_lets_the_check_pass(cli, board, tmp_path):
    folder = shutil.copytree(board, tmp_path / "board")
    with (folder / "mapping.csv").open("a") as mapping:
        mapping.write("C2,,,,RFD-7\n")
    assert cli("check", folder).exit_code == 0


def test_the_report(report_text, board):
    text = report_text(board)
    assert text.count("Of 15 parts, 1 fails, 1 is waived, 3 could not be judged and 10 pass.") == 4
    assert text.index("79.4% of its 6.3 V rating") < text.index("Bleeder for the bench") < text.index("Allowed")
    assert "The design does not meet its derating rules" in text


def test_a_report_with_nothing_judged_claims_nothing(report_text, study):
    text = report_text(study("[derating]", {"a.csv": "part,quantity\ncapacitor.cdr,4\n"}))
    assert "Nothing is shown about derating" in text


def test_the_workbook(cli, board, tmp_path):
    cli("report", board, "-o", tmp_path / "r.xlsx")
    headings, *rows = list(openpyxl.load_workbook(tmp_path / "r.xlsx")["Derating"].values)[2:]
    first = dict(zip(headings, rows[0], strict=True))
    assert [first[name] for name in ("References", "Verdict", "Applied", "Rated", "Limit")] == [
        "C2",
        "fail",
        5,
        6.3,
        0.6,
    ]
    assert len({row[headings.index("References")] for row in rows}) == 15
