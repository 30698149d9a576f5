"""`[fides]`, the user's profile and tables, and what the outputs say."""

import math
import subprocess

import pytest

import partscount
from partscount.files import data_folder

FIDES = 'mission.handbook = "FIDES2022"\n'
LEO = FIDES + 'fides.profile = "leo"\n'
OWN = FIDES + 'fides.profile = "life.csv"\n'
BOM = "part,quantity,fides_model\nresistor.rm,10,resistor/thick\ncapacitor.cdr,2,ceramic/type2_1\n"
RELAY = "relay.general-purpose,1,\n"
TABLES = data_folder("parts_db") / "fides2022"
PROFILE = (TABLES / "leo.csv").read_text()
PASSIVE = "model,lambda0_fit,ea_ev,s_ref,a_c,g_th,g_tcy,g_mech,g_rh,csens,source\n"


@pytest.fixture
def run(study, cli):
    return lambda toml, bom=BOM, **files: cli(
        "evaluate", study(toml, {"a.csv": bom} | {f"{name}.csv": text for name, text in files.items()}), "--format=json"
    )


def test_a_part_with_no_model_is_unrated_unless_there_is_a_fallback(run):
    alone = run(LEO, BOM + RELAY)
    assert alone.findings == [("unrated-part", "a.csv", 4)]
    relay_fit = run('mission.environment = "SF"', BOM + RELAY).json["blocks"]["a"]["lines"][2]["rate_fit"]
    both = run(LEO + 'fides.fallback = "217F2"\nmission.environment = "SF"', BOM + RELAY)
    block = both.json["blocks"]["a"]
    assert not both.findings
    assert block["rate_fit"] == pytest.approx(alone.json["blocks"]["a"]["rate_fit"] + relay_fit)
    share = relay_fit / block["rate_fit"]
    assert block["fides"]["handbook_shares"] == pytest.approx({"FIDES2022": 1 - share, "217F2": share, "own": 0})


def test_phases_and_causes_add_up_and_one_reading_is_counted(run):
    block = run(LEO).json["blocks"]["a"]
    for split in ("by_phase_fit", "by_cause_fit"):
        assert math.fsum(block["fides"][split].values()) == pytest.approx(block["rate_fit"])
    assert block["fides"]["one_reading_share"] == pytest.approx(block["lines"][0]["rate_fit"] / block["rate_fit"])


@pytest.mark.parametrize("more", ["blocks.a.duty = 0.2", '[[phases]]\nname = "cruise"\noff = ["a"]'])
def test_off_time_is_not_counted_twice(run, more):
    def ends(toml):
        result = run(toml)
        return result.json["configurations"]["single"]["reliability"], [code for code, _, _ in result.findings]

    assert ends(LEO + more) == (pytest.approx(ends(LEO)[0], rel=1e-12), ["off-time-in-profile"])
    back = run(LEO + 'alternatives.old.handbook = "217F2"\n' + more).json["alternatives"]["old"]
    assert back["configurations"]["single"]["reliability"] == pytest.approx(ends(more)[0], rel=1e-12)


def test_an_alternative_ignores_the_missions_temperature_and_duty(run):
    toml = 'mission = { method = "stress", temperature = 70 }\nblocks.a.duty = 0.5\nfides.profile = "leo"\n'
    result = run(toml + 'alternatives.f.handbook = "FIDES2022"').json
    other, plain = result["alternatives"]["f"], run(LEO).json
    assert other["configurations"]["single"]["reliability"] == plain["configurations"]["single"]["reliability"]
    change_fit = other["blocks"]["a"]["rate_fit"] - result["blocks"]["a"]["rate_fit"]
    assert math.fsum(family["change_fit"] for family in other["families"]) == pytest.approx(change_fit)


def test_a_family_that_the_mission_leaves_out_is_marked_beside_an_alternative(run):
    families = run(LEO + 'alternatives.old.handbook = "217F2"', BOM + RELAY).json["alternatives"]["old"]["families"]
    assert {one["family"]: one["unrated"] for one in families} == {"relay": 1, "resistor": 0, "capacitor": 0}


def test_a_stated_junction_is_the_temperature_plus_the_rise(rated):
    """Low orbit is ON only at 25 °C."""
    cells = ("35,,", ",60,", "20,,40")
    bom = rated("part,quantity,rise,junction,temperature\n" + "".join(f"ic.mos.linear.100,1,{one}\n" for one in cells))
    assert bom.lines["rate_fit"].to_list() == pytest.approx([bom.lines["rate_fit"][0]] * 3)


