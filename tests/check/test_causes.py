"""Each change of a rate is traced to its lines. test.a is 1 FIT, test.b is 10 and other.c is 100."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partscount.check.explain.matching import find_moves
from partscount.check.record.alike_parts import AlikeParts, Entry, Rating


def causes_of(run):
    assert run.exit_code == 1, run.out
    [change] = run.json["changes"]
    total = math.fsum(cause["delta_fit"] for cause in change["causes"])
    assert total == pytest.approx(change["new_fit"] - change["old_fit"], rel=1e-9)
    assert {cause["file"] for cause in change["causes"]} == {"board.csv"}
    return [(cause["kind"], cause["line"], round(cause["delta_fit"], 9)) for cause in change["causes"]]


EDITS = {
    "added": (["test.a,2"], ["test.a,2", "other.c,1"], [("added", 3, 100)]),
    "removed": (["test.a,2", "other.c,1"], ["test.a,2"], [("removed", None, -100)]),
    "fewer": (["other.c,1", "test.b,5"], ["other.c,1", "test.b,3"], [("quantity", 3, -20)]),
    "quality": (["other.c,1", "test.b,5"], ["other.c,1", "test.b,5,,,MIL-SPEC"], [("quality", 3, 100)]),
    "class": (["other.c,1", "test.a,5"], ["other.c,1", "test.b,5"], [("class", 3, 45)]),
    "class of a described line": (["test.a,1,,x", "test.a,1,,y"], ["test.a,1,,x", "other.c,1,,y"], [("class", 3, 99)]),
    "own rate": ([",2,,Laser,,5 FIT"], [",2,,Laser,,8 FIT"], [("rate", 2, 6)]),
    "not fitted": (["test.a,1", "test.b,2,,Bias"], ["test.a,1", "test.b,0,,Bias"], [("not_fitted", 3, -20)]),
    "by description": (["test.a,4,,x", "test.a,4,,y"], ["test.a,4,,x", "test.a,6,,y"], [("quantity", 3, 2)]),
    "up and down": (
        ["test.a,4,,x", "test.a,4,,y"],
        ["test.a,3,,x", "test.a,9,,y"],
        [("quantity", 3, 5), ("quantity", 2, -1)],
    ),
    "by designator": (["test.a,1,R1", "test.a,2,R2 R3"], ["test.a,1,R1", "test.a,3,R2-R4"], [("quantity", 3, 1)]),
    "a designator dropped": (
        ["other.c,1,U1", "test.a,3,R1-R3"],
        ["other.c,1,U1", "test.a,2,R1 R3"],
        [("quantity", 3, -1)],
    ),
    "a line of one designator dropped": (["test.a,1,R1", "test.a,1,R2"], ["test.a,1,R1"], [("removed", None, -1)]),
    "a designator changes class": (
        ["test.a,2,R1 R2", "test.b,1,R3"],
        ["test.a,1,R1", "test.b,2,R2 R3"],
        [("class", 3, 9)],
    ),
    "class and quantity": (["test.a,2,,x"], ["test.b,3,,x"], [("class", 2, 18), ("quantity", 2, 10)]),
    "renumbered and one more": (
        ["test.a,2,R1 R2", "test.b,1,R3"],
        ["test.a,3,R3 R7 R8", "test.b,1,R1"],
        [("quantity", 2, 1)],
    ),
    "the same line again": (["test.a,4", "other.c,1"], ["test.a,4", "other.c,1", "test.a,7"], [("added", 4, 7)]),
}


@pytest.mark.parametrize(("before", "after", "expected"), EDITS.values(), ids=EDITS)
def test_an_edit_is_traced_to_its_line(board, accept, check, commit, before, after, expected):
    accept(board(before))
    commit()
    folder = board(after)
    assert causes_of(check(folder, "--base", "HEAD")) == expected
    assert [cause[1:] for cause in causes_of(check(folder))] == [cause[1:] for cause in expected]
    if len(set(after)) == len({row.rpartition(",")[0] for row in after}):
        assert causes_of(check(folder)) == expected


def test_lines_that_nothing_tells_apart_are_all_named_unless_a_revision_shows_which(board, accept, check, commit):
    accept(board(["test.a,5", "test.a,5", "test.a,6"]))
    commit()
    folder = board(["test.a,5", "test.a,6", "test.a,6"])
    [cause] = check(folder).json["changes"][0]["causes"]
    assert cause["lines"] == [2, 3, 4]
    assert "quantity from 16 to 17, among lines 2, 3, 4" in cause["message"]
    assert check(folder, "--base", "HEAD").json["changes"][0]["causes"][0]["lines"] == [3]


def test_a_part_is_followed_from_a_large_group_to_a_small_one(board, accept, check):
    rows = ["test.b,1,U1", *(f"test.a,1,R{number}" for number in range(1, 6001)), "other.c,1,U2"]
    accept(board(rows))
    rows[4000] = "other.c,1,R4000"
    assert causes_of(check(board(rows))) == [("class", 4002, 99)]


def test_a_library_value_is_told_from_the_environment_and_the_grade(board, accept, check):
    rows = ["test.a,5", "test.b,2", "other.c,1"]
    folder = board(rows)
    accept(folder)
    assert causes_of(check(folder, "--environment", "GF")) == [("environment", 3, 20), ("environment", 2, 15)]
    assert causes_of(check(folder, "--quality", "commercial")) == [("quality", 3, 180), ("quality", 2, 45)]
    library = (folder / "lib/parts.csv").read_text().replace("0.010,", "0.012,")
    assert causes_of(check(board(["test.a,5", "test.b,3", "other.c,1"], library=library))) == [
        ("quantity", 3, 12),
        ("library", 3, 4),
    ]


def test_the_same_change_on_many_lines_is_one_cause(board, accept, check):
    folder = board([f"test.a,1,R{number}" for number in range(60)])
    accept(folder)
    run = check(folder, "--quality", "commercial")
    assert causes_of(run) == [("quality", 2, 540)]
    assert run.json["changes"][0]["causes"][0]["lines"] == list(range(2, 62))


def test_a_total_that_was_edited_by_hand_is_not_put_down_to_a_line(board, accept, check):
    folder = board(["test.b,5"])
    (folder / "rates.lock.json").write_bytes(accept(folder).replace(b'"rate_fit": 50', b'"rate_fit": 45'))
    assert causes_of(check(folder)) == [("unexplained", None, 5)]


_RATINGS = st.builds(
    lambda part, quality, rate: Rating(part, quality, "", rate / 1000, 1.0, 1.0, float(rate)),
    st.sampled_from(["", "r.a", "r.b", "c.a"]),
    st.sampled_from("MS"),
    st.sampled_from([1, 7]),
)
_LINES = st.lists(st.tuples(_RATINGS, st.sampled_from(["", "x", "y", "R1", "R2"]), st.integers(1, 4)), max_size=7)


def _holdings(lines, is_numbered):
    entries = {}
    for number, (rating, label, quantity) in enumerate(lines, start=2):
        entry = Entry(label, quantity, label.startswith("R"), number if is_numbered else None, quantity)
        entries.setdefault(rating, []).append(entry)
    columns = {rating: list(zip(*held, strict=True)) for rating, held in entries.items()}
    return {rating: AlikeParts(sum(held[1]), held.copy) for rating, held in columns.items()}


@settings(max_examples=400)
@given(_LINES, _LINES, st.booleans(), st.booleans())
def test_the_moves_of_any_edit_add_up_and_lie_on_real_lines(before, after, from_revision, is_grouped):
    moves = find_moves(_holdings(before, from_revision), _holdings(after, True), is_grouped)
    old, new = (sum(rating.part_rate_fit * quantity for rating, _, quantity in lines) for lines in (before, after))
    assert sum(move.delta_fit for move in moves) == new - old
    for move in moves:
        assert move.quantity > 0
        if move.new:
            assert {after[line - 2][0] for line in move.rows} == {move.new}
            assert move.held >= move.quantity
