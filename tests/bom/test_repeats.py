"""Files that list their parts twice."""

import pytest

HEAD = "Reference;Qty;Value\n"
EACH = "R1;;1k\nR2;;1k\nR3;;1k\nC1;;1n\nC2;;1n\nD1;;LED\n"
GROUPED = "R1-R3;3;1k\nC1, C2;2;1n\nD1;1;LED\n"


@pytest.mark.parametrize(
    ("first", "second", "fitted", "said"),
    [
        (EACH.replace("R2;;1k\n", ""), GROUPED, 6, "only the second has 'R2'"),
        (EACH, GROUPED.replace("D1;1;LED\n", ""), 6, "only the first has 'D1'"),
        (EACH, GROUPED + "L1, L2;2;1uH\n", 8, "only the second has 'L1, L2'"),
        (EACH, GROUPED.replace("LED", "DNP"), 6, "they differ on 'D1'"),
    ],
)
@pytest.mark.parametrize("heading", [HEAD, ""])
def test_listings_that_disagree_count_each_part_once(bom, first, heading, second, fitted, said):
    result = bom(HEAD + first + heading + second.replace("R1-R3", "R1, R2, R3")).json
    assert result["summary"]["fitted_parts"] == fitted
    assert any(said in finding["message"] for finding in result["findings"])


def test_a_part_without_a_reference_is_not_lost_with_the_second_listing(counts):
    assert counts(HEAD + EACH + HEAD + GROUPED + ";4;Fuse\n") == (10, 0, 0)
    assert counts(HEAD + EACH + ";4;Fuse\n" + HEAD + GROUPED + ";4;Fuse\n") == (10, 0, 0)


@pytest.mark.parametrize("heading", [HEAD, "\n"])
def test_a_table_that_may_be_the_same_board_or_another_is_an_error(bom, heading):
    run = bom(HEAD + EACH + heading + GROUPED.replace("1n", "2n"))
    assert (run.exit_code, run.findings) == (2, [("conflicting-tables", "board.csv", 9)])


def test_another_board_with_the_same_references_is_counted(counts):
    assert counts(HEAD + EACH + HEAD + GROUPED.replace("1n", "2n").replace("1k", "2k"))[0] == 12


def test_a_cart_pasted_twice(counts):
    cart = "Quantity;Description\n3;Resistor\n2;Capacitor\n"
    assert counts(cart + cart) == (5, 0, 0, ("duplicate-reference", 5))
    assert counts(cart + cart.replace("3", "4")) == (11, 0, 0)
