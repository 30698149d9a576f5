"""Seeded random structures, written as a study, against a chain over every set of failures."""

import json
import random

import pytest

import partscount
from partscount.system.chains import generate
from partscount.system.shared import remainders
from tests.system.brute_force import BruteForce

RATES = {"x": (1e-3, 0.1), "y": (2.3e-3, 0.4), "cold": (1.7e-3, 0.0), "hot": (0.6e-3, 1.0)}
BLOCKS = {name: (rate, rate * ratio) for name, (rate, ratio) in RATES.items()}
HOURS = 400


def random_structure(rng, names, depth, plain=False):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(names)
    kind = rng.choice(["series", "parallel"] if plain else ["series", "parallel", "standby", "standby"])
    members = [random_structure(rng, names, rng.randrange(depth), plain) for _ in range(rng.choice([2, 2, 3, 4]))]
    if rng.random() < 0.25:
        members = [members[0]] * len(members)
    k = len(members) if kind == "series" else rng.randint(1, len(members) - 1)
    switch = rng.choice([1, 1, 0.8]) if kind == "standby" else 1
    alike_blocks = kind != "series" and members[0] in ("y", "cold", "hot") and len(set(members)) == 1
    return kind, k, tuple(members), switch, rng.choice([0, 0.2]) if alike_blocks else 0


def random_configuration(rng, others):
    units = {}
    for index in range(rng.choice([0, 2, 3, 4, 5])):
        units[f"u{index}"] = random_structure(rng, [*BLOCKS, *units, *units], rng.choice([0, 0, 0, 1]))
    off_when = {
        unit: random_structure(rng, list(units), rng.randrange(2), plain=True) for unit in units if rng.random() < 0.3
    }
    structure = random_structure(rng, [*BLOCKS, *others * 2, *list(units) * 3], rng.randint(1, 3))
    return structure, units, off_when


def count_parts(written, configurations, units):
    if isinstance(written, tuple):
        return (written[3] < 1) + (written[4] > 0) + sum(count_parts(one, configurations, units) for one in written[2])
    if written in configurations:
        structure, own, _ = configurations[written]
        return sum(count_parts(one, configurations, own) for one in (structure, *own.values()))
    return written not in units


def random_case(seed, most_parts=9):
    rng = random.Random(seed)
    while True:
        configurations = {"inner": random_configuration(rng, [])}
        configurations["top"] = random_configuration(rng, ["inner"])
        if 4 <= count_parts("top", configurations, {}) <= most_parts and count_parts("inner", configurations, {}) <= 12:
            return configurations


def as_text(written):
    if not isinstance(written, tuple):
        return written
    kind, k, members, switch, beta = written
    options = (
        [f"k={k}"] * (kind != "series") + [f"switch_success={switch}"] * (switch < 1) + [f"beta={beta}"] * (beta > 0)
    )
    return f"{kind}({', '.join([*map(as_text, members), *options])})"


def solved(study, configurations, extra=None):
    lines = [f'[mission]\ntimes = ["{HOURS} h"]\n[blocks]']
    lines += [
        f'{name} = {{ rate = "{rate} /h", off_ratio = {ratio}{(extra or {}).get(name, "")} }}'
        for name, (rate, ratio) in RATES.items()
    ]
    for name, (structure, units, off_when) in configurations.items():
        lines += [f"[configurations.{name}]", f"structure = {json.dumps(as_text(structure))}"]
        lines += [f"units.{unit} = {json.dumps(as_text(value))}" for unit, value in units.items()]
        lines += [f"off_when.{unit} = {json.dumps(as_text(value))}" for unit, value in off_when.items()]
    return partscount.evaluate(partscount.load_study(study("\n".join(lines)))).configurations["top"]


def assert_agrees(study, seed):
    configurations = random_case(seed)
    result, oracle = solved(study, configurations), BruteForce("top", BLOCKS, configurations)
    assert result.unreliability[0] == pytest.approx(oracle.unreliability(HOURS), rel=1e-9, abs=1e-15)
    assert result.reliability[0] == pytest.approx(1 - oracle.unreliability(HOURS), rel=1e-9)
    assert result.mttf_hours == pytest.approx(oracle.mttf_hours(), rel=1e-8)


@pytest.mark.parametrize("seed", range(300))
def test_random_structures(study, seed):
    assert_agrees(study, seed)


