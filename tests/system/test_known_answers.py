"""The engine against derivations, mostly in 60-digit arithmetic."""

import math
from itertools import product

import mpmath
import numpy as np
import pytest

from partscount.model.laws import FailureLaw, Lognormal, Normal, Weibull
from partscount.model.structure import BlockCopy, Configuration, UnitRef
from partscount.study.structure_text import parse_structure
from partscount.system.errors import TooLargeError
from partscount.system.model import Model

mpmath.mp.dps = 60


def model(text, laws, units=None, off_when=None):
    def parsed(written):
        return parse_structure(written, lambda name: UnitRef(name) if name in (units or {}) else BlockCopy(name))

    tables = ({name: parsed(value) for name, value in (table or {}).items()} for table in (units, off_when))
    return Model(Configuration("test", parsed(text), *tables), laws)


def stages_unreliability(rates, hours):
    """Of a life that passes through stages with these distinct rates."""
    rates = [mpmath.mpf(rate) for rate in rates]
    return float(
        1 - sum(mpmath.exp(-one * hours) * mpmath.fprod(r / (r - one) for r in rates if r != one) for one in rates)
    )


@pytest.mark.parametrize(("off_ratio", "hours"), list(product([1, 0.1, 1e-3], [1, 1e5, 1e8, 3e9])))
def test_alike_standby_passes_through_its_stages(off_ratio, hours):
    solved = model("standby(x, n=5, k=2)", {"x": FailureLaw(1e-8, off_ratio * 1e-8)})
    rates = [(2 + spares * mpmath.mpf(off_ratio)) * 1e-8 for spares in range(4)]
    assert solved.method == "closed form"
    assert solved.curve(hours).unreliability[0] == pytest.approx(stages_unreliability(rates, hours), rel=1e-11, abs=0)
    assert solved.mttf_hours == pytest.approx(float(sum(1 / rate for rate in rates)), rel=1e-10)


@pytest.mark.parametrize("off_ratio", [0, 1e-300, 1e-15])
def test_cold_standby_is_erlang(off_ratio):
    times = [1e-2, 1e6, 1e7, 3e8]
    curve = model("standby(x, n=3)", {"x": FailureLaw(1e-6, off_ratio * 1e-6)}).curve(times)
    assert curve.unreliability == pytest.approx(
        [float(mpmath.gammainc(3, 0, t * 1e-6, True)) for t in times], rel=1e-11, abs=0
    )
    assert curve.reliability[-1] == pytest.approx(float(mpmath.gammainc(3, 300, regularized=True)), rel=1e-10, abs=0)


def test_a_chain_keeps_its_digits_at_1e_minus_24():
    units, off_when = dict.fromkeys("abc", "x"), {"b": "a", "c": "a | b"}
    solved = model("a | b | c", {"x": FailureLaw(1e-8, 1e-9)}, units, off_when)
    assert solved.method == "Markov chain"
    assert solved.curve(1).unreliability[0] == pytest.approx(
        stages_unreliability([1.2e-8, 1.1e-8, 1e-8], 1), rel=1e-12, abs=0
    )


def test_a_deep_chain_keeps_its_digits_too():
    laws = {f"x{i}": FailureLaw(1e-6, 0) for i in range(40)}
    solved = model(f"standby({', '.join(laws)})", laws)
    assert solved.curve(1e4).unreliability[0] == pytest.approx(
        float(mpmath.gammainc(40, 0, 0.01, True)), rel=1e-11, abs=0
    )


def test_a_stiff_chain_in_series():
    laws = {"fast": FailureLaw(1.0, 0), "slow": FailureLaw(1e-9, 0), "other": FailureLaw(1e-9, 0)}
    solved = model("standby(fast, slow) & other", laws)
    assert solved.curve(1e8).reliability[0] == pytest.approx(
        (1 - stages_unreliability([1, 1e-9], 1e8)) * math.exp(-0.1), rel=1e-12
    )
    assert solved.mttf_hours == pytest.approx((1 / 2e-9 - 1e-9 / (1 + 1e-9)) / (1 - 1e-9), rel=1e-10)


