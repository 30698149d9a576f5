"""`[report] leave_out`."""

import re

import pytest

from partscount.analyses import ANALYSES
from partscount.study.cover import chapter_names

STUDY = """mission.target = { reliability = 0.5, at = "1 year" }
mission.method = "stress"
alternatives.vita.vita = true
blocks.a = { rate = "500 FIT", mttr = "5 h" }
configurations.c.structure = "board & standby(a, n=2)"
configurations.tree.fault_tree = "tree.xml"
evidence.blocks.a = { hours = 1000 }
lifetimes.one = { file = "lives.csv", unit = "h" }
constellations.few = { satellite = "a", needed = 1, launched = 2 }
[derating]
"""
FILES = {
    "board.csv": "Reference,Value\nR1,10k\nU1,XQZ9\nBT1,Battery\n",
    "lives.csv": "time\n4\n7\n9\n",
    "tree.xml": '<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or><basic-event name="a"/>'
    '<basic-event name="board"/></or></define-gate></define-fault-tree></opsa-mef>',
}
NAMES = chapter_names(ANALYSES)


def caveats(text):
    """Less the references, whose numbers move."""
    return re.sub(r" \((Table|chapter|section|appendix) [^)]*\)", "", re.search("rest on (.*?) What to do", text)[1])


@pytest.mark.parametrize("names", [["definitions"], ["prediction"], ["rates", "appendices"], NAMES], ids=str)
def test_no_caveat_goes_and_no_link_dangles(study, report_text, tmp_path, names):
    whole = report_text(study(STUDY, FILES))
    short = report_text(study(f"report.leave_out = {names}\n{STUDY}"))
    assert len(short) < len(whole)
    assert caveats(short) == caveats(whole)
    assert "The study leaves out of this report: “" in short
    assert "'Battery' is left out of the total" in short
    html = (tmp_path / "report.html").read_text("utf-8")
    assert set(re.findall(r'<a [^>]*href="#([^"]+)"', html)) <= set(re.findall(r' id="([^"]+)"', html))
    tables = re.findall(r"<b>Table (\d+)\.</b>", html)
    assert tables == [str(number + 1) for number in range(len(tables))]


def test_a_reference_to_what_is_left_out_says_so(study, report_text):
    text = report_text(study('report.leave_out = "definitions"\nblocks.a.rate = "5 FIT"'))
    assert "by an equation of “Definitions” (left out)" in text and "2 Prediction" in text


@pytest.mark.parametrize("name", ["definition", "findings", "introduction"])
def test_another_name_is_an_error(study, evaluate, name):
    run = evaluate(study(f'blocks.a.rate = "5 FIT"\nreport.leave_out = ["{name}"]'))
    assert (run.exit_code, run.findings) == (2, [("unknown-name", "study.toml", 2)])