def test_own_rows_replace_and_complete_the_tables(run):
    rows = "resistor/thick,0.03,0.15,,70,0.01,0.97,0.01,0.01,3.825,p. 147\n"
    rows += "film/pet,0.06,0.48,0.3,,0.18,0.14,0.02,0.66,6,ours"
    bom = BOM + "capacitor.cfr,1,\n"
    before, after = (
        run(toml, bom, own=PASSIVE + rows).json["blocks"]["a"]
        for toml in (LEO + 'not_boms = ["own.csv"]', LEO + 'fides.passives = "own.csv"')
    )
    assert after["lines"][0]["rate_fit"] == pytest.approx(3 * before["lines"][0]["rate_fit"])
    assert after["lines"][1]["rate_fit"] == before["lines"][1]["rate_fit"]
    assert (before["lines"][2]["unrated"], after["lines"][2]["unrated"]) == (True, False)


@pytest.mark.parametrize("table", ["passives", "dies", "discrete_packages", "ic_packages", "factors"])
def test_a_copy_of_a_built_in_table_changes_nothing(run, table):
    bom = BOM + "ic.mos.linear.100,1,\ndiode.zener,1,\nconnector.rectangular,1,\nboard.surface-mount,1,\n"
    expected = run(LEO, bom).json["blocks"]["a"]["rate_fit"]
    copied = run(LEO + f'fides.{table} = "own.csv"', bom, own=(TABLES / f"{table}.csv").read_text())
    assert (copied.findings, copied.json["blocks"]["a"]["rate_fit"]) == ([], pytest.approx(expected))


@pytest.mark.parametrize(
    ("toml", "bom", "life", "finding"),
    [
        (FIDES, BOM, None, ("default-profile", "study.toml", None)),
        ('fides.profile = "leo"', BOM, None, ("unused-key", "study.toml", 1)),
        (FIDES + 'fides.profile = "meo"', BOM, None, ("unknown-profile", "study.toml", 2)),
        (OWN, BOM, None, ("missing-file", "life.csv", None)),
        (OWN, BOM, PROFILE.replace("4380", "6 months"), ("bad-number", "life.csv", 3)),
        (OWN, BOM, PROFILE.replace("32850,1", "32850,0.5"), ("bad-value", "life.csv", 4)),
        (OWN, BOM, PROFILE.replace("transfer", "launch"), ("duplicate-name", "life.csv", 3)),
        (OWN, BOM, PROFILE.replace("grms", "note"), ("missing-column", "life.csv", 1)),
        (OWN, BOM, PROFILE.replace("32850,1,25", "32850,1,60"), ("cold-peak", "life.csv", 4)),
        (LEO, BOM.replace("thick", "thik"), None, ("unknown-fides-model", "a.csv", 2)),
        (LEO, "part,quantity,fides_package\ndiode.zener,1,SO", None, ("unknown-fides-package", "a.csv", 2)),
        (LEO, "part,quantity,fides_package,pins\nic.mos.linear.100,1,SO,64", None, ("out-of-range", "a.csv", 2)),
        (LEO, "part,quantity,fides_package\nresistor.rm,1,SO", None, ("unused-input", "a.csv", 2)),
    ],
)
def test_a_fault_is_found_at_its_line(run, toml, bom, life, finding):
    assert run(toml, bom, **({"life": life} if life else {})).findings == [finding]


def test_init_writes_the_profile_of_low_orbit(cli, tmp_path):
    cli("init", tmp_path, "--handbook", "FIDES2022")
    own = cli("evaluate", tmp_path, "--format=json", "--strict").json
    (tmp_path / "life-profile.csv").unlink()
    (tmp_path / "study.toml").write_text(LEO)
    assert (
        own["blocks"]["board"]["rate_fit"]
        == partscount.evaluate(partscount.load_study(tmp_path)).blocks["board"].rate_fit
    )


@pytest.mark.parametrize("base", [(), ("--base", "HEAD")])
def test_check_names_an_edit_of_the_profile(study, cli, base):
    folder = study(OWN.replace("life.csv", "lives/life.csv"), {"a.csv": BOM})
    (folder / "lives").mkdir()
    (folder / "lives/life.csv").write_text(PROFILE)
    cli("accept", folder)
    for command in ("init", "add .", "-c user.name=a -c user.email=a@example.org commit -m first"):
        subprocess.run(["git", *command.split()], cwd=folder, check=True, capture_output=True)
    assert cli("check", folder, *base).exit_code == 0
    (folder / "lives/life.csv").write_text(PROFILE.replace("32850,1,25", "32850,1,60"))
    moved = cli("check", folder, *base)
    assert moved.exit_code == 1
    assert "fides.profile from life.csv" in moved.out


