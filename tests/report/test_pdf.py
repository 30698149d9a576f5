"""The PDF of boms/, read back."""

import re

import pytest
from pypdf import PdfReader


@pytest.fixture(scope="module")
def pdf(cli, root, tmp_path_factory):
    path = tmp_path_factory.mktemp("pdf") / "report.pdf"
    assert cli("report", root / "boms", "-o", path, "--strict").exit_code == 0
    return PdfReader(path)


@pytest.fixture(scope="module")
def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in pdf.pages]


def test_the_pdf_holds_the_figures_the_conclusions_and_true_page_numbers(pdf, pages):
    text = " ".join(pages)
    for published in ("0.14107", "0.27232", "0.17846", "0.41561", "0.99499", "0.99274"):
        assert published in text
    assert "0.2016 FPMH is carried here" in text
    assert "add up to 0.28375 FPMH" in text
    assert "simplest configuration that meets the target is “No redundancy”" in text
    assert "“Cross-strapped oscillators” is less reliable than “Two chains in parallel” until" in text
    assert "1.00000" not in text
    assert re.search(rf"Pages ?{len(pages)}\b", pages[1])

    bookmarks = {entry.title: pdf.get_destination_page_number(entry) + 1 for entry in pdf.outline if "/Title" in entry}
    for chapter in ("Introduction", "Definitions", "Prediction", "Final comments", "Bibliography"):
        [page] = [page for title, page in bookmarks.items() if title.endswith(chapter)]
        assert chapter in pages[page - 1]
        assert re.search(rf"{chapter}[ .]*{page}\b", pages[2])
    assert "4 Final comments" in bookmarks

    fonts = {
        font["/BaseFont"]
        for page in pdf.pages
        for font in page["/Resources"]["/Font"].values()
        for font in [font.get_object()]
    }
    assert all("Report" in name for name in fonts), fonts
