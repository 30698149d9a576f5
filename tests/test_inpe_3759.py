"""The published figures of INPE-3759, against the study in boms/."""

import math

import pytest

TOTALS_FPMH = {
    "oscillator": 0.28670,
    "receiver": 0.14107,
    "agc_if": 0.27232,
    "modulator": 0.17846,
    "transmitter": 0.41561,
}
TABLE_6 = {
    "oscillator": [0.99874, 0.99749, 0.99624, 0.99499],
    "receiver": [0.99938, 0.99876, 0.99815, 0.99753],
    "agc_if": [0.99881, 0.99762, 0.99643, 0.99524],
    "modulator": [0.99922, 0.99844, 0.99766, 0.99688],
    "transmitter": [0.99818, 0.99636, 0.99455, 0.99274],
}
TABLE_7 = {
    "single": [0.99434, 0.98872, 0.98313, 0.97757, 0.95564, 0.91324],
    "duplicated": [0.99994, 0.99983, 0.99970, 0.99952, 0.99848, 0.99484],
    "cross_strapped": [0.99993, 0.99983, 0.99972, 0.99956, 0.99878, 0.99614],
}


@pytest.fixture(scope="module")
def results(evaluate, root):
    run = evaluate(root / "boms", "--strict")
    assert run.exit_code == 0
    return run.json


@pytest.mark.parametrize("block", TOTALS_FPMH)
def test_tables_1_to_5(results, block):
    assert results["blocks"][block]["rate_fit"] / 1000 == pytest.approx(TOTALS_FPMH[block], abs=5e-6)


@pytest.mark.parametrize("block", TABLE_6)
def test_table_6(results, block):
    assert results["blocks"][block]["reliability"][:4] == pytest.approx(TABLE_6[block], abs=6e-6)


@pytest.mark.parametrize("configuration", TABLE_7)
def test_table_7(results, configuration):
    # Several printed cells are off by one in the last place.
    assert results["configurations"][configuration]["reliability"] == pytest.approx(TABLE_7[configuration], abs=1.1e-5)


def test_cross_strap_against_its_equation(results):
    r = {name: math.exp(-block["rate_fit"] * 1e-9 * 17532) for name, block in results["blocks"].items()}
    pairs = [r["oscillator"], r["receiver"] * r["agc_if"] * r["modulator"], r["transmitter"]]
    expected = r["switch"] ** 2 * r["hybrid"] ** 4 * math.prod(1 - (1 - one) ** 2 for one in pairs)
    assert results["configurations"]["cross_strapped"]["reliability"][3] == pytest.approx(expected, abs=1e-14)


def test_the_transmitter_as_listed_does_not_reach_its_total(evaluate, study, root):
    listed = "".join((root / "boms/transmitter.csv").read_text().splitlines(keepends=True)[:-1])
    toml = '[mission]\nhandbook = "217D"\nenvironment = "SF"\n[blocks.transmitter]\nstated_rate = "0.41561 FPMH"'
    folder = study(toml, {"transmitter.csv": listed})
    run = evaluate(folder)
    assert run.json["blocks"]["transmitter"]["rate_fit"] == pytest.approx(214.01, abs=0.005)
    assert run.findings == [("stated-rate-mismatch", "study.toml", 5)]
    assert evaluate(folder, "--strict").exit_code == 2