@pytest.mark.parametrize("seed", range(1000, 1040))
def test_random_structures_when_paths_are_too_many_to_list(study, seed, monkeypatch):
    monkeypatch.setattr(remainders, "MOST_PATHS", 0)
    assert_agrees(study, seed)


def random_line_of_spares(seed):
    """A standby group that needs one member. Its members may hold spares, shared units and conditions of their own."""
    rng = random.Random(seed)
    while True:
        members = [random_structure(rng, [*BLOCKS, "inner"], rng.randrange(3)) for _ in range(2)]
        top = "standby", 1, tuple(rng.choices(members, k=rng.choice([2, 3]))), rng.choice([1, 0.8]), 0
        configurations = {"inner": random_configuration(rng, []), "top": (top, {}, {})}
        if 4 <= count_parts("top", configurations, {}) <= 8 and count_parts("inner", configurations, {}) <= 8:
            return configurations


@pytest.mark.parametrize("seed", range(4000, 4020))
def test_a_chain_for_each_member(study, seed, monkeypatch):
    monkeypatch.setattr(generate, "MOST_COMBINATIONS", -(10**9))
    configurations = random_line_of_spares(seed)
    result, oracle = solved(study, configurations), BruteForce("top", BLOCKS, configurations)
    assert result.unreliability[0] == pytest.approx(oracle.unreliability(HOURS), rel=1e-9)
    assert result.mttf_hours == pytest.approx(oracle.mttf_hours(), rel=1e-8)
    # Scaling every rate is the same as scaling the time.
    slope = (oracle.unreliability(HOURS * (1 + 1e-5)) - oracle.unreliability(HOURS * (1 - 1e-5))) / 2e-5
    assert sum(result.model.sensitivities(HOURS).values()) == pytest.approx(slope, rel=1e-6)
    worn = solved(study, configurations, {"x": ', wear_out = { law = "weibull", scale = "500 h", shape = 3 }'})
    expected, _ = oracle.with_wear_out("x", lambda t: 3 * t**2 / 500**3, HOURS)
    assert worn.unreliability[0] == pytest.approx(expected, rel=1e-8, abs=1e-13)


@pytest.mark.parametrize("seed", range(5000, 5030))
def test_members_that_all_need_the_same_units(study, seed):
    rng = random.Random(seed)
    units = {"p": "x", "q": "y"}
    common = rng.choice(["p", random_structure(rng, list(units), 1)])
    members = tuple(("series", 2, (common, rng.choice([*BLOCKS, *BLOCKS, "q"])), 1, 0) for _ in range(3))
    group = "standby", rng.choice([1, 2]), members, rng.choice([1, 0.8]), 0
    top = rng.choice([group, ("standby", 1, ("x", group), 1, 0), ("parallel", 1, (group, "q"), 1, 0)])
    configurations = {"top": (top, units, rng.choice([{}, {"q": "p"}]))}
    oracle = BruteForce("top", BLOCKS, configurations)
    assert solved(study, configurations).unreliability[0] == pytest.approx(oracle.unreliability(HOURS), rel=1e-9)


@pytest.mark.parametrize("seed", range(2000, 2020))
def test_random_structures_with_wear_out(study, seed):
    configurations = random_case(seed, most_parts=6)
    result = solved(study, configurations, {"x": ', wear_out = { law = "weibull", scale = "500 h", shape = 3 }'})
    expected, _ = BruteForce("top", BLOCKS, configurations).with_wear_out("x", lambda t: 3 * t**2 / 500**3, HOURS)
    assert result.unreliability[0] == pytest.approx(expected, rel=1e-8, abs=1e-13)


@pytest.mark.parametrize("seed", range(3000, 3020))
def test_sensitivities_agree_with_differences_of_the_brute_force(study, seed):
    configurations = random_case(seed, most_parts=6)
    for block, slope in solved(study, configurations).model.sensitivities(HOURS).items():
        low, high = (
            BruteForce(
                "top", BLOCKS | {block: tuple(factor * rate for rate in BLOCKS[block])}, configurations
            ).unreliability(HOURS)
            for factor in (1 - 1e-5, 1 + 1e-5)
        )
        assert slope == pytest.approx((high - low) / 2e-5, rel=1e-6, abs=1e-10)
