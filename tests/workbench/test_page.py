"""The page in a real browser."""

import pytest
from playwright.sync_api import expect

from partscount.figures import significant

MARKUP = "<img src=x onerror=document.title='ran'><b id=made>"


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    page.wait_for_selector("body[aria-busy=false]")


def pick(page, text):
    page.locator("#rows .row", has_text=text).first.click()
    expect(page.locator("#detail:not([inert]) h2")).to_contain_text(text)


def total(page, block):
    return page.locator(f"#totals [data-area={block}] strong")


def test_settling_a_line_moves_the_total_and_evaluate_agrees(boards, open_page, evaluate):
    folder = boards()
    page = open_page(folder)
    before = total(page, "spare").inner_text()
    pick(page, "U1")
    press(page, "1")
    expect(total(page, "spare")).not_to_have_text(before)
    for name, block in evaluate(folder).json["blocks"].items():
        expect(total(page, name)).to_have_text(significant(block["rate_fit"], 6))
    press(page, "u")
    expect(total(page, "spare")).to_have_text(before)


def test_a_board_goes_from_drop_in_to_strict_and_to_its_report(boards, open_page, evaluate):
    folder = boards(files={"odd.csv": "Reference,Quantity,Value\nR1,1,10k\nR1,1,22k\nC1,1,1n C0G\n"})
    assert evaluate(folder, "--strict").exit_code == 2
    page = open_page(folder)
    page.get_by_text("Set a target").click()
    page.fill("[name=reliability]", "0.5")
    page.fill("[name=at]", "2 years")
    press(
        page,
        "Enter",
    )
    expect(page.locator(".verdict .words").first).to_have_text("met throughout")
    press(page, "w")
    page.locator("[data-answer]").first.click()
    press(page, "l", "Home", "r")
    page.keyboard.type("120\nMaker's report 7\n")
    expect(page.locator("#strict")).to_have_text("Passes --strict")
    press(page, "Control+a", "Enter")
    expect(page.locator("[data-state=assumed] b")).to_have_text("0")
    assert evaluate(folder, "--strict").exit_code == 0
    page.select_option("#suffix", "html")
    with page.expect_download(timeout=120_000) as download:
        page.click("#report")
    assert "report 7" in download.value.path().read_text("utf-8")


def test_keys_typed_ahead_reach_the_search_and_are_no_commands(boards, open_page):
    folder = boards()
    page = open_page(folder)
    page.keyboard.type("js")
    page.keyboard.type("linear.10000")
    expect(page.locator("#search")).to_have_value("linear.10000")
    assert not (folder / "mapping.csv").exists()
    press(page, "Enter")
    expect(page.locator("#said")).to_contain_text("linear.10000")


def test_a_stress_is_stated_and_shown_among_the_inputs(boards, open_page):
    page = open_page(boards('mission.method = "stress"\n'))
    pick(page, "R1,R2,R3")
    press(page, "t")
    page.keyboard.type("0.2\n")
    expect(page.locator("#factors .stated")).to_have_text("stress 0.2")


def test_a_broken_study_shows_its_findings_and_recovers(boards, open_page):
    folder = boards("[mission\n")
    page = open_page(folder)
    expect(page.locator("#findings")).to_contain_text("bad-toml")
    (folder / "study.toml").write_text('title = "Mended"\n')
    expect(page.locator("h1")).to_have_text("Mended")
    expect(page.locator("#rows .row")).to_have_count(6)


def test_a_boms_text_stays_text(study, open_page):
    bom = f'Reference,Quantity,Value,"{MARKUP}"\nZZ1,1,"{MARKUP}","{MARKUP}"\nR1,1,10k,\n'
    page = open_page(study(f'title = "{MARKUP}"', {"main.csv": bom}))
    for region in ("h1", "#rows", "#exported", "#findings"):
        expect(page.locator(region)).to_contain_text(MARKUP)
    assert page.locator("img, #made").count() == 0 and page.title() != "ran"


def test_the_policy_stops_an_inline_script(boards, open_page):
    with pytest.raises(Exception, match="Content Security Policy"):
        open_page(boards()).add_script_tag(content="document.title = 'ran'")


def test_ten_thousand_lines_sort_and_filter_with_few_rows_drawn(study, open_page):
    rows = "".join(f"R{number},1,{number}k,R_0603\n" for number in range(1, 10_001))
    page = open_page(study(None, {"big.csv": "Reference,Quantity,Value,Footprint\n" + rows}))
    assert page.locator("#rows .row").count() < 100
    page.click("[data-sort=reference]")
    page.click("[data-sort=reference]")
    expect(page.locator("#rows .reference").first).to_have_text("R10000")
    page.fill("#filter", "r777 777k")
    expect(page.locator("#rows .reference")).to_have_text(["R7777", "R777"])


def test_an_edit_made_elsewhere_keeps_what_is_being_typed(boards, open_page):
    folder = boards('title = "Old"\n')
    page = open_page(folder)
    press(page, "r")
    press(page, "1", "2", "0", "Tab", "Tab")
    page.keyboard.type("Maker's")
    page.evaluate("document.querySelector('#figure').dataset.old = ''")
    (folder / "study.toml").write_text('title = "New"\n')
    expect(page.locator("#figure[data-old]")).to_have_count(0)
    page.keyboard.type(" annex 1\n")
    expect(page.locator("#said")).to_have_text("BT1: rate 120 FIT")
    assert "Maker's annex 1" in (folder / "mapping.csv").read_text("utf-8")


def test_text_for_a_field_that_has_gone_is_no_command(boards, open_page):
    folder = boards()
    page = open_page(folder)
    press(page, "r")
    (folder / "main.csv").write_text("Reference,Quantity,Value\nR1,1,10k\n")
    expect(page.locator("#said")).to_contain_text("Press Esc")
    press(page, "n", "x", "1", "Enter")
    assert not (folder / "mapping.csv").exists()
    press(page, "Escape", "n")
    expect(page.locator("#said")).to_contain_text("not fitted")


def test_under_fides_the_fair_models_are_offered_at_the_rates_that_they_give(study, open_page, evaluate):
    folder = study('mission.handbook = "FIDES2022"\n', {"main.csv": "Reference,Quantity,Value\nC1,1,4.7uF 25V X7R\n"})
    page = open_page(folder)
    pick(page, "C1")
    dearest = page.locator("#fair .option").last
    shown = dearest.locator("b").inner_text()
    assert shown != page.locator("#rows .rate").first.inner_text()
    dearest.click()
    expect(page.locator("[data-state=assumed] b")).to_have_text("0")
    assert significant(evaluate(folder).json["blocks"]["main"]["rate_fit"], 4) == shown


def test_a_part_outside_its_models_range_is_settled_from_its_finding(study, open_page, evaluate):
    bom = "Reference,Value,Description\nC1,0.5pF 50V C0G,\nU1,W25Q128JVS,128 Mbit flash\n"
    folder = study('mission.method = "stress"', {"a.csv": bom})
    before = evaluate(folder).json["blocks"]["a"]["lines"][0]["rate_fit"]
    page = open_page(folder)
    press(page, "w")
    page.get_by_text("Rate it as 1 pF").click()
    expect(page.locator(".finding")).to_have_count(1)
    page.get_by_text("Give the maker's rate").click()
    expect(page.locator("#figure")).to_be_focused()
    page.keyboard.type("12\nReport 7\n")
    expect(page.locator("#strict")).to_have_text("Passes --strict")
    assert evaluate(folder, "--strict").json["blocks"]["a"]["rate_fit"] == pytest.approx(before + 12)
