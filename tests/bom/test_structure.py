"""Multi-level BOMs, several boards in a sheet, second sources and batches. Each total is worked out by hand."""

# ruff: noqa: E501

import pytest

HEAD = "Reference;Value;Qty\n"
# Each has 3 drivers of 2 resistors and 2 stages of 1 transistor, and a fuse: 3 × (2 + 2) + 1 = 13 parts.
LEVELS = {
    "levels": "Level;Description;Ref;Qty\n1;Driver;;3\n2;Resistor;R1 R2;2\n2;Stage;;2\n3;MOSFET;Q1;1\n1;Fuse;F1;1",
    "root": "Lvl;Part Number;Description;Qty\n0;900-1;Unit;\n1;800-1;Driver;3\n2;100-1;Resistor;2\n2;800-2;Stage;2\n3;130-1;MOSFET;1\n1;150-1;Fuse;1",
    "dots": "Explosion level;Description;Quantity;UoM\n.1;Driver;3;EA\n..2;Resistor;2;EA\n..2;Stage;2;EA\n...3;MOSFET;1;EA\n.1;Fuse;1;EA",
    "numbering": "ITEM NO.;DESCRIPTION;QTY.\n1;Driver;3\n1.1;Resistor;2\n1.2;Stage;2\n1.2.1;MOSFET;1\n2;Fuse;1",
    "numbering as level": "Level;Description;Qty\n1;Driver;3\n1.1;Resistor;2\n1.2;Stage;2\n1.2.1;MOSFET;1\n2;Fuse;1",
    "spaces": "Description,Qty\nDriver,3\n  Resistor,2\n  Stage,2\n    MOSFET,1\nFuse,1",
    "quoted spaces": 'Qty,Description\n3,"Driver"\n2," Resistor"\n2," Stage"\n1,"  MOSFET"\n1,"Fuse"',
    "leaders": "Description;Qty\nDriver;3\n. Resistor;2\n. Stage;2\n. . MOSFET;1\nFuse;1",
    "staggered": "Level 1;Level 2;Level 3;Description;Qty\nX;;;Driver;3\n;X;;Resistor;2\n;X;;Stage;2\n;;X;MOSFET;1\nX;;;Fuse;1",
    "parents": "Parent;Part Number;Description;Qty\nUnit;DRV;Driver;3\nUnit;F-1;Fuse;1\nDRV;R-1;Resistor;2\nDRV;STG;Stage;2\nSTG;Q-1;MOSFET;1",
    "multiplied": "Level;Description;Ref;Qty\n1;Driver;;3\n2;Resistor;R1 R2;6\n2;Stage;;6\n3;MOSFET;Q1;6\n1;Fuse;F1;1",
    "with a total": "Level;Description;Qty;Total Qty\n1;Driver;3;3\n2;Resistor;2;6\n2;Stage;2;6\n3;MOSFET;1;6\n1;Fuse;1;1",
    "by references": "Level;Description;Ref\n1;Driver;A1-A3\n2;Resistor;R1 R2\n2;Stage;A1 A2\n3;MOSFET;Q1\n1;Fuse;F1",
    "second use": "Level;Part Number;Description;Qty\n1;DRV;Driver;1\n2;R-1;Resistor;2\n2;STG;Stage;2\n3;Q-1;MOSFET;1\n1;F-1;Fuse;1\n1;DRV;Driver;2",
    "native": "level,part,quantity,description\n1,,3,Driver\n2,resistor.rm,2,\n2,,2,Stage\n3,transistor.si-fet,1,\n1,fuse.all,1,\nTotal,,9,",
}  # fmt: skip


@pytest.mark.parametrize("layout", LEVELS)
def test_children_count_as_often_as_their_parents(bom, layout):
    run = bom(LEVELS[layout])
    assert (run.findings, run.json["summary"]["families"]) == ([], {"resistor": 6, "transistor": 6, "fuse": 1})


def test_an_assembly_that_is_not_fitted_takes_its_parts_along(counts):
    assert counts("Level;Description;Qty;DNP\n1;Driver;2;DNP\n2;Resistor;3;\n1;Fuse;1;") == (1, 6, 0)


def test_a_mark_on_one_reference_is_for_each_copy(counts):
    assert counts("Level;Description;Ref;Qty;Note\n1;Driver;;4;\n2;Resistor;R1-R3;3;DNP R2") == (8, 4, 0)


def test_assemblies_may_reuse_references(counts):
    text = "Level;Description;Ref;Qty\n1;A;;1\n2;Resistor;R1 R2;2\n2;Capacitor;C1;1\n1;B;;1\n2;Resistor;R1 R2;2\n2;Capacitor;C1;1"
    assert counts(text) == (6, 0, 0)


