"""`beta` and the budgets, from the outside, against derivations."""

import math
import re

import pytest

BLOCKS = """[mission]
times = ["100000 h"]
off_ratio = 0.25
target = { reliability = 0.9, at = "100000 h" }
[blocks]
a = { rate = "2000 FIT", mass = 1, power = 10, cost = 100 }
b = { rate = "1000 FIT", mass = 0.25, power = 3, cost = 7, duty = 0.5 }
c = { rate = "10 FIT", mass = 0.5 }
"""
A_ON, A_OFF, B_ON, B_OFF = 0.2, 0.05, 0.0625, 0.025


def spare(on, off, switch=1):
    return math.exp(-on) * (1 + switch * on / off * -math.expm1(-off))


def two_of_three(r):
    return 3 * r**2 - 2 * r**3


@pytest.mark.parametrize(
    ("structure", "expected"),
    [
        ("parallel(a, n=2, beta=0.1)", math.exp(-0.1 * A_ON) * (1 - math.expm1(-0.9 * A_ON) ** 2)),
        ("parallel(a, a, beta=0.1)", math.exp(-0.1 * A_ON) * (1 - math.expm1(-0.9 * A_ON) ** 2)),
        ("parallel(a, n=4, k=2, failed=1, beta=0.3)", math.exp(-0.3 * A_ON) * two_of_three(math.exp(-0.7 * A_ON))),
        ("parallel(a, n=2, k=2, beta=0.1)", math.exp(-1.9 * A_ON)),
        ("parallel(a, n=3, beta=1)", math.exp(-A_ON)),
        ("parallel(a, n=2, failed=1, beta=0.4)", math.exp(-A_ON)),
        ("standby(b, n=2, beta=0.2)", math.exp(-0.2 * B_ON) * spare(0.8 * B_ON, 0.8 * B_OFF)),
        (
            "standby(a & b, b & a, beta=0.2, switch_success=0.9)",
            math.exp(-0.2 * (A_ON + B_ON)) * spare(0.8 * (A_ON + B_ON), 0.8 * (A_OFF + B_OFF), 0.9),
        ),
        # A waiting group that fails only by its shock does so at the ON rate throughout, like a parallel member.
        ("standby(b, parallel(a, n=2, beta=1))", 1 - math.expm1(-B_ON) * math.expm1(-A_ON)),
    ],
)
def test_beta(evaluate, study, structure, expected):
    found = evaluate(study(f'{BLOCKS}[configurations.x]\nstructure = "{structure}"')).json
    assert found["configurations"]["x"]["mission_reliability"] == pytest.approx(expected, rel=1e-12)


def test_beta_on_unlike_members_is_refused(evaluate, study):
    run = evaluate(study(f'{BLOCKS}[configurations.x]\nstructure = "parallel(a, b & c, beta=0.1)"'))
    assert run.findings == [("bad-structure", "study.toml", 10)]


# Each configuration's table, with its mass, power and cost.
BUDGETS = {
    'structure = "parallel(a & b, n=3)"': "3.75 39 321",
    'structure = "standby(a, n=5, k=2, failed=1) & b"': "5.25 23 507",
    'structure = "standby(b | b, a)"': "1.50 6 114",
    'structure = "cross_strap(a, n=3, failed=1, via=b)"': "3.25 23 307",
    'structure = "u & a | u & b"\nunits = { u = "b" }': "1.50 16 114",
    'structure = "u | v"\nunits = { u = "b", v = "a" }\noff_when = { v = "u" }': "1.25 3 107",
    'structure = "standby(b | b | b, c) & c"': "1.75 – –",
    'structure = "standby(a, c)"': "1.50 10 –",
    'structure = "a"': "1.00 10 100",
}


def test_the_comparison_and_the_recommendation_give_the_budgets(study, report_text):
    text = report_text(study(BLOCKS + "\n".join(f"[configurations.x{n}]\n{one}" for n, one in enumerate(BUDGETS))))
    table = text[text.index("Mass (kg) Power (W) Cost") :]
    assert re.findall(r"years (\S+ \S+ \S+) (?:met|missed)", table)[: len(BUDGETS)] == list(BUDGETS.values())
    # x8 is lighter, and at exp(-0.2) misses the target.
    assert "that meets the target is “x5”, with 2 blocks, 1.25 kg, 3 W and a cost of 107." in text
    assert "Failures are assumed to be independent" in text
