"""What a spreadsheet shows beside its values, in each format. LibreOffice makes the xls and ods files."""

import io
import shutil
import subprocess

import pytest
import xlsxwriter

ROWS = [("Ref", "Qty", "Description", "Fit"), ("R1, R2, R3", 3, "Resistor"), ("C1", 1, "Capacitor"), ("D1", 1, "LED")]


def struck(book, sheet):
    sheet.write_row("B4", ROWS[2], book.add_format({"font_strikeout": True}))


def one_struck(book, sheet):
    sheet.write_rich_string("B3", "R1, ", book.add_format({"font_strikeout": True}), "R2", ", R3")


def indented(book, sheet):
    sheet.write_row("B3", ("A1", 3, "Lamp card"))
    sheet.write_column("D4", ("Capacitor", "LED"), book.add_format({"indent": 1}))


def spaced(book, sheet):
    sheet.write_row("B3", ("A1", 3, "Lamp driver"))
    sheet.write_column("D4", ("  Capacitor", "  LED"))


def spaced_and_hidden(book, sheet):
    spaced(book, sheet)
    sheet.set_row(3, options={"hidden": True})


def conditional(**style):
    def edit(book, sheet):
        sheet.conditional_format("B3:D5", {"type": "formula", "criteria": "$C3=1", "format": book.add_format(style)})

    return edit


# The edit, then the fitted and the not fitted parts, then the findings. The table starts at B2.
EDITS = {
    "plain": (lambda book, sheet: None, (5, 0)),
    "struck": (struck, (4, 1, ("struck-row", 4))),
    "one_struck": (one_struck, (4, 1, ("struck-row", 3))),
    "hidden": (lambda book, sheet: sheet.set_row(3, options={"hidden": True}), (5, 0, ("hidden-row", 4))),
    "comment": (lambda book, sheet: sheet.write_comment("B5", "Removed, see ECO 7"), (5, 0, ("unclear-mark", 5))),
    "remark": (lambda book, sheet: sheet.write_comment("D5", "Any colour will do"), (5, 0)),
    "merged": (lambda book, sheet: sheet.merge_range("E4:E5", "no"), (3, 2)),
    "error": (lambda book, sheet: sheet.write_formula("D4", "=NA()", None, "#N/A"), (5, 0, ("bad-cell", 4))),
    "indented": (indented, (6, 0)),
    "spaced": (spaced, (6, 0)),
    "spaced_and_hidden": (spaced_and_hidden, (6, 0, ("hidden-row", 4))),
    "stray_space": (lambda book, sheet: sheet.write("D4", " Capacitor"), (5, 0)),
    "struck_if": (conditional(font_strikeout=True), (5, 0, ("unread-format", None))),
    "struck_number_if": (
        conditional(font_strikeout=True, italic=True, num_format="0.0"),
        (5, 0, ("unread-format", None)),
    ),
    "bold_if": (conditional(bold=True), (5, 0)),
}


def workbook(edit, rows=ROWS):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index + 1, 1, row)
        edit(book, sheet)
    return stream.getvalue()


@pytest.fixture(scope="module", params=["xlsx", "xls", "ods"])
def saved(request, tmp_path_factory):
    folder, suffix = tmp_path_factory.mktemp("sheets"), request.param
    for name, (edit, _) in EDITS.items():
        (folder / f"{name}.xlsx").write_bytes(workbook(edit))
    if suffix != "xlsx":
        if not (office := shutil.which("soffice")):
            pytest.skip("LibreOffice is not installed")
        profile = f"-env:UserInstallation={tmp_path_factory.getbasetemp().joinpath('office').as_uri()}"
        subprocess.run(
            [office, profile, "--headless", "--convert-to", suffix, *folder.glob("*.xlsx")], cwd=folder, check=True
        )
    return lambda name: (folder / f"{name}.{suffix}").read_bytes()


@pytest.mark.parametrize("name", EDITS)
def test_each_format_shows_the_same(counts, saved, name):
    fitted, not_fitted, _, *findings = counts(saved(name), name="a.xlsx")
    assert (fitted, not_fitted, *findings) == EDITS[name][1]


@pytest.mark.parametrize(
    ("name", "key", "parts"),
    [
        ("struck", 'struck_rows = "fitted"', 5),
        ("struck", 'struck_rows = "not_fitted"', 4),
        ("hidden", 'hidden_rows = "not_fitted"', 4),
        ("comment", 'rows.D1 = "not_fitted"', 4),
    ],
)
def test_the_study_settles_them(study, evaluate, name, key, parts):
    run = evaluate(study(f"[blocks.a]\n{key}", {"a.xlsx": workbook(EDITS[name][0])}))
    assert (run.findings, run.json["blocks"]["a"]["parts"]) == ([], parts)


def test_a_formula_that_was_never_calculated_is_no_zero(counts):
    assert counts(workbook(lambda book, sheet: sheet.write("C3", "=1+2")), name="a.xlsx") == (
        5,
        0,
        0,
        ("bad-quantity", 3),
    )
    assert counts(workbook(lambda book, sheet: sheet.write_formula("C3", "=1+2", None, 3)), name="a.xlsx") == (5, 0, 0)


@pytest.mark.parametrize("stored", ["#N/A", 0])
def test_a_rate_that_is_an_error_does_not_fall_back_to_the_library(bom, stored):
    rows = [("part", "quantity", "rate"), ("resistor.rm", 10)]
    run = bom(workbook(lambda book, sheet: sheet.write_formula("D3", "=NA()", None, stored), rows), name="a.xlsx")
    assert (run.exit_code, run.findings[0][2]) == (2, 3)
