"""Edits are small, mean what the page says, and never overwrite anyone's."""

import re
import tomllib

import pytest

from partscount.analyses import ANALYSES
from partscount.workbench.editing.study_text import with_settings

MAPPED = 'mapping = "ours.csv"\n'
MAKERS = {"rate": "50 FIT", "source": "Report 7"}


def rates(evaluate, folder):
    return {name: block["rate_fit"] for name, block in evaluate(folder).json["blocks"].items()}


def lines(state):
    return {(line["block"], line["reference"]): line for line in state["lines"]}


def test_the_unrated_come_first_and_then_the_widest_doubts(boards, serve):
    found = serve(boards()).state()["lines"]
    assert [line["state"] for line in found[:4]] == ["unrated", "assumed", "assumed", "assumed"]
    doubts = [line["doubt"] for line in found[1:4]]
    assert doubts == sorted(doubts, reverse=True)


@pytest.mark.parametrize(("scope", "on_the_spare"), [("part", "settled"), ("reference", "assumed")])
def test_it_applies_across_boards_or_to_the_reference(boards, serve, scope, on_the_spare):
    found = lines(serve(boards()).settle("U1", scope=scope, settings=MAKERS))
    assert (found["main", "U1"]["rate"], found["spare", "U7"]["state"]) == (pytest.approx(50), on_the_spare)


def test_lines_of_one_part_share_a_row(boards, serve):
    folder = boards()
    serve(folder).settle("U1", "U7", confirm=True)
    assert (folder / "mapping.csv").read_text().count("XQ-4410") == 1


def test_confirming_leaves_a_namesake_in_its_own_class(boards, serve, evaluate):
    folder = boards(files={"third.csv": "Reference,Quantity,Value,Footprint,MPN\nR5,1,10k resistor,R_0603,XQ-4410\n"})
    before = rates(evaluate, folder)
    assert lines(serve(folder).settle("U1", confirm=True))["main", "U1"]["state"] == "settled"
    assert rates(evaluate, folder) == before


def test_a_line_is_told_from_another_with_its_reference(study, serve):
    client = serve(study(None, {"a.csv": "Reference,Quantity,Value,Footprint\nR1,1,10k,R_0603\nR1,1,22k,R_0603\n"}))
    found = client.edit(
        {"lines": [client.state()["lines"][0]["id"]], "scope": "reference", "settings": {"fitted": "no"}}
    )
    assert {line["value"]: line["state"] for line in found["lines"]} == {"10k": "not fitted", "22k": "known"}


def test_one_reference_of_a_line_can_be_left_off(boards, serve):
    client = serve(boards())
    assert "not among" in client.settle("R1,R2,R3", scope="reference", references="R9", settings=MAKERS)["refused"]
    found = lines(client.settle("R1,R2,R3", scope="reference", references="R2", settings={"fitted": "no"}))
    assert (found["main", "R2"]["state"], found["main", "R1, R3"]["quantity"]) == ("not fitted", 2)


def test_a_later_setting_replaces_its_rivals_and_a_reset_removes_the_row(boards, serve, evaluate):
    folder = boards()
    client, before = serve(folder), rates(evaluate, folder)
    client.settle("U2", settings={"mtbf": "2e6 h", "source": "Data sheet"})
    assert lines(client.state())["main", "U2"]["rate"] == pytest.approx(500)
    client.settle("U2", settings={"part": "ic.mos.linear.100"})
    assert (folder / "mapping.csv").read_text().splitlines()[1:] == [",,ZW-77,,,,ic.mos.linear.100,,,,,,,"]
    client.settle("U2", forget=True)
    assert rates(evaluate, folder) == before and (folder / "mapping.csv").read_text().count("\n") == 1


@pytest.mark.parametrize(
    ("encoding", "mark", "end"), [("utf-8-sig", ",", "\n"), ("cp1252", ";", "\r\n"), ("utf-16", "\t", "\r\n")]
)
def test_a_mapping_keeps_every_other_byte(boards, serve, encoding, mark, end):
    def written(text):
        return text.replace("|", mark).replace("\n", end).encode(encoding)

    old = 'Part number|Class|Note\n"ZW-77"| ic.mos.linear.300|"5 µA\nidle"\n\nXQ-4410|ic.mos.linear.300| "why"'
    folder = boards(MAPPED, {"ours.csv": written(old)})
    client = serve(folder)
    client.settle("U1", settings={"part": "ic.mos.linear.100"})
    client.settle("BT1", settings=MAKERS)
    new = old.replace("Note", "Note|rate|source").replace("0|ic.mos.linear.300", "0|ic.mos.linear.100")
    assert (folder / "ours.csv").read_bytes() == written(new + "\nCR2032|||50 FIT|Report 7\n")


