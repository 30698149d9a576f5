"""A damaged table of rules is refused at a line, or each of its rows becomes a rule with the limit as written."""

import csv
import io
import random

import pytest

from partscount.analyses.derating.reading import read_rules
from tests.mutation import damaged_table

RULES = """class_ids,parameter,limit,unit,full_up_to_c,ends_at_c,limit_at_end,application,manual
capacitor.ce capacitor.cdr,voltage,80%,,65,105,0.5,,
resistor,power,60,%,70,Tmax,0,,
ic transistor,junction temperature,105,degC,,,,,
ic,junction temperature margin,40,,,,,,
relay.*,contact current,0.4,ratio,,,,inductive,
transistor,VGS,0.75,ratio,,,,,yes
"""
BOM = """part,quantity,stress,temperature,rise,rated_temperature,application
capacitor.cdr,1,0.6,90,,125,
resistor.rm,1,0.3,100,,155,
ic.mos.linear.100,1,,,30,125,
relay.latching,1,0.45,,,,inductive
"""


def written_limit(row):
    is_percent = row["limit"].endswith("%") or row.get("unit") == "%"
    return float(row["limit"].strip("%°C ").replace(",", ".")) / (100 if is_percent else 1)


@pytest.mark.parametrize("seed", range(25))
def test_a_damaged_table_of_rules(cli, study, seed):
    text = damaged_table(RULES, random.Random(seed))
    folder = study('derating.rules = "ours.csv"', {"a.csv": BOM, "ours.csv": text})
    run = cli("derate", folder, "--format", "json")
    if run.exit_code == 2:
        assert all(file == "ours.csv" and line for _, file, line in run.findings)
        return
    rules, rows = read_rules(folder, "ours.csv")[0], list(csv.DictReader(io.StringIO(text), restval=""))
    assert len(rules) == len(rows)
    for rule, row in zip(rules, rows, strict=True):
        assert not rule.measure or rule.limit == pytest.approx(written_limit(row))
    checks = [check for part in run.json["blocks"]["a"]["parts"].values() for check in part["checks"]]
    assert all(0 <= (check["limit"] or 0) <= 1 for check in checks if check["unit"] != "°C")
