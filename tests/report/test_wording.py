"""The chapters as a reader meets them: the order of rows, the digits, the names and the steps."""

import tempfile

import pytest

from partscount.model.structure import BlockCopy, Configuration
from partscount.report.diagram import shapes
from partscount.report.diagram.layout import block_diagram
from partscount.study.structure_text import parse_structure

RESISTORS = {"a.csv": "part,quantity\nresistor.rm,4\n"}


def test_a_parts_table_goes_by_contribution_with_even_digits(study, report_text):
    rows = ",1,2 FIT,Small\n,1,1234.5 FIT,Large\n,1,30 FIT,Middling\n"
    text = report_text(study(None, {"a.csv": "part,quantity,rate,description\n" + rows}))
    table = text[text.rindex("Parts count of a") :].partition("Total")[0].split()
    names = ["Large", "Middling", "Small"]
    assert [word for word in table if word in names] == names
    assert [table[index - 1] for index, word in enumerate(table) if "%" in word] == ["1.2345", "0.0300", "0.0020"]


@pytest.mark.parametrize("basis", ["", 'mission.method = "stress"'])
def test_a_chip_resistor_is_not_called_established(study, report_text, basis):
    text = report_text(study(basis, RESISTORS))
    assert "Resistor, film chip" in text and "established" not in text
    assert ("Parts count of" in text) == (not basis)


def test_fides_names_a_part_by_its_own_model(study, report_text):
    text = report_text(study('mission.handbook = "FIDES2022"\nfides.profile = "leo"', RESISTORS))
    table = text[text.index("Part N References") :].partition("Total")[0]
    assert "Resistors (" in table and "Resistor, film chip" not in table


def test_the_steps_lead_only_to_better_designs(study, report_text):
    toml = """blocks.a.rate = "1000 FIT"
        [configurations]
        one.structure = "a"
        pair.structure = "a | a"
        chain.structure = "a & a & a"
        four.structure = "parallel(a, n=4)"
    """
    text = report_text(study(toml))
    assert "From “one” to “pair”" in text and "From “pair” to “four”" in text
    assert "to “chain”" not in text and "“chain” gains nothing" in text


def test_a_long_group_is_named_in_words_and_its_method_once(study, report_text):
    names = [f"board_number_{index}" for index in range(12)]
    toml = "".join(f'blocks.{name}.rate = "100 FIT"\n' for name in names)
    text = report_text(study(toml + f'configurations.c.structure = "standby({" & ".join(names)}, n=2)"'))
    assert "1 of 2 in standby: board_number_0, board_number_1, board_number_2 and 9 others" in text
    assert " … " not in text and text.count("exactly, in closed form") == 1


def test_a_place_does_not_break(study, report_text, tmp_path):
    report_text(study(None, {"power-board.csv": "Reference,Value\nR1,10k\nBT1,Battery\n"}))
    assert '<span class="whole">power-board.csv:3</span>' in (tmp_path / "report.html").read_text("utf-8")


def test_a_chain_of_six_takes_one_row_and_a_longer_one_even_rows():
    labels = dict.fromkeys("abcdef", "On-board computer")
    [panel] = block_diagram(Configuration("c", parse_structure(" & ".join(labels), BlockCopy)), labels).panels
    assert float(panel.svg.partition('height="')[2].partition("pt")[0]) < 40
    box = shapes.box("Computer")
    first, second = shapes.rows_of([box] * 6, 5.5 * (box.width + shapes.GAP_PT))
    assert first.width == second.width


def test_an_own_template_that_says_parts_count_of_part_stress_is_a_warning(study, cli, tmp_path):
    files = {"look/front/abstract.html": "{# a parts count #}\n<p>This is a parts count.</p>", **RESISTORS}
    command = "report", study('report.templates = "look"', files), "-o", tmp_path / "report.html"
    assert "outdated-template" not in cli(*command).err
    assert "look/front/abstract.html:2: outdated-template" in cli(*command, "--method", "stress").err


def test_a_damaged_or_missing_cache_changes_nothing(study, report_text, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    folder = study('blocks.a.rate = "5 FIT"')
    fresh = report_text(folder)
    cached = list(tmp_path.glob("*/*.cache"))
    assert cached and report_text(folder) == fresh
    for path in cached:
        path.write_bytes(path.read_bytes()[:25])
    assert report_text(folder) == fresh
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    assert report_text(folder) == fresh
