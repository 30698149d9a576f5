"""What a file says is read once and in full, or else reported."""

import math

import pytest

from tests.fault_trees.markup import STUDY, event, gate, mef, parameter, rate

A, B, TOP = event("a", 0.0), event("b", 0.2), gate("top", "or", "a", "b")
P, Q = '<parameter name="p"/>', '<parameter name="q"/>'
YEARS = '<system-mission-time unit="years"/>'
REFUSED = {
    "converted by hand": (
        (event("b", rate(f'<mul>{P}<float value="1e-9"/></mul>')), parameter("p", 500, "fit")),
        "may or may not",
    ),
    "two units": ((event("b", rate(P)), parameter("p", Q, "hours-1"), parameter("q", 5, "fit")), "stands for"),
    "a fixed time in years": ((event("b", rate(0.01, P)), parameter("p", 1, "years")), "without a unit"),
    "the mission in years": ((event("b", rate(0.01, YEARS)),), "without a unit"),
    "years by a parameter": (
        (event("b", rate(0.01, P)), parameter("p", "<system-mission-time/>", "years")),
        "without a unit",
    ),
    "a rate as a probability": ((event("b", P), parameter("p", 1e-5, "hours-1")), "of a probability"),
    "time and rate exchanged": ((event("b", rate(P, Q)), parameter("p", 9, "hours"), parameter("q", 1)), "of a rate"),
    "a number's unit": ((event("b", rate('<float value="5" unit="fit"/>')),), "'unit'"),
    "a value as an attribute": (('<define-house-event name="b" value="true"/>',), "'value'"),
    "a value as text": (('<define-house-event name="b">true</define-house-event>',), "text"),
    "two values": (
        ('<define-house-event name="b"><constant value="false"/><constant value="true"/></define-house-event>',),
        "more than one",
    ),
    "a most": ((gate("b", 1, "a").replace("min=", 'max="1" min='),), "'max'"),
    "a formula in a reference": ((gate("b", "or", '<event name="a"><not/></event>'),), "inside"),
    "a role": ((B.replace("name=", 'role="Private" name='),), "'Private'"),
    "a loop beside the top": ((B, gate("g", "or", "h", "a"), gate("h", "and", "g", "b")), "g -> h -> g"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_what_is_in_doubt_is_refused(fault, study, evaluate):
    definitions, words = REFUSED[fault]
    run = evaluate(study(STUDY, {"tree.xml": mef(TOP, A, *definitions)}))
    [finding] = run.json["findings"]
    assert (run.exit_code, finding["file"]) == (2, "tree.xml")
    assert words in finding["message"]


@pytest.mark.parametrize(
    "definitions",
    [
        (event("b", rate(P)), parameter("p", Q, "fit"), parameter("q", 1000, "fit")),
        (event("b", rate('<parameter name="p" unit="fit"/>')), parameter("p", 1000)),
        (event("b", rate(P, YEARS)), parameter("p", 8766e-6, "years-1")),
        (event("b", rate(f'<mul>{P}<int value="2"/></mul>')), parameter("p", 5e-7, "hours-1")),
    ],
)
def test_a_unit_counts_once(definitions, study, evaluate):
    run = evaluate(study(STUDY, {"tree.xml": mef(TOP, A, *definitions)}))
    assert run.findings == []
    assert run.json["configurations"]["plant"]["mission_unreliability"] == pytest.approx(-math.expm1(-1e-3))


def test_a_private_event_is_not_taken_for_a_second_unit_of_its_block(study, evaluate):
    inner = f'<define-component name="one" role="private">{gate("g", "or", "b")}{event("b", "")}</define-component>'
    folder = study(STUDY + 'blocks.b.rate = "5 FIT"', {"tree.xml": mef(gate("top", "and", "b", "one.g"), inner)})
    assert evaluate(folder).findings == [("unknown-name", "tree.xml", 3)]


def test_an_event_that_no_gate_uses_is_reported_unless_it_is_in_a_file_of_data(study, evaluate):
    spare = event("c", 0.5)
    assert evaluate(study(STUDY, {"tree.xml": mef(TOP, A, B, spare)})).findings == [("unused-event", "tree.xml", 6)]
    toml = STUDY.replace('"tree.xml"', '["tree.xml", "data.xml"]')
    assert evaluate(study(toml, {"tree.xml": mef(TOP), "data.xml": mef(A, B, spare)})).findings == []


def test_a_schema_may_be_named(study, evaluate):
    root = '<opsa-mef xmlns:xsi="urn:schema" xsi:noNamespaceSchemaLocation="mef.xsd" name="plant">'
    assert evaluate(study(STUDY, {"tree.xml": mef(TOP, A, B).replace("<opsa-mef>", root)})).findings == []


def test_an_event_that_is_spelt_almost_as_a_block_is_reported(study, evaluate):
    tree = mef(gate("top", "or", "Power-Board", "power_board"), event("Power-Board", 0.25))
    run = evaluate(study(STUDY + 'blocks.power_board.rate = "0 FIT"', {"tree.xml": tree}))
    assert run.findings == [("not-the-block", "tree.xml", 4)]
    assert run.json["configurations"]["plant"]["mission_unreliability"] == pytest.approx(0.25)


def test_evidence_says_that_it_drops_a_plain_probability(study, evaluate):
    files = {"tree.xml": mef(gate("top", "or", "valve"), event("valve", 0.25))}
    for age, risk, findings in (("0 h", 0.25, []), ("1 h", 0, [("probability-passed", "study.toml", 3)])):
        run = evaluate(study(STUDY + f'evidence.age = "{age}"', files))
        assert run.findings == findings
        assert run.json["configurations"]["plant"]["updated"]["mission_unreliability"] == pytest.approx(risk)