@pytest.mark.parametrize(
    "text",
    [
        "",
        '# ours\ntitle = "T"  # kept\n\n[mission]\nquality = "space"  # why\n',
        '[blocks.a]  # first\nbom = "a.csv"\n\n# the second\n[blocks.b]\nrate = "5 FIT"',
        '[blocks.b]\nrate = "5 FIT"\n[mission]\nquality = "space"\n[blocks.a]\nrows = { R7 = 2 }\n',
        'blocks.a.bom = "a.csv"\nblocks.b.rate = "5 FIT"\nmission.quality = "space"\n',
        'blocks.b.rate = "5 FIT"\ntitle = "T"\n',
        '[blocks]\na = { bom = "a.csv" }\n',
        '[blocks.b]\r\nrate = "5 FIT"\r\n',
    ],
)
def test_a_study_file_keeps_its_lines_in_their_order(text):
    settings = {("blocks", "a", "rows", "R1, R2"): "skip", ("mapping",): "m.csv", ("mission", "target", "at"): "1 y"}
    edited = with_settings(text, settings)
    values = tomllib.loads(edited)
    assert (values["blocks"]["a"]["rows"]["R1, R2"], values["mapping"]) == ("skip", "m.csv")
    assert values["mission"]["target"] == {"at": "1 y"}
    rest = iter(edited.splitlines())
    assert all(line in rest for line in text.splitlines() if "{" not in line)
    assert "\r" not in text or edited.count("\n") == edited.count("\r\n")


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ({"rate": "50", "source": "Report 7"}, "has no unit"),
        ({"rate": "50 FIT"}, "where the figure comes from"),
        ({"part": "no.such"}, "not a class"),
        ({"stress": "1.4"}, "Not saved"),
    ],
)
def test_a_bad_setting_is_refused_and_leaves_no_trace(boards, serve, settings, reason):
    folder = boards(toml := 'mission.method = "stress"\n')
    client = serve(folder)
    version = client.state()["version"]
    assert reason in client.settle("R1,R2,R3", settings=settings)["refused"]
    assert not (folder / "mapping.csv").exists() and (folder / "study.toml").read_text() == toml
    assert client.state()["version"] == version


def test_an_edit_that_a_narrower_row_would_hide_is_refused(boards, serve):
    client = serve(boards(MAPPED, {"ours.csv": "block,reference,class\nmain,U1,ic.mos.linear.300\n"}))
    assert "ours.csv:2" in client.settle("U1", settings={"part": "ic.mos.linear.100"})["refused"]


def test_an_edit_made_elsewhere_is_never_overwritten(boards, serve):
    folder = boards(MAPPED, {"ours.csv": "part_number,class\n"})
    client = serve(folder)
    seen = client.settle("U1", confirm=True)
    (folder / "ours.csv").write_text(theirs := "part_number,class\nZW-77,ic.mos.linear.100\n")
    late = client.edit({"lines": [seen["lines"][0]["id"]], "settings": MAKERS}, seen["version"])
    assert "edited elsewhere" in late["refused"] and "edited elsewhere" in client.edit("undo")["refused"]
    assert (folder / "ours.csv").read_text() == theirs


def test_undo_and_redo_restore_the_files(boards, serve):
    folder = boards()
    client = serve(folder)
    client.settle("U1", "U2", confirm=True)
    written = (folder / "mapping.csv").read_bytes()
    client.edit("undo")
    assert sorted(path.name for path in folder.iterdir()) == ["main.csv", "spare.csv"]
    client.edit("redo")
    assert (folder / "mapping.csv").read_bytes() == written


def test_a_new_export_is_read_again(boards, serve):
    folder = boards()
    client = serve(folder)
    client.state()
    (folder / "spare.csv").write_text((folder / "spare.csv").read_text().replace("R1,", "R8,"))
    assert ("spare", "R8") in lines(client.state())


def test_an_unused_row_can_be_removed(boards, serve):
    folder = boards(MAPPED, {"ours.csv": "part_number,rate\nGONE-1,5 FIT\nCR2032,5 FIT\n"})
    assert serve(folder).edit({"findings": [0], "answer": 0})["findings"] == "0"
    assert (folder / "ours.csv").read_text() == "part_number,rate\nCR2032,5 FIT\n"


