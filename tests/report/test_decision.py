"""The page that opens the report. Each R is exp(-λt), worked out in the comment beside it."""

import re

import pytest
from pypdf import PdfReader

# 1,000 FIT over 10,000 h: exp(-0.01) = 0.99005.
ONE = 'blocks.a.rate = "1000 FIT"\nconfigurations.c.structure = "a"\n'
BOARD = "Reference,Value\nR1,10k\nU1,XQZ9\nBT1,Battery\n"


def target(reliability):
    return f'mission.target = {{ reliability = {reliability}, at = "10000 h" }}\n'


@pytest.fixture
def first_page(study, report_text):
    return lambda toml, files=None: report_text(study(toml, files)).partition("Reliability prediction report")[0]


def test_a_target_that_is_met(first_page):
    page = first_page(target(0.98) + ONE)
    assert "The target is met. The target is R ≥ 0.98" in page and "“c” has R = 0.99005." in page
    assert "a 1,000 1,000,000 100.0%" in page
    assert "Every rate is given by the study" in page and "No source is stated for 1 block" in page


def test_a_target_that_is_missed_says_by_how_much(first_page):
    page = first_page(target(0.999) + ONE)  # Q is 0.00995, against 0.001.
    assert "The target is missed." in page and "by a factor of 9.95" in page and "forward" not in page


def test_without_a_target_or_configurations_nothing_is_recommended(first_page):
    page = first_page('blocks.a.rate = "1000 FIT"')
    assert "states no reliability target" in page and "states no configurations" in page
    assert not re.search(r"\b(met|missed|forward)\b", page)


def test_what_is_assumed_or_unrated_qualifies_the_verdict(study, report_text, evaluate):
    folder = study(target(0.5), {"board.csv": BOARD})
    page, _, rest = report_text(folder).partition("Reliability prediction report")
    assert "The target is met, with reservations." in page
    for words in ("1 unrated part is not counted", "the environment is only a default", "“Battery”", "board.csv:3"):
        assert words in page
    [share] = re.findall(r"(\S+%) of the rate rests on assumed classes", page)
    # On the sheet, in the abstract and in the conclusions.
    assert rest.count(f"Of the rate from BOMs, {share} rests on assumed classes. ") == 3
    assert f"board {evaluate(folder).json['blocks']['board']['rate_fit']:,.0f}" in page


def test_a_verdict_that_changes_within_the_range_is_open(study, first_page, evaluate):
    toml = 'configurations.c.structure = "board"\n'
    predicted = evaluate(study(toml + 'mission.times = ["10000 h"]', {"board.csv": BOARD})).json["configurations"]["c"]
    [value] = predicted["reliability"]
    assert "But it is missed within the range" in first_page(toml + target(value - 1e-6))
    assert "missed as predicted, but lies within the range" in first_page(toml + target(value + 1e-6))


@pytest.mark.parametrize(
    ("toml", "reservation"),
    [
        ("[derating]", "1 part fails derating"),
        ('alternatives.rough.environment = "CL"', "it is missed on another basis"),
        ("blocks.a.error_factor = 1000", "of the draws under the stated error factors meet it"),
    ],
)
def test_an_analysis_can_qualify_the_verdict(first_page, toml, reservation):
    bom = "part,quantity,reference,stress\ncapacitor.cdr,1,C1,0.9\n"
    basis = 'mission.environment = "GB"\nconfigurations.c.structure = "a"\n'
    page = first_page(target(0.999) + basis + toml, {"a.csv": bom})
    assert "The target is met, with reservations." in page and reservation in page


@pytest.mark.parametrize(
    "toml", ['constellations.few = { satellite = "c", needed = 1, launched = 2 }', "evidence.blocks.a.hours = 1000"]
)
def test_the_reservations_hold_for_another_model_too(first_page, toml):
    page = first_page(target(0.5) + 'configurations.c.structure = "a"\n' + toml, {"a.csv": BOARD})
    headline, _, rest = page.partition(". ")
    assert headline.endswith(", with reservations") and "But 1 unrated part is not counted" in rest


def test_evidence_from_flight_outranks_the_prediction(first_page):
    page = first_page(target(0.98) + ONE + "evidence.blocks.a = { hours = 1000, failures = 3 }")
    assert page.index("With the evidence from flight, the target is missed") < page.index("alone, the target is met")
    assert "forward" not in page


def test_the_abstract_follows_the_design_that_evidence_overturns(study, report_text):
    toml = 'configurations.d.structure = "a | a"\nevidence.blocks.a = { hours = 10000, failures = 3 }'
    page, _, rest = report_text(study(target(0.98) + ONE + toml)).partition("Reliability prediction report")
    assert "Do not count on “c”" in page and "weigh “d” in its place" in page
    assert re.search(r"Updated with the evidence from flight, “c” has [^,]*, which misses the target", rest)


def test_a_near_miss_is_not_rounded_onto_the_target(first_page):
    page = first_page(target(0.99005) + ONE)  # R is 0.99004983, so Q is 1.0000167 times too large.
    assert "“c” has R = 0.9900498." in page and "by a factor of 1.00002," in page


