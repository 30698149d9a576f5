"""A Markov model's MTTF and steady unavailability, and the results at the rates that evidence has updated."""

import json
import random
from math import exp

import numpy as np
import pytest

from partscount.system.chains.elimination import ending

PAIR = """mission.times = ["1000 h"]
blocks.pump = { rate = "1 FIT", mass = 1 }
[markov.pair]
initial = "two"
failed = ["none"]
transitions = [
  { from = "two", to = "one", rate = "2 * pump" },
  { from = "one", to = "none", rate = "pump" },
  { from = "one", to = "two", rate = "1 /h" },
  { from = "none", to = "one", rate = "2 /h" },
]
"""
SIMPLE = """mission.times = ["1000 h"]
blocks.pump = { rate = "1e-4 /h", mass = 1 }
evidence.blocks.pump.hours = 50000
trade = { blocks = ["pump"], max_copies = 1 }
constellations.one = { satellite = "pump", needed = 1, launched = 1 }
markov.one = { initial = "up", failed = ["down"], transitions = [{ from = "up", to = "down", rate = "pump" }] }
"""


def test_a_stiff_pair(study, evaluate):
    pair, rate = evaluate(study(PAIR)).json["markov"]["pair"], 1e-9
    assert pair["mttf_hours"] == pytest.approx((3 * rate + 1) / (2 * rate**2), rel=1e-13)
    assert pair["steady_unavailability"] == pytest.approx((rate / (1 + rate)) ** 2, rel=1e-13, abs=0)


def test_a_model_that_may_never_fail_has_no_mttf(study, evaluate):
    toml = """[markov.race]
initial = "start"
failed = ["lost"]
transitions = [{ from = "start", to = "lost", rate = "1 /h" }, { from = "start", to = "safe", rate = "3 /h" }]"""
    race = evaluate(study(toml)).json["markov"]["race"]
    assert (race["mttf_hours"], race["steady_unavailability"]) == (None, 0.25)


@pytest.mark.parametrize("seed", range(40))
def test_random_chains_against_their_limit(seed):
    rng, size = random.Random(seed), 8
    edges = [(rng.randrange(size), rng.randrange(size), rng.uniform(0.1, 1)) for _ in range(rng.randint(6, 20))]
    marked, initial = [rng.random() < 0.4 for _ in range(size)], [0.75, 0.25] + [0] * (size - 2)
    jump = np.eye(size)
    for source, target, rate in edges:
        jump[source, target] += rate / 30
        jump[source, source] -= rate / 30
    limit = initial @ np.linalg.matrix_power(jump, 10**6)
    assert ending(initial, edges, marked).marked_share == pytest.approx(limit @ marked, abs=1e-9)


def test_default_configurations_are_not_shown_as_the_answer(study, cli, evaluate, report_text):
    folder = study(PAIR)
    assert "duplicated" not in cli("evaluate", folder).out
    assert evaluate(folder).json["default_configurations"] is True
    text = report_text(folder)
    assert "the most reliable is" not in text
    assert "are not the study's answer" in text


def test_default_configurations_are_shown_if_something_uses_them(study, cli):
    toml = PAIR + '[constellations.few]\nsatellite = "duplicated"\nneeded = 1\nlaunched = 1\nruns = 1000'
    assert "two such chains in parallel" in cli("evaluate", study(toml)).out


def test_updated_rates_stand_beside_the_predicted_ones(study, cli, evaluate, report_text):
    folder = study(SIMPLE)
    found, trade = evaluate(folder).json, cli("trade", folder, "--format", "json").json
    predicted, updated = exp(-0.1), exp(-1e-6 * found["blocks"]["pump"]["updated_rate_fit"])
    assert updated > predicted
    for model in (found["markov"]["one"], found["constellations"]["one"]):
        assert model["reliability"] + model["updated"]["reliability"] == pytest.approx([predicted, updated])
    assert [one["front"][0]["reliability"] for one in (trade, trade["updated"])] == pytest.approx([predicted, updated])
    assert f"reliability {predicted:.5f} {updated:.5f}" in report_text(folder)
    assert all(f"{updated:.5f}" in cli(command, folder).out for command in ("evaluate", "trade"))


SLOW_REPAIR = """mission.times = ["1 h"]
[markov.slow]
initial = "up"
failed = ["down"]
transitions = [
  { from = "up", to = "worn", rate = "1e-6 /h" },
  { from = "worn", to = "down", rate = "1e-9 /h" },
  { from = "down", to = "up", rate = "1e-9 /h" },
]
"""


def test_check_compares_the_long_run_unless_the_baseline_is_older(study, cli):
    """In its one hour, the repair moves no figure by the tolerance; in the long run, 1 / 2.001 becomes 1 / 3.002."""
    faster = SLOW_REPAIR.replace('"up", rate = "1e-9', '"up", rate = "2e-9')
    assert cli("accept", study(SLOW_REPAIR)).exit_code == cli("check", study()).exit_code == 0
    run = cli("check", study(faster))
    assert (run.exit_code, "steady unavailability 0.4998 -> 0.3331" in run.out) == (1, True)
    baseline = json.loads((study() / "rates.lock.json").read_text())
    stored = baseline["results"]["Markov model"]["slow"]
    assert stored.pop("MTTF in hours") == pytest.approx(1e6 + 1e9)
    del stored["steady unavailability"]
    assert cli("check", study(faster, {"rates.lock.json": json.dumps(baseline)})).exit_code == 0
