"""What the appendices and the tables say once, or not at all."""

import hashlib

HEAD = "part,quantity,reference,stress\n"


def test_what_the_rows_of_a_model_share_stands_once(study, report_text):
    bom = HEAD + "capacitor.cdr,1,C1,0.2\ncapacitor.cdr,1,C2,0.3\n"
    text = report_text(study('mission.method = "stress"', {"a.csv": bom}))
    heading, _, rows = text.partition("In each row:")[2].partition("Appendix")[0].partition(" C2 ")
    assert "πQ 10" in heading and "stress" not in heading
    assert "πQ" not in rows and rows.count("πV") == 2 and "Stated: stress 0.2." in rows


def test_a_folder_of_tables_has_one_digest(root, study, report_text):
    paths = sorted((root / "parts_db" / "217f2" / "stress").glob("*.csv"))
    listing = "".join(f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in paths)
    text = report_text(study('mission.method = "stress"', {"a.csv": HEAD + "capacitor.cdr,1,C1,0.2\n"}))
    assert f"parts_db/217f2/stress/*.csv {hashlib.sha256(listing.encode()).hexdigest()}" in text


def test_the_derating_figure_cuts_no_reference(study, report_text):
    bom = HEAD + 'capacitor.cdr,2,"C100000006,C7",0.2\ncapacitor.cdr,1,C1000000000000006,0.3\n'
    labels = report_text(study("[derating]", {"a.csv": bom})).partition("Applied over rated")[2]
    assert "C100000006 +1" in labels and "line 3" in labels


def test_a_last_cut_set_is_listed_and_not_counted(study, report_text):
    blocks = "".join(f'blocks.b{index}.rate = "{index + 1} FIT"\n' for index in range(6))
    pairs = " & ".join(f"(b{index} | b{index})" for index in range(6))
    text = report_text(study(f'{blocks}configurations.c.structure = "{pairs}"'))
    assert "b0 + b0" in text and "of lower rank" not in text