def test_imperfect_switching_of_cold_spares():
    solved = model("standby(x, n=3, switch_success=0.9)", {"x": FailureLaw(1e-3, 0)})
    assert solved.curve(1000).reliability[0] == pytest.approx(math.exp(-1) * (1 + 0.9 + 0.81 / 2), rel=1e-13)
    assert solved.mttf_hours == pytest.approx(1000 * (1 + 0.9 + 0.81), rel=1e-13)


def test_lost_members_leave_a_smaller_group():
    solved = model("parallel(x, n=4, k=2, failed=1)", {"x": FailureLaw(1e-3, 0)})
    assert solved.curve(1000).reliability[0] == pytest.approx(3 * math.exp(-2) - 2 * math.exp(-3), rel=1e-13)


@pytest.mark.parametrize("k", [2, 30, 59])
def test_k_of_n_unlike_against_the_expanded_polynomial(k):
    laws = {f"x{i}": FailureLaw(1e-5 * (1 + i / 7), 0) for i in range(60)}
    counts = [mpmath.mpf(1)]
    for law in laws.values():
        works = mpmath.exp(-law.on_per_hour * mpmath.mpf(5000))
        counts = [a * (1 - works) + b * works for a, b in zip([*counts, 0], [0, *counts], strict=True)]
    solved = model(f"parallel({', '.join(laws)}, k={k})", laws)
    assert solved.method == "recurrence"
    assert solved.curve(5000).unreliability[0] == pytest.approx(float(sum(counts[:k])), rel=1e-11, abs=0)


def test_mttf_of_a_large_vote():
    solved = model("parallel(x, n=1000, k=400)", {"x": FailureLaw(1e-6, 0)})
    assert solved.mttf_hours == pytest.approx(1e6 * sum(1 / working for working in range(400, 1001)), rel=1e-9)


def test_bridges_in_one_configuration_are_separate_modules():
    units = {f"{letter}{i}": "x" for i in range(50) for letter in "abcde"}
    text = " & ".join(f"(a{i} & c{i} | b{i} & d{i} | a{i} & e{i} & d{i} | b{i} & e{i} & c{i})" for i in range(50))
    solved, r = model(text, {"x": FailureLaw(1e-4, 0)}, units), math.exp(-0.1)
    assert (solved.method, solved.states) == ("decision diagram", 0)
    assert solved.curve(1000).reliability[0] == pytest.approx(
        (2 * r**2 + 2 * r**3 - 5 * r**4 + 2 * r**5) ** 50, rel=1e-12
    )


def test_a_long_series_written_first_does_not_blow_up_the_diagram():
    units = {f"{letter}{i}": "x" for letter in "ab" for i in range(40)}
    text = " | ".join([" & ".join(f"a{i}" for i in range(40)), *(f"a{i} & b{i}" for i in range(40))])
    r = math.exp(-2)
    expected = (1 - r * r) ** 40 - (r * (1 - r)) ** 40
    assert model(text, {"x": FailureLaw(1, 0)}, units).curve(2).unreliability[0] == pytest.approx(expected, rel=1e-12)


def test_the_flat_generator_agrees_with_alike_members_that_only_differ_in_name():
    laws = {f"x{i}": FailureLaw(1e-4, 2e-5) for i in range(10)}
    solved = model(f"standby({', '.join(laws)}, k=4)", laws)
    rates = [4e-4 + spares * 2e-5 for spares in range(7)]
    assert solved.states == 1 + sum(math.comb(10, lost) for lost in range(7))
    assert solved.curve(5000).unreliability[0] == pytest.approx(stages_unreliability(rates, 5000), rel=1e-11)
    assert solved.mttf_hours == pytest.approx(sum(1 / rate for rate in rates), rel=1e-12)
    counted = model("standby(x0, n=10, k=4, switch_success=0.9)", laws)
    switched = model(f"standby({', '.join(laws)}, k=4, switch_success=0.9)", laws)
    assert counted.states == 8
    assert switched.curve(5000).unreliability[0] == pytest.approx(counted.curve(5000).unreliability[0], rel=1e-12)


