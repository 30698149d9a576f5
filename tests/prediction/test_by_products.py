"""What design tools and partscount itself leave beside a BOM."""

import subprocess
import sys

import pytest

BOARD = "Reference,Qty,Value\nR1-R3,3,1k\nC1,1,1n\n"
PARTS = {"R1": "1k", "R2": "1k", "R3": "1k", "C1": "1n"}
NETLIST = "<export><components>{}</components></export>".format(
    "".join(f'<comp ref="{name}"><value>{value}</value></comp>' for name, value in PARTS.items())
)


def listing(heading, row):
    return heading + "\n" + "".join(row.format(*part) + "\n" for part in PARTS.items())


PLACEMENT = listing("Ref,Val,Package,PosX,PosY,Rot,Side", "{},{},0603,1.5,2.5,90,top")
BY_PRODUCTS = {
    "top-pos.csv": PLACEMENT,
    "cpl.csv": listing("Designator,Mid X,Mid Y,Layer,Rotation", "{},1mm,2mm,Top,0"),
    "place.txt": listing(
        "Pick and Place Locations\n\nDesignator  Comment  Center-X(mm)  Center-Y(mm)  Rotation",
        "{}          {}       1.5           2.5           90",
    ),
    "netlist.xml": NETLIST,
    "designators.csv": "R1:1\nR2:1\nR3:1\nC1:1\n",
    "nets.txt": listing("Netlist\n\nNet  Part  Pad  Pin  Sheet", "GND  {}    1    1    1"),
}


@pytest.mark.parametrize("name", BY_PRODUCTS)
def test_a_by_product_is_left_out_with_a_warning(study, evaluate, name):
    run = evaluate(study(None, {"main.csv": BOARD, name: BY_PRODUCTS[name]}))
    assert (list(run.json["blocks"]), run.findings) == (["main"], [("ignored-file", name, None)])


def test_those_of_another_board_are_boards(study, evaluate):
    other = {"io.xml": NETLIST.replace("1k", "22k"), "radio.csv": PLACEMENT.replace("1k", "47k")}
    run = evaluate(study(None, {"main.csv": BOARD, **other}))
    assert (list(run.json["blocks"]), run.findings) == (
        ["io", "main", "radio"],
        [("placement-file", "radio.csv", None)],
    )


def test_the_study_decides(study, evaluate):
    files = {"exports/main.csv": BOARD, "a.xml": NETLIST, "pos.csv": PLACEMENT}
    run = evaluate(study('[blocks.main]\nbom = "exports/main.csv"\n[blocks.spare]\nbom = "a.xml"', files))
    assert (list(run.json["blocks"]), run.findings) == (["main", "spare"], [("ignored-file", "pos.csv", None)])


def test_init_passes_them_over(study, cli):
    folder = study(None, {"main.csv": BOARD, "pos.csv": PLACEMENT})
    assert cli("init", folder).exit_code == 0
    assert "blocks.pos" not in (folder / "study.toml").read_text("utf-8")


def test_our_own_outputs_are_not_boms(study, cli, evaluate):
    folder = study(None, {"main.csv": BOARD, "junit.xml": "", "results.json": ""})
    assert cli("accept", folder).exit_code == 0
    for style in ("text", "markdown", "github", "junit", "json"):
        (folder / f"bom-{style}.txt").write_text(cli("check", folder, "--format", style).out, "utf-8")
    (folder / "bom-classes.txt").write_text(cli("parts", "tantalum").out, "utf-8")
    assert list(evaluate(folder).json["blocks"]) == ["main"]
    with (folder / "bom-check.xml").open("w") as redirected:
        command = [sys.executable, "-m", "partscount", "check", folder, "--format", "junit"]
        assert subprocess.run(command, stdout=redirected, check=False).returncode == 0
    (folder / "radio-bom.xml").write_text("")
    assert evaluate(folder).findings == [("empty-file", "radio-bom.xml", None)]
