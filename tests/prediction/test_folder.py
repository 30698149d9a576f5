"""Which files of a folder are blocks."""

from partscount.api import load_study

BOARD = "Reference\tValue\nR1\t1k\nR2\t1k\n"


def test_only_boms_become_blocks(study, cli, evaluate):
    others = {
        "README.txt": BOARD,
        "notes.txt": "Ask about the delivery date.",
        "rates.lock.json": "{}",
        "~$main.xlsx": "x",
        ".~lock.main.ods#": "x",
        "junit.xml": "<testsuites/>",
    }
    folder = study(None, {"Main rev2.csv.txt": BOARD, "aux.txt": BOARD.encode("utf-16"), "io.BOM": BOARD, **others})
    assert cli("report", folder, "-o", folder / "out.xlsx").exit_code == 0
    (folder / "results.txt").write_text(cli("evaluate", folder).out, "utf-8")
    assert sorted(evaluate(folder).json["blocks"]) == ["aux", "io", "main_rev2"]


def test_an_unreadable_bom_stops_the_study_but_not_its_neighbour(study, cli, evaluate):
    folder = study(None, {"a.csv": BOARD, "a.tsv": BOARD, "b.xlsx": b"PK\x03\x04broken"})
    assert evaluate(folder).findings == [("duplicate-block", "a.tsv", None), ("unreadable-file", "b.xlsx", None)]
    assert cli("bom", folder / "a.tsv", "--format", "json").json["summary"]["fitted_parts"] == 2


def test_mappings_are_inputs(study):
    folder = study(
        'mapping = "all.csv"\n[blocks.a]\nmapping = "own.csv"', dict.fromkeys(["a.csv", "all.csv", "own.csv"], BOARD)
    )
    assert load_study(folder).input_files == ["study.toml", "a.csv", "all.csv", "own.csv"]


def test_the_example(root, evaluate):
    run = evaluate(root / "examples" / "exported-boards", "--strict")
    assert {name: block["parts"] for name, block in run.json["blocks"].items()} == {
        "controller": 26,
        "power": 21,
        "radio": 9,
    }
