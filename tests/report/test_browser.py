"""The HTML report in a real browser."""

import pytest

MARKUP = "<img src=x onerror=document.title='ran'>"
STUDY = f"""title = "Report"
mission.target = {{ reliability = 0.9, at = "1 year" }}
[blocks]
b = {{ rate = "900 FIT" }}
a = {{ rate = "12000 FIT" }}
c = {{ rate = "80 FIT", title = "{MARKUP}" }}
[configurations]
one.structure = "a & b & c"
pair.structure = "(a | a) & b & c"
many.structure = "parallel(a & b & c, n=9)"
"""


@pytest.fixture
def page(browser, study, cli, tmp_path):
    """A fault in the script, a refusal by the page's policy or a request for anything else fails the test."""
    path, faults = tmp_path / "report.html", []
    folder = study(STUDY, {"d.csv": "part,quantity,rate,description\n,1,5 FIT,Few\n,30,1 FIT,Many\n"})
    assert cli("report", folder, "-o", path).exit_code == 0
    page = browser.new_page()
    page.on("pageerror", lambda fault: faults.append(fault))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: request.url.startswith((path.as_uri(), "data:")) or faults.append(request.url))
    page.goto(path.as_uri())
    yield page
    assert (page.title(), faults) == ("Report", [])
    page.close()


def sorted_by(page, caption, heading):
    table = page.locator("main .table", has_text=caption).first
    table.get_by_role("button", name=heading).click()
    return table.locator("tbody td:first-child").all_inner_texts()


def test_a_column_sorts_down_then_up_then_as_written(page):
    turns = [sorted_by(page, "Blocks with a given rate", "FIT") for _ in range(3)]
    assert turns == [["a", "b", MARKUP], [MARKUP, "b", "a"], ["b", "a", MARKUP]]


def test_powers_and_times_sort_by_value_and_a_total_stays_last(page):
    assert sorted_by(page, "The configurations at", "Q") == ["one", "pair", "many"]
    assert sorted_by(page, "The configurations at", "Holds for") == ["many", "pair", "one"]
    assert sorted_by(page, "Parts count of d", "Part") == ["Few *", "Many *", "Total"]


def test_sections_link(page):
    page.locator("#contents a", has_text="Final comments").click()
    assert "Final comments" in page.locator(":target").inner_text()
    page.locator("#decision a", has_text="pair").click()
    assert "pair" in page.locator("h3:target").inner_text()
    page.locator("h2", has_text="Weak points").get_by_role("link").click()
    assert "Weak points" in page.locator(":target").inner_text()