@pytest.mark.parametrize("basis", [FIDES, 'alternatives.f.handbook = "FIDES2022"\n'])
def test_the_report_is_plain_about_the_evidence(study, report_text, basis):
    text = report_text(study(basis + 'fides.profile = "life.csv"', {"a.csv": BOM, "life.csv": PROFILE}))
    for words in ("guide itself was not read", "Rate by phase and by cause", "fides2022/*.csv", "life.csv"):
        assert words in text
    assert ("Rate by kind of part" in text) == (basis != FIDES)


def test_a_table_with_decimal_commas(run):
    def table(row):
        return run(LEO + 'fides.passives = "own.csv"', own=(PASSIVE + row).replace(",", ";").replace(".", ","))

    row = "resistor/thick,0.01,0.15,,70,0.01,0.97,0.01,0.01,3.825,ours"
    assert (
        table(row).json["blocks"]["a"]["rate_fit"]
        == run(LEO + 'not_boms = ["own.csv"]').json["blocks"]["a"]["rate_fit"]
    )
    assert table(row.replace("thick", "thik")).findings == [("new-row", "own.csv", 2)]
    life = "\n".join(";".join(line.split(",")[:12]) for line in PROFILE.replace("4380", "4#380").splitlines())
    doubtful = run(OWN + 'not_boms = ["own.csv"]', life=life.replace(".", ",").replace("#", "."))
    assert doubtful.findings == [("bad-number", "life.csv", 3)]


def test_a_fuse_is_rated_once_a_table_gives_its_row(run):
    """OFF and ON for equal hours. Each stress is at the guide's reference, but for the humidity's 40 °C while OFF."""
    life = PROFILE.partition(",source")[0] + "\non,12,1,20,0,20,1,2,40,0.5,1,2\noff,12,0,40,70,0,0,0,40,0,1,0"
    toml = OWN + "fides.ruggedising = 1\n"
    bom = "part,quantity,applied_current,rated_current,placement\nfuse.all,1,0.2 A,1 A,1"
    assert "'passives' under [fides]" in run(toml, bom, life=life).out
    own = PASSIVE.replace("csens", "g_chem,csens") + "fuse,0.5,0.15,0.8,,0.13,0.51,0.06,0.24,0.06,5,ours"
    result = run(toml + 'fides.passives = "own.csv"', bom, life=life, own=own)
    on, off = 0.13 / 8 + 0.51 + 0.06 + 0.06 * 2, 0.24 * math.exp(11604 * 0.8 * (1 / 293 - 1 / 313))
    assert not result.findings
    assert result.json["blocks"]["a"]["rate_fit"] == pytest.approx(1.6 * 4 * 0.5 * (on + off) / 2)


@pytest.mark.parametrize(
    ("part", "column", "cell", "stress_lacks"),
    [
        ("ic.mos.linear.100", "applied_power", "1 W", ["'theta'"]),
        ("transistor.si-fet", "stress", "0.9", []),
        ("coil.fixed", "rise", "60", []),
        ("capacitor.cdr", "applied_voltage", "5 V", ["'rated_voltage'"]),
        ("resistor.rm", "pi_q", "0.1", []),
    ],
)
def test_an_input_that_nothing_in_the_study_uses_is_reported(run, part, column, cell, stress_lacks):
    bom = f"part,quantity,{column}\n{part},1,{cell}"
    assert run(LEO, bom).findings == [("unused-input", "a.csv", 2)]
    # Beside part stress FIDES says nothing, and part stress only what it lacks to use the input.
    found = run(LEO + 'alternatives.old = { handbook = "217F2", method = "stress" }', bom).json["findings"]
    assert [one["message"].partition(" without ")[2].partition(",")[0] for one in found] == stress_lacks


def test_a_junction_against_the_rating_and_the_profile(study, evaluate):
    """In low orbit the board is ON at 25 °C."""
    rows = ("transistor.si-fet,,101", "transistor.si-fet,,100", "ic.mos.linear.100,130,", "ic.mos.linear.100,24,")
    bom = "part,junction,rise,rated_temperature,quantity\n" + "".join(f"{row},125,1\n" for row in rows)
    run = evaluate(study('mission.handbook = "FIDES2022"\nfides.profile = "leo"', {"a.csv": bom}))
    assert run.findings == [("overstress", "a.csv", 2), ("out-of-range", "a.csv", 4), ("cold-junction", "a.csv", 5)]