def test_an_mtbf_does_not_hide_wear_out(first_page):
    worn = 'blocks.w = { rate = "1 FIT", wear_out = { law = "weibull", scale = "10000 h", shape = 4 } }\n'
    many = "".join(f'blocks.b{index}.rate = "10 FIT"\n' for index in range(40))
    page = first_page(target(0.9) + worn + many)
    assert "w † 1 1,000,000,000 0.2% 0.36788" in page  # exp(-1 - 0.00001)
    assert "18 more reliable blocks" in page


def test_no_shorter_mission_mends_a_one_shot(first_page):
    page = first_page(target(0.98) + ONE + "blocks.a.one_shot.success = 0.9")
    assert "No shorter mission would do" in page and "shorten" not in page


@pytest.mark.parametrize(
    ("toml", "words"),
    [
        ('check.max_rate.a = "900 FIT"', "comes to 1,000 FIT, over its max_rate of 900 FIT"),
        ('configurations.e.structure = "series(a, a, a)"\ncheck.require_target = ["e"]', "'e' misses the target"),
        # Two in series are left: exp(-0.02) = 0.98020.
        ('configurations.now.structure = "parallel(a, n=3, k=2, failed=1)"', "counts lost members, has R = 0.98020"),
    ],
)
def test_a_broken_limit_or_a_loss_qualifies_the_verdict_everywhere(study, report_text, toml, words):
    page, _, rest = report_text(study(target(0.985) + ONE + toml)).partition("Reliability prediction report")
    assert ", with reservations." in page and words in page
    assert "That verdict has reservations" in rest and "The target is met with reservations: " in rest


@pytest.mark.parametrize(("rest", "is_named"), [("9900 h", True), ("20000 h", False)])
def test_the_worst_phase_is_named_only_where_it_is_known(first_page, rest, is_named):
    phases = f'phases = [{{ name = "early", duration = "100 h" }}, {{ name = "late", duration = "{rest}" }}]'
    page = first_page(target(0.9) + ONE + phases)
    assert ("lost in the phase “late”" in page) == is_named and "“early”" not in page


def test_a_design_that_cannot_fail_is_doubted(first_page):
    page = first_page(target(0.9) + ONE.replace("1000", "0"))
    assert "The target is met, with reservations." in page and "no failure is counted for a" in page


def test_blocks_that_the_design_lacks_are_named(first_page):
    toml = target(0.98) + ONE + 'blocks.b.rate = "9000 FIT"\n'
    assert "No configuration includes b," in first_page(toml)
    assert "if it does the whole job without b." in first_page(toml + 'configurations.d.structure = "a & b"')


def test_with_repair_each_sentence_says_which_figures_it_means(root, report_text):
    text = report_text(root / "examples" / "repaired-station")
    assert text.index("With repair, “Two sites”") < text.index("without repair, the most reliable configuration")
    assert "gains nothing without repair" in text and "gains nothing at" not in text


@pytest.mark.parametrize(
    ("example", "words"),
    [
        ("fault-tree", "The fault tree “Downlink, from the tree” has a top event"),
        ("repaired-station", "With repair, “Two sites” is down the least"),
        ("kurenkov-lifetimes", "is not thereby shown"),
        ("phased-satellite", "Array release † 0.00 one-shot"),
        ("phased-satellite", "most often lost in the phase “service”"),
        ("tp16-constellation", "Constellation R at"),
        ("exported-boards", "The FIDES guide itself was not read"),
    ],
)
def test_each_kind_of_study_has_its_say(root, report_text, example, words):
    assert words in report_text(root / "examples" / example).partition("Reliability prediction report")[0]


@pytest.mark.parametrize("paper", ["A4", "letter"])
def test_a_crowded_page_is_still_one(study, cli, tmp_path, paper):
    names = [f"a_board_with_quite_a_long_name_{index}" for index in range(14)]
    toml = f"""title = "{"A title that goes on and on " * 6}"
        mission.method = "stress"
        {target(0.5)}
        alternatives = {{ vita.vita = true, rough.environment = "CL" }}
        evidence.blocks.{names[0]} = {{ hours = 1000 }}
        report.leave_out = ["contents", "definitions", "prediction", "appendices", "flight", "derating", "final"]
        {'report.stylesheet = "own.css"' if paper == "letter" else ""}
        [derating]
        [configurations]
    """ + "\n".join(f'c{n} = {{ title = "{"Wide " * 20}", structure = "{" & ".join(names[n:])}" }}' for n in range(8))
    files = {f"{name}.csv": BOARD for name in names} | {"own.css": "@page { size: letter }"}
    run = cli("report", study(toml, files), "-o", tmp_path / "report.pdf")
    assert run.exit_code == 0, run.err
    first, second, *_ = (" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "report.pdf").pages)
    assert first.count("“Battery”") == 1 and "long_name_1 " in first
    assert "3 more reliable blocks" in first and "The study leaves out of this report" in first
    assert "Document number" in second and "What to do next" not in second
