"""The command line as a whole, and the Python API."""

import json
import os
import subprocess
import sys

import pytest

import partscount
from partscount.cli import partscount as group

RADIO = '[blocks]\nradio = { rate = "500 FIT" }\n'


def process(*arguments, flags=(), **options):
    command = [sys.executable, *flags, "-m", "partscount", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **options)


@pytest.mark.parametrize("command", group.commands)
def test_every_help_has_an_example(cli, command):
    assert f"partscount {command}" in cli(command, "--help").out.partition("Example")[2]


def test_commands_import_only_what_they_show(study):
    def imported(*arguments):
        return {
            line.rpartition("|")[2].strip()
            for line in process(*arguments, flags=["-X", "importtime"]).stderr.splitlines()
        }

    assert not imported("--help") & {"numpy", "pydantic", "rich"}
    evaluating = imported("evaluate", study(RADIO))
    assert "numpy" in evaluating
    assert not evaluating & {"polars", "scipy", "matplotlib", "weasyprint", "jinja2", "partscount.results.review"}


def test_a_wrong_flag_still_gives_json():
    run = process("evaluate", "--format", "json", "--enviroment", "SF")
    assert (run.returncode, json.loads(run.stdout)["findings"][0]["code"]) == (2, "bad-usage")


def test_a_crash_is_not_taken_for_a_failed_check(root):
    program = "import partscount.cli as c, partscount.check.run as r; r.check_study = lambda *_: 1 / 0; c.main()"
    command = [sys.executable, "-c", program, "check", root / "boms", "--format", "json"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, json.loads(run.stdout)["findings"][0]["code"]) == (2, "internal-error")


def test_a_terminal_without_greek_still_gets_its_table():
    run = process("parts", "tantalum", env=os.environ | {"PYTHONIOENCODING": "cp1252"}, encoding="cp1252")
    assert run.returncode == 0
    assert "capacitor.cwr" in run.stdout


def test_findings_print_as_file_line_code_message(cli, study):
    folder = study(RADIO + "radio2 = { rate = 5 }")
    run = cli("evaluate", folder)
    assert run.err.startswith(f"{folder / 'study.toml'}:3: missing-unit: the rate '5' has no unit\n    hint: ")
    assert (run.exit_code, run.out) == (2, "")


def test_users_text_cannot_drive_the_terminal(cli, study):
    assert "a [2Jb" in cli("evaluate", study('title = "a\\u001b[2Jb"\n' + RADIO)).out


@pytest.mark.parametrize("files", [{}, {"Mélangeur 2.csv": "part,quantity,quality\nresistor.rm,3,R"}])
def test_init_gives_a_study_that_runs_and_never_replaces_one(cli, evaluate, study, files):
    folder = study(files=files)
    assert cli("init", folder, "--environment", "sf").exit_code == 0
    results = evaluate(folder, "--strict").json
    assert results["assumptions"]["environment"] == "SF"
    assert list(results["blocks"]) == ["mélangeur_2" if files else "board"]
    written = (folder / "study.toml").read_bytes()
    assert cli("init", folder).exit_code == 2
    assert (folder / "study.toml").read_bytes() == written


def test_the_api_matches_the_command(evaluate, root, tmp_path):
    results = partscount.evaluate(partscount.load_study(root / "boms"))
    assert json.loads(partscount.to_json(results)) == evaluate(root / "boms").json
    with pytest.raises(partscount.InputError) as refusal:
        partscount.load_study(tmp_path / "nowhere")
    assert [finding.code for finding in refusal.value.findings] == ["no-study"]
