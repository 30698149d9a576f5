"""Every example gives a report, and those of TP30 and TP56 give the published figures."""

import math
from pathlib import Path

import pytest

EXAMPLES = sorted(path.parent for path in Path(__file__).parents[1].glob("examples/*/study.toml"))
TP30 = {
    "arch_a": 0.60164964,
    "arch_b": 0.84063852,
    "arch_c": 0.90974018,
    "arch_d": 0.8922764,
    "arch_e": 0.86359877,
    "arch_f": 0.86750285,
}


@pytest.mark.parametrize("folder", EXAMPLES, ids=lambda folder: folder.name)
def test_an_example_gives_a_report(report_text, folder):
    text = report_text(folder)
    assert "Final comments" in text
    assert not {"None", "nan", "inf"} & set(text.replace(",", " ").replace(".", " ").split())


def test_tp30(evaluate, root):
    results = evaluate(root / "examples/tp30-mechanisms").json["configurations"]
    assert {name: results[name]["reliability"][-1] for name in TP30} == pytest.approx(TP30, abs=1e-8)
    assert results["arch_d_degraded"]["reliability"][-1] == pytest.approx(0.99477, abs=6e-6)
    assert (results["pair"]["states"], results["one_sensor_off"]["states"]) == (7, 16)

    # The spare comes in with chance 0.995 if it has survived its wait.
    on, off, hours = 1e-6, 1e-7, 87600
    pair = math.exp(-on * hours) * (1 + 0.995 * on / off * (1 - math.exp(-off * hours)))
    assert results["b_single_contact"]["reliability"][-1] == pytest.approx(
        (pair * math.exp(-470e-9 * hours)) ** 4, rel=1e-12
    )


def test_tp56(evaluate, root):
    satellite = evaluate(root / "examples/tp56-satellite").json["configurations"]["satellite"]
    assert satellite["reliability"][-1] == pytest.approx(0.70415143, abs=1e-8)
