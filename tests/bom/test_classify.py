"""lines.csv is model-labelled: a class, then ? if it is assumed, then a level if the part number states one."""

import re
from pathlib import Path

import pandera.polars as pa
import polars as pl
import pytest

from partscount.bom.identify.classify import NON_ELECTRICAL
from partscount.bom.rules import rule_table
from partscount.library.load import load_library
from partscount.library.parts import FAMILIES
from partscount.model.basis import EDITIONS, Basis

RULES = (
    "headings",
    "marks",
    "kinds",
    "bounds",
    "outlines",
    "prefixes",
    "words",
    "heads",
    "values",
    "contexts",
    "styles",
)


def test_common_parts(bom):
    rows = [row.rpartition(";") for row in Path(__file__).with_name("lines.csv").read_text("utf-8").splitlines()]
    found = {}
    for (text, _, _), line in zip(rows[1:], bom("\n".join(row[0] for row in rows)).json["lines"], strict=True):
        level = "" if line["quality"] in ("Lower", "Commercial", "Plastic", "Non-MIL", "N/A") else line["quality"]
        rated = f"{line['part']}{'?' * line['assumed']} {level}".strip()
        found[text] = "unrated" if line["unrated"] else rated or line["status"]
        assert line["reason"]
    assert found == {text: expected for text, _, expected in rows[1:]}


def test_a_part_number_gives_its_family_under_a_vague_prefix(bom):
    """families.csv is model-labelled. Its microcircuits are those whose numbers look like other parts'."""
    table = pl.read_csv(Path(__file__).with_name("families.csv"))
    expected = {number: family for family, numbers in table.iter_rows() for number in numbers.split()}
    lines = bom("Reference,Value\n" + "\n".join(f"U?,{number}" for number in expected)).json["lines"]
    assert {line["value"]: line["family"] for line in lines} == expected


@pytest.mark.parametrize("name", RULES)
def test_every_rule_has_a_source_and_a_known_kind(name):
    columns = {
        "source": pa.Column(str, pa.Check.str_length(min_value=1)),
        "kind": pa.Column(
            str, pa.Check.isin(rule_table("kinds")["kind"].to_list()), required=False, unique=name == "kinds"
        ),
        "weight": pa.Column(float, pa.Check.ge(0), required=False),
        "family": pa.Column(str, pa.Check.isin([*FAMILIES, NON_ELECTRICAL]), required=False),
    }
    assert pa.DataFrameSchema(columns).validate(rule_table(name)).height


@pytest.mark.parametrize("handbook", EDITIONS)
def test_every_kind_names_a_class_of_the_edition(handbook):
    assert set(rule_table("kinds")[handbook.lower()]) - {""} <= set(load_library(Basis(handbook)).classes)


def test_every_fair_class_is_in_the_handbook():
    cells = [rule_table(name)[column] for name in ("kinds", "bounds") for column in ("217f2", "also_fair")]
    assert set(" ".join(pl.concat(cells)).split()) <= set(load_library(Basis("217F2")).classes)


def test_words_are_written_as_they_are_looked_for():
    words = rule_table("words").select(pl.col("words").str.split(";").explode()).to_series()
    assert [word for word in words if word != word.upper() or not re.fullmatch(r"\*?\w+( \w+)*[*#]?", word)] == []


def test_the_older_edition_leaves_unrated_what_it_lacks(bom):
    run = bom("Ref,Value\nR1,1k\nQ1,BSS138", "--handbook", "217D", "--environment", "SF", "--quality", "space")
    assert run.json["rate_fit"] == pytest.approx(0.51 * 0.03)
    assert run.findings == [("unrated-part", "board.csv", 3)]


def test_hardware_that_may_be_a_part_is_not_left_out_in_silence(bom):
    rows = ["H2,LM317T,Heatsink,TO-220", "P1,CONN_01x01,,MountingHole_3mm", "F1,Fiducial,,", "TP2,XTAL,Test point,"]
    run = bom("\n".join(["Reference,Value,Description,Footprint", *rows]))
    assert [line["status"] for line in run.json["lines"]] == ["fitted", *["non_electrical"] * 3]
    assert run.findings == [("unrated-part", "board.csv", 2)]
    assert "value 'LM317T' suggests another part" in run.json["findings"][0]["message"]
