"""Expected rates are products of the handbook's figures for GB: resistor.rm 3.7 FIT, ic.mos.linear.100 9.5 FIT."""

import math

import pytest


@pytest.fixture
def run(study, evaluate):
    return lambda text, *options: evaluate(study(None, {"a.csv": text}), *options)


@pytest.mark.parametrize(
    ("text", "fit"),
    [
        ("part,quantity\nresistor.rm,2", 2 * 3.7 * 10),
        ("Title\n\n QTY ;Part;Quality\n2;Resistor.RM;level r", 2 * 3.7 * 0.1),
        ("part,reference,quality\nresistor.rm,R1-R3,M", 3 * 3.7),
        ("part,quantity,quality,DNP\nresistor.rm,2,M,\nresistor.rm,5,M,yes\nresistor.rm,0,M,", 2 * 3.7),
        ("part,quantity,quality,lambda_g\nresistor.rm,2,R,0.01", 2 * 10 * 0.1),
        ("part,quantity,quality,pi_q\nresistor.rm,2,R,4", 2 * 3.7 * 4),
        ("part,quantity,quality,rate\nresistor.rm,2,R,1e-8 /h", 20),
        ("part,quantity,lambda_g,pi_q\n,2,0.05,0.5", 50),
        ("part,quantity,quality,pi_l\nic.mos.linear.100,1,B,1.5", 9.5 * 1.5),
        ("part,quantity,quality,years_in_production\nic.mos.linear.100,1,B,1", 9.5 * 0.01 * math.exp(5)),
        ("part,quantity,quality,years_in_production\nic.mos.linear.100,1,B,0", 9.5 * 2),
    ],
)
def test_rates(run, text, fit):
    assert run(text).json["blocks"]["a"]["rate_fit"] == pytest.approx(fit)


def test_every_fault_is_reported_at_its_line(run):
    rows = {
        "resistor.rmm,1,,,,": "unknown-part",
        "resistor.rm,-2,,,,": "bad-quantity",
        "resistor.rm,1.5,,,,": "bad-quantity",
        "resistor.rm,,,,,": "bad-quantity",
        "resistor.rm,1,JANTX,,,": "unknown-quality",
        "diode.zener,1,Commercial,,,": "unknown-quality",
        ",1,,5,,": "missing-unit",
        ",1,,5 FIT,0.1,": "conflicting-rate",
        ",1,,,0.1,": "missing-rate",
        "resistor.rm,1,,,nan,": "bad-number",
        "resistor.rm,1,,,,2": "bad-value",
    }
    result = run("part,quantity,quality,rate,lambda_g,pi_l\n" + "\n".join(rows))
    assert result.exit_code == 2
    assert result.findings == [(code, "a.csv", line) for line, code in enumerate(rows.values(), start=2)]


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        ("part,quality\nresistor.rm,R", "missing-column", 1),
        ("part,quantity,quality,quality\nresistor.rm,1,R,S", "duplicate-column", 1),
        ("part,quantity,description\nresistor.rm,1,Chip, thick film", "shifted-row", 2),
        ("part,quantity,qualty\nresistor.rm,1,R", "unknown-column", 1),
        ("part,quantity\nresistor.rmm,1", "unknown-part", 2),
        ("part,quantity,quality\n", "empty-bom", None),
    ],
)
def test_faults_of_the_table(run, text, code, line):
    assert run(text).findings == [(code, "a.csv", line)]


def test_the_older_edition_has_rates_only_for_space_flight(run):
    text = "part,quantity,quality\nresistor.composition,100,S"
    assert run(text, "--handbook", "217D").findings == [("missing-rate", "a.csv", 2)]
    assert run(text, "--handbook", "217D", "--environment", "SF").json["blocks"]["a"]["rate_fit"] == pytest.approx(1.53)


def test_a_long_table_sums_its_smallest_groups(study, report_text):
    rows = "".join(f",1,{fit} FIT\n" for fit in range(1, 204))
    text = report_text(study(None, {"a.csv": "part,quantity,rate\n" + rows}))
    assert "3 smaller groups, which the workbook lists 3 0.006 " in text
