"""BOMs from design tools: other formats, mappings, parts that are not fitted and parts with no rate."""

import pytest
from openpyxl import Workbook

GROUPED = """Reference,Value,Footprint,Qty,DNP
"C1,C2",100nF,Capacitor_SMD:C_0603_1608Metric,2,
R1-R3,10k,Resistor_SMD:R_0603_1608Metric,3,
"R4,R5",1k,Resistor_SMD:R_0603_1608Metric,2,
ZZ1,Frobnicator,,1,
"""
PARTS = [
    ("ZZ1", "Frobnicator", ""),
    *((f"R{number}", "10k" if number < 4 else "1k", "Resistor_SMD:R_0603_1608Metric") for number in range(5, 0, -1)),
    *((f"C{number}", "100nF", "Capacitor_SMD:C_0603_1608Metric") for number in (1, 2)),
]


@pytest.fixture
def exported(study, accept, commit):
    folder = study(files={"board.csv": GROUPED})
    accept(folder)
    commit()
    return folder


@pytest.fixture
def edited(exported, check):
    """The verdict after an edit, which is the same against the baseline and against the commit."""

    def run(old, new):
        (exported / "board.csv").write_text(GROUPED.replace(old, new))
        one, other = (check(exported, *base).json for base in ([], ["--base", "HEAD"]))
        assert (one["passed"], one["breaches"]) == (other["passed"], other["breaches"])
        return other

    return run


def places(verdict):
    return [
        (cause["kind"], cause["file"], cause["line"]) for change in verdict["changes"] for cause in change["causes"]
    ]


@pytest.mark.parametrize("suffix", [".tsv", ".xlsx", ".xml"])
def test_the_same_parts_in_another_format_are_no_change(exported, check, accept, suffix):
    before, path = (exported / "rates.lock.json").read_bytes(), exported / f"board{suffix}"
    (exported / "board.csv").unlink()
    rows = [("Designator", "Comment", "Footprint"), *PARTS]
    if suffix == ".xlsx":
        book = Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    elif suffix == ".xml":
        parts = "".join(
            '<comp ref="{}"><value>{}</value><footprint>{}</footprint></comp>'.format(*one) for one in PARTS
        )
        path.write_text(f'<?xml version="1.0"?><export version="E"><components>{parts}</components></export>')
    else:
        path.write_text("\n".join(map("\t".join, rows)), "utf-16")
    assert check(exported).exit_code == check(exported, "--base", "HEAD").exit_code == 0
    assert accept(exported).replace(path.name.encode(), b"board.csv") == before


@pytest.mark.parametrize(
    ("old", "new", "lines"),
    [
        ("ZZ1,Frobnicator,,1,", "ZZ1,Frobnicator,,1,\nZZ2,Gizmo,,1,", [6]),
        ("ZZ1,Frobnicator,,1,", "ZZ1 ZZ2,Frobnicator,,2,", [5]),
        ("Frobnicator", "Gizmo", [5]),
        ("Frobnicator", "Frobnicator module", []),
        ("ZZ1", "ZZ7", []),
        ("ZZ1,Frobnicator,,1,", "ZZ1,Frobnicator,,1,\nZZ2,Gizmo,,1,DNP", []),
        ("ZZ1,Frobnicator,,1,", "", []),
    ],
)
def test_only_a_new_unrated_part_fails(edited, exported, accept, check, old, new, lines):
    verdict = edited(old, new)
    assert [(one["code"], one["line"]) for one in verdict["breaches"]] == [("new-unrated", line) for line in lines]
    assert (verdict["passed"], verdict["changes"]) == (not lines, [])
    accept(exported)
    assert check(exported).exit_code == 0


def test_a_grouped_line_is_found_when_it_gains_loses_or_is_not_fitted(edited):
    line = '"R4,R5",1k,Resistor_SMD:R_0603_1608Metric,2,'
    assert places(edited(line, line.replace("R5", "R5,R6").replace(",2,", ",3,"))) == [("quantity", "board.csv", 4)]
    assert places(edited(line, line.replace(",R5", "").replace(",2,", ",1,"))) == [("quantity", "board.csv", 4)]
    assert places(edited(line, f"{line}DNP")) == [("not_fitted", "board.csv", 4)]


def test_a_mapping_and_the_studys_own_additions_are_traced(study, commit, check):
    toml = 'mapping = "../map.csv"\n[blocks.board]\nsolder_joints = {}'
    study(toml.format(10), {"board.csv": GROUPED, "../map.csv": "value,rate\nFrobnicator,500 FIT\n"})
    commit()
    folder = study(toml.format(12), {"../map.csv": "value,rate\nFrobnicator,900 FIT\n"})
    verdict = check(folder, "--base", "HEAD").json
    assert places(verdict) == [("rate", "board.csv", 5), ("quantity", "study.toml", 3)]
    assert verdict["changes"][0]["causes"][0]["delta_fit"] == pytest.approx(400)
