"""Damaged profiles and tables are refused at a line, or give sound rates that follow from the cells as written."""

import csv
import io
import math
import random

import pytest

from partscount.files import data_folder
from partscount.prediction.fides.guide import KEYS
from tests.mutation import damaged_table

MODELS = ("resistor/melf", "ceramic/type2_2", "ic/fpga", "discrete/mos", "power/mos", "opto/phototransistor", "pcb")
BOM = "part,quantity,fides_model\n" + "".join(f",1,{model}\n" for model in (*MODELS, "connector", "led/colour"))


def built_in(name):
    rows = csv.reader(io.StringIO((data_folder("parts_db") / f"fides2022/{name}.csv").read_text("utf-8")))
    return "".join(",".join(cell.replace(",", " ") for cell in row) + "\n" for row in rows)


def melf_fit(profile):
    """The resistor's equation, at half its rating, with the figures of passives.csv and the default factors."""
    total = hours = 0
    for row in csv.DictReader(io.StringIO(profile)):
        if "total" in row["phase"].lower():
            continue
        on = row["on"].lower() in ("1", "yes")
        names = ("hours", "t_c", "rh_pct", "dt_c", "cycles", "cycle_h", "tmax_c", "grms", "pi_application")
        t, t_c, rh, swing, cycles, length, peak, grms, exposure = (float(row[n].replace(",", ".")) for n in names)
        thermal = math.exp(11604 * 0.15 * (1 / 293 - 1 / (t_c + 85 / 2 + 273)))
        damp = (rh / 70) ** 4.4 * math.exp(11604 * 0.9 * (1 / 293 - 1 / (t_c + 273)))
        solder = 12 * cycles / t * (min(length, 2) / 2) ** (1 / 3) * (swing / 20) ** 1.9
        solder *= math.exp(1414 * (1 / 313 - 1 / (peak + 273)))
        physical = (0.04 * thermal if on else 0.06 * damp) + 0.89 * solder + 0.01 * (grms / 0.5) ** 1.5
        total += t * 0.1 * physical * (1.3 * exposure * 1.7) ** (0.511 * math.log(3.55))
        hours += t
    return 1.6 * 4 * total / hours


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("is_profile", [True, False])
def test_a_damaged_table(study, evaluate, is_profile, seed):
    chance = random.Random(seed)
    key = "profile" if is_profile else chance.choice(list(KEYS))
    text = damaged_table(built_in(chance.choice(("leo", "geo")) if is_profile else key), chance)
    run = evaluate(study(f'mission.handbook = "FIDES2022"\nfides.{key} = "own.csv"', {"a.csv": BOM, "own.csv": text}))
    if run.exit_code:
        errors = [finding for finding in run.json["findings"] if finding["severity"] == "error"]
        assert run.exit_code == 2
        assert all(finding["file"] and finding["line"] for finding in errors)
        return
    lines = run.json["blocks"]["a"]["lines"]
    assert all(line["unrated"] or 0 <= line["rate_fit"] < math.inf for line in lines)
    if is_profile:
        assert lines[0]["rate_fit"] == pytest.approx(melf_fit(text))