def test_an_assembly_in_itself_is_an_error(bom):
    assert bom("Parent;Part Number;Qty\nA;B;1\nB;A;1").findings[0][0] == "bad-assembly"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (HEAD + "Main board;;\nR1 R2;1k;2\nLED board (x4);;\nR1;330;1\nD1;LED;1", 10),
        (HEAD + "R1 R2;1k;2\n3x Sensor card\nResistors\nR1;330;1\nDiodes\nD1;LED;1", 8),
        (f"Left channel\n{HEAD}R1 R2;1k;2\nC1;1n;1\n\nRight channel\n{HEAD}R1 R2;1k;2\nC1;1n;1", 6),
        (f"PSU\n{HEAD}R1 R2;1k;2\nC1;1n;1\nCPU\nR1 R2;5k;2\nC1;2n;1", 6),
        (HEAD + "Resistors\nR1 R2;1k;2\nCapacitors (1)\nC1;1n;1", 3),
        ("Board;Ref;Value\nMain;R1;1k\nMain;C1;1n\nPanel;R1;5k\nPanel;C1;1u", 4),
        ("PCB;Ref;Value\nMain;R1;1k\n;C1;1n\nPanel board x2;R1;5k\n;C1;1u", 6),
    ],
)
def test_several_boards_in_a_sheet(counts, text, parts):
    assert counts(text) == (parts, 0, 0)


def test_a_block_may_be_one_board_of_a_sheet(study, evaluate):
    text = HEAD + "Main board\nR1 R2;1k;2\nLED board (x4)\nR1;330;1\nD1;LED;1\nD2;LED;1"
    blocks = (
        '[blocks]\na = { bom = "all.csv", assembly = "main board" }\nb = { bom = "all.csv", assembly = "LED board" }'
    )
    run = evaluate(study(blocks, {"all.csv": text}))
    assert (run.findings, [block["parts"] for block in run.json["blocks"].values()]) == ([], [2, 3])


@pytest.mark.parametrize(
    "text",
    [
        "Item;Ref;Qty;Description;MPN\n1;R1 R2;2;Resistor;A1K\n1;R1 R2;2;Resistor 1%;B1K\n2;C1;1;Capacitor;C1N",
        "Item;Ref;Qty;Description;MPN\n1;R1 R2;2;Resistor;A1K\n1.1;R1 R2;2;Resistor;B1K\n2;C1;1;Capacitor;C1N",
        "Ref;Qty;Description;MPN;Note\nR1 R2;2;Resistor;A1K;\n;;Resistor;B1K;2nd source\nC1;1;Capacitor;C1N;Alternative: C2N",
        "Qty;Description;MPN;Source\n2;Resistor;A1K;Primary\n2;Resistor;B1K;Alternate\n1;Capacitor;C1N;Primary",
        "Qty;Description;MPN;Substitute\n2;Resistor;A1K;N\n2;Resistor;B1K;Y\n1;Capacitor;C1N;N",
        "Qty;Description\n2;Resistor\n2;ALT: thin film resistor\n1;Capacitor",
        "Ref;Qty;Description\nR1 R2;2;Resistor\nor;2;Thin film resistor\nC1;1;Capacitor",
        "Description;Qty (10 boards);Qty (1 board)\nResistor;20;2\nCapacitor;10;1",
        "Description;Qty x25\nResistor;50\nCapacitor;25",
        "Description;Qty for 5 PCBs;Qty\nResistor;12;2\nCapacitor;6;1",
        "Description;Qty\nResistor;2+1 spare\nCapacitor;1 (+4 spares)",
        "Description;Qty;Spares\nResistor;2;3\nCapacitor;1;0",
        "Ref;Description;Qty\nR1 R2;Resistor;2\nJ1;Pin header 1x40;1/4",
        "Ref;Description;Qty;Unit\nR1 R2;Resistor;2;pcs\nL1;Inductor, wound by hand;150;mm",
        "Column=Designator;Column=Quantity;Column=Comment\nR1 R2;2;1k\nC1;1;1n",
    ],
)
def test_three_parts_however_they_are_bought(counts, text):
    assert counts(text) == (3, 0, 0)


@pytest.mark.parametrize("heading", ["DNP", "DNP Qty"])
def test_counts_of_parts_that_are_not_fitted(counts, heading):
    assert counts(f"Ref;Value;Qty;{heading}\nR1-R4;1k;4;1\nC1-C3;1n;3;2\nD1;LED;1;0\nD2;LED;1;1") == (5, 4, 0)


@pytest.mark.parametrize("caption", ["Resistors", "--- Passives ---", "ICs (2)", "Connectors and headers"])
def test_a_category_above_its_parts_is_no_doubt(counts, caption):
    head = "Description;Reference;Qty\nResistor;R1;1\n"
    assert counts(f"{head}{caption};;\nCapacitor;C1;1") == (2, 0, 0)
    assert counts(f"{head}Capacitor;C1;1\n{caption};;") == (2, 0, 0, ("skipped-row", 4))