@pytest.mark.parametrize(
    ("wear_out", "survival"),
    [
        (Weibull(1000, 0.5), lambda t: mpmath.exp(-mpmath.sqrt(t / 1000))),
        (Weibull(1000, 30), lambda t: mpmath.exp(-((t / 1000) ** 30))),
        (Normal(1000, 100), lambda t: mpmath.ncdf((1000 - t) / 100)),
        (Lognormal(1000, 0.7), lambda t: mpmath.ncdf(-mpmath.log(t / 1000) / 0.7)),
    ],
)
@pytest.mark.parametrize("age_hours", [0, 600])
def test_wear_out_on_calendar_time_makes_a_spare_a_parallel_member(wear_out, survival, age_hours):
    solved = model("standby(x, n=2)", {"x": FailureLaw(0, 0, wear_out, age_hours)})
    times = [200, 450, 1000]

    def lost(hours):
        return (1 - survival(mpmath.mpf(age_hours + hours)) / survival(mpmath.mpf(age_hours))) ** 2

    assert solved.curve(times).unreliability == pytest.approx([float(lost(t)) for t in times], rel=1e-7, abs=1e-38)
    with mpmath.workdps(15):
        area = mpmath.quad(lambda t: 1 - lost(t), [0, 200, 400, 600, 900, 1000, 1200, 3000, 1e4, 1e5, 1e6, 1e7])
    assert solved.mttf_hours == pytest.approx(float(area), rel=1e-7)


@pytest.mark.parametrize("mean_hours", [65_400, 131_000, 131_490, 185_600])
def test_mttf_with_a_sudden_wear_out(mean_hours):
    solved = model("x", {"x": FailureLaw(0, 0, Normal(mean_hours, 10))})
    assert solved.mttf_hours == pytest.approx(mean_hours, rel=1e-9)


def test_a_chain_whose_hazard_starts_infinite():
    solved = model("standby(x, y)", {"x": FailureLaw(0, 0, Weibull(1e5, 0.1)), "y": FailureLaw(1e-5, 0)})
    assert solved.mttf_hours == pytest.approx(1e5 * math.gamma(11) + 1e5, rel=1e-8)


def test_what_cannot_fail_lives_for_ever():
    solved = model("standby(x, perfect) | x", {"x": FailureLaw(1e-3, 1e-4), "perfect": FailureLaw(0, 0)})
    assert solved.curve([0, 1e6]).unreliability.tolist() == [0, 0]
    assert solved.mttf_hours == solved.time_to_reach_hours(0.5) == math.inf


def test_scenarios_scale_the_rates():
    laws = {"x": FailureLaw(1e-3, 1e-4), "y": FailureLaw(2e-3, 0)}
    curves = model("standby(x, y) & x", laws).curves([500], {"y": np.array([1.0, 3.0, 1.0])})
    expected = [(1 - stages_unreliability([1e-3, rate], 500)) * math.exp(-0.5) for rate in (2e-3, 6e-3, 2e-3)]
    assert curves.reliability[:, 0] == pytest.approx(expected, rel=1e-12)


def test_time_to_reach_a_level():
    solved = model("x | x", {"x": FailureLaw(1e-3, 0)})
    assert solved.time_to_reach_hours(0.99) == pytest.approx(-1000 * math.log(0.9), rel=1e-9)


def test_too_large_a_chain_is_refused_by_name():
    laws = {f"x{i}": FailureLaw(1e-6 * (1 + i), 1e-7) for i in range(60)}
    with pytest.raises(TooLargeError, match="standby, 30 of 60: x0, x1") as refusal:
        model(f"standby({', '.join(laws)}, k=30)", laws)
    assert "split the group" in refusal.value.hint