@pytest.mark.parametrize("name", [analysis.name for analysis in ANALYSES])
def test_it_works_without_an_analysis(boards, serve, name):
    client = serve(boards(), [analysis for analysis in ANALYSES if analysis.name != name])
    assert lines(client.settle("U1", confirm=True))["spare", "U7"]["state"] == "settled"


def test_every_example_and_its_lines_can_be_shown(root, serve):
    for folder in (root / "boms", *(root / "examples").glob("*-board*"), root / "examples/phased-satellite"):
        client = serve(folder)
        state = client.state()
        assert "Reliability at" in state["regions"]["overview"]
        for line in {line["state"]: line for line in state["lines"]}.values():
            assert line["state"] in client.post("detail", {"lines": [line["id"]]})["html"]


def test_confirming_under_fides_settles_the_model(boards, serve, evaluate):
    folder = boards('mission.handbook = "FIDES2022"\nfides.profile = "leo"')
    before = rates(evaluate, folder)
    assert lines(serve(folder).settle("U2", confirm=True))["main", "U2"]["state"] == "settled"
    assert rates(evaluate, folder) == before


def test_a_stress_can_be_stated_under_parts_count(boards, serve):
    client = serve(boards())
    state = client.settle("R1,R2,R3", settings={"stress": "0.7"})
    assert state["said"] == "R1,R2,R3: stress 0.7"
    assert "Stated: stress 0.7" in client.post("detail", {"lines": [lines(state)["spare", "R1"]["id"]]})["html"]


def test_a_first_target_is_written_as_one_would(boards, serve):
    folder = boards("[mission]  # ours\n")
    serve(folder).edit({"fields": {"reliability": "0.9", "at": "2 years"}})
    assert (folder / "study.toml").read_text() == '[mission]  # ours\ntarget = {reliability = 0.9, at = "2 years"}\n'


def test_what_is_kept_between_edits_follows_a_new_class_and_a_new_export(boards, serve, evaluate):
    bom = "Reference,Quantity,Value\nC1,1,{} 50V X7R\nZZ1,1,47uF 16V\n"
    folder = boards('mission.method = "stress"\n', {"caps.csv": bom.format("100nF")})
    client = serve(folder)
    client.settle("ZZ1", settings={"part": "capacitor.cdr"})
    for value in ("", "4.7uF"):
        if value:
            (folder / "caps.csv").write_text(bom.format(value))
        shown = client.state()["lines"]
        for block, fit in rates(evaluate, folder).items():
            assert sum(line["rate"] or 0 for line in shown if line["block"] == block) == pytest.approx(fit)


def test_an_mtbf_may_be_written_as_on_its_data_sheet(boards, serve):
    client = serve(boards())
    state = client.settle("BT1", settings={"mtbf": "2,500,000 h", "source": "Data sheet"})
    assert lines(state)["main", "BT1"]["rate"] == pytest.approx(400)
    assert "refused" in client.settle("BT1", settings={"mtbf": "250,000 h", "source": "Data sheet"})


def test_the_overview_shows_a_one_shot_and_says_that_it_leaves_out_the_evidence(boards, serve):
    regions = serve(boards("blocks.pin.one_shot.success = 0.98\nevidence.blocks.main.hours = 1000")).state()["regions"]
    assert "one-shot, Q = 0.02" in regions["overview"]
    assert "not those updated by evidence" in regions["overview"]


@pytest.mark.parametrize(
    "basis", ['mission.method = "stress"', 'mission.handbook = "FIDES2022"\nfides.profile = "leo"']
)
def test_cells_that_disagree_are_settled_one_value_at_a_time(study, serve, evaluate, basis):
    headings = "Reference,Value,Description\n"
    folder = study(basis, {"a.csv": headings + "C1,100nF 16V X7R,CAP CER 1UF 50V X5R\n"})
    client = serve(folder)
    for label in ("The capacitance is 1 µF", "The rated voltage is 50 V", "Its class is capacitor.cdr"):
        assert ("contradictory-cells", "a.csv", 2) in evaluate(folder).findings
        offered = re.findall(r'data-answer="\d+">([^<]*)', client.state()["regions"]["findings"])
        assert "refused" not in client.edit({"findings": [0], "answer": offered.index(label)})
    assert evaluate(folder).findings == []
    settled = rates(evaluate, folder)
    (folder / "mapping.csv").unlink()
    assert rates(evaluate, study(basis, {"a.csv": headings + "C1,1uF 50V,CAP CER\n"})) == settled
