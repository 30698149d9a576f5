import math

import pytest

import partscount
from partscount.results.comparison import candidate_names, compare
from partscount.results.core import evaluate_core
from partscount.study.load import read_study

X = '[blocks]\nx.rate = "0.2 /year"\n[configurations]\n'


def compared(study, toml):
    return compare(partscount.evaluate(partscount.load_study(study(toml))))


def test_two_of_three_crosses_a_single_block_at_one_half(study):
    toml = X + 'one.structure = "x"\nvote.structure = "parallel(x, n=3, k=2)"'
    [crossover] = compared(study, toml).crossovers
    assert crossover.time_hours == pytest.approx(8766 * math.log(2) / 0.2, rel=1e-5)
    assert (crossover.better_before.label, crossover.better_after.label) == ("vote", "one")


def test_equal_designs_do_not_cross(study):
    toml = X + 'a.structure = "x | x"\nb.structure = "u | v | u & v"\nb.units = { u = "x", v = "x" }'
    assert not compared(study, toml).crossovers


def test_the_lightest_that_meets_the_target_is_recommended_and_a_part_is_not(study):
    comparison = compared(
        study,
        """
        mission.target = { reliability = 0.9, at = "1 year" }
        blocks.light = { rate = "0.2 /year", mass = 1 }
        blocks.heavy = { rate = "0.01 /year", mass = 9 }
        blocks.cable = { rate = "0.001 /year", mass = 0.1 }
        [configurations]
        harness.structure = "cable & cable"
        bare.structure = "harness & light"
        sturdy.structure = "harness & heavy"
        doubled.structure = "harness & (light | light)"
        """,
    )
    assert (comparison.recommended.label, comparison.most_reliable.label) == ("doubled", "sturdy")
    assert [candidate.label for candidate in comparison.left_out] == ["harness"]
    assert comparison.every["sturdy"].target_until_hours == pytest.approx(-8766 * math.log(0.9) / 0.012)


@pytest.mark.parametrize(
    ("whole", "compared"),
    [
        ("parallel(front & back, n=2)", []),
        ("cross_strap(front, back)", []),
        ("cross_strap(front, via=back)", ["front"]),
        ("parallel(front, n=2) & back", ["front"]),
    ],
)
def test_a_part_of_a_design_is_no_alternative_to_it(study, whole, compared):
    toml = 'blocks.x.rate = "1 FIT"\n[configurations]\nfront.structure = "x"\nback.structure = "x"\n'
    core = evaluate_core(read_study(study(f'{toml}whole.structure = "{whole}"'), []))
    assert candidate_names(core) == [*compared, "whole"]
