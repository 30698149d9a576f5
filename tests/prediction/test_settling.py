"""Figures for GB, in FIT: resistor.rm 3.7, resistor.rwr 8.5, capacitor.cdr 3.5, capacitor.cwr 0.14."""

import csv

import pytest

BOARD = "Reference,Value,MPN\nR1-R4,1k,\nC1,10u,AB-12\nU1,GPS module,\n"
AS_EXPORTED = 4 * 37 + 35


@pytest.fixture
def mapped(study, evaluate):
    return lambda mapping, **files: evaluate(
        study('mapping = "map.csv"', {"a.csv": BOARD, "map.csv": mapping, **files})
    )


def test_without_a_mapping(study, cli, report_text):
    folder = study(None, {"a.csv": BOARD})
    run = cli("bom", folder / "a.csv", "--format", "json")
    assert (run.json["rate_fit"], run.json["assumed_fit"]) == pytest.approx((AS_EXPORTED, AS_EXPORTED))
    assert (run.json["summary"]["assumed"], run.findings) == (5, [("unrated-part", "a.csv", 4)])
    for command in (("bom", folder / "a.csv"), ("evaluate", folder)):
        assert "out 1 unrated part" in cli(*command).out
    text = report_text(folder)
    assert "The rate leaves out 1 unrated part" in text and "100.0% of the block's rate rests on that" in text
    assert "Bare boards are not counted. Solder joints are not counted." in text


@pytest.mark.parametrize(
    ("mapping", "fit"),
    [
        ("part_number,class\nab-12,capacitor.cwr", 4 * 37 + 1.4),
        ("reference,class,quality\nR2-R3,resistor.rwr,M", 2 * 37 + 2 * 8.5 + 35),
        ("pattern,rate\n*gps*,100 FIT", AS_EXPORTED + 100),
        ("value,ignore\n1k,yes", 35),
        ("reference,fitted\nR4,no", 3 * 37 + 35),
        ("pattern,quality\n*,military", 4 * 3.7 + 3.5),
        ("pattern,part_number,class,quality\n*,,,military\n,AB-12,capacitor.cwr,", 4 * 3.7 + 0.14),
        ("value,reference,rate\n1k,,1 FIT\n,R1,10 FIT", 3 + 10 + 35),
        ("value,class,suggested\n1k,,resistor.rwr", AS_EXPORTED),
    ],
)
def test_a_mapping_settles_lines(mapped, mapping, fit):
    assert mapped(mapping).json["blocks"]["a"]["rate_fit"] == pytest.approx(fit)


def test_a_settled_line_says_where_and_is_no_longer_open(mapped):
    run = mapped("value,class,rate,source\n1k,resistor.rm,,\nGPS module,,9 FIT,Data sheet")
    resistors, _, module = run.json["blocks"]["a"]["lines"]
    assert (resistors["assumed"], resistors["reason"]) == (False, "settled in map.csv:2")
    assert (module["unrated"], module["source"], run.findings) == (False, "Data sheet", [])


@pytest.mark.parametrize(
    ("mapping", "code", "line"),
    [
        ("value,class\n1k,resistor.rmm", "unknown-part", 2),
        ("value,rate\n1k,5", "missing-unit", 2),
        ("value,class,quality\n1k,resistor.rm,JAN", "unknown-quality", 2),
        ("value,clas\n1k,resistor.rm", "unknown-column", 1),
        ("value,class\n,resistor.rm", "bad-mapping", 2),
        ("value,ignore\n1k,perhaps", "bad-value", 2),
        ("value,class\n1k,resistor.rm\n1K,resistor.rl", "duplicate-mapping", 3),
        ("block,value,class\nb,1k,resistor.rm", "unknown-name", 2),
        ("value,class\n2k,resistor.rm", "unused-mapping", 2),
        ("", "empty-file", None),
    ],
)
def test_faults_of_a_mapping(mapped, mapping, code, line):
    assert [found for found in mapped(mapping).findings if found[0] != "unrated-part"] == [(code, "map.csv", line)]


def test_a_reference_needs_its_block_among_several(mapped):
    assert ("bad-mapping", "map.csv", 2) in mapped("reference,ignore\nR1,yes", **{"b.csv": BOARD}).findings
    blocks = mapped("block,reference,ignore\nb,R1,yes", **{"b.csv": BOARD}).json["blocks"]
    assert (blocks["a"]["parts"], blocks["b"]["parts"]) == (6, 5)


def test_written_rows_survive_the_next_export(study, cli, evaluate):
    folder = study(None, {"a.csv": BOARD})
    write = ("bom", folder / "a.csv", "--write-mapping", folder / "map.csv")
    assert 'mapping = "map.csv"' in cli(*write).out
    assert ("unused-mapping", "map.csv", None) in evaluate(folder).findings
    assert "Added 0 rows" in cli(*write).out
    rows = list(csv.DictReader((folder / "map.csv").read_text("utf-8-sig").splitlines()))
    with (folder / "map.csv").open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, list(rows[0]))
        writer.writeheader()
        writer.writerows(row | ({"class": row["suggested"]} if row["suggested"] else {"rate": "7 FIT"}) for row in rows)
    study('mapping = "map.csv"', {"a.csv": "MPN;Designator;Comment\n;U9;GPS module\nAB-12;C7;10uF\n;R1 R2 R3 R4;1k"})
    block = evaluate(folder).json["blocks"]["a"]
    assert (block["rate_fit"], block["summary"]["assumed"]) == (pytest.approx(AS_EXPORTED + 7), 0)


def test_writing_a_mapping_never_replaces_another_file(study, cli):
    board = study(None, {"a.csv": BOARD}) / "a.csv"
    assert cli("bom", board, "--write-mapping", board).exit_code == 2
    assert board.read_text() == BOARD


def test_the_board_and_its_joints(study, evaluate, report_text):
    toml = '[blocks.a]\nboard = "plated-through-hole"\nsolder_joints = { reflow-solder = 100, hand-solder = 10 }'
    folder = study(toml, {"a.csv": BOARD})
    block = evaluate(folder).json["blocks"]["a"]
    assert (block["rate_fit"], block["parts"]) == (pytest.approx(AS_EXPORTED + 22 * 2 + 100 * 0.069 + 10 * 1.3), 6)
    assert "includes the bare board and 110 joints" in report_text(folder)
    assert ("unknown-part", "study.toml", 2) in evaluate(study('[blocks.a]\nboard = "flex"')).findings
    assert ("bad-value", "study.toml", 3) in evaluate(study('[blocks.b]\nrate = "1 FIT"\nsolder_joints = 5')).findings
