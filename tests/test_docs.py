"""The manual's commands run, its studies use real keys, and its links lead somewhere."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import jsonschema
import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


def run_in_a_copy(folder, command):
    for name in ("boms", "examples"):
        shutil.copytree(ROOT / name, folder / name)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    environment.pop("GITHUB_STEP_SUMMARY", None)
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pages_with("sh")
def test_commands_run(page, tmp_path):
    done = run_in_a_copy(tmp_path, ["bash", "-ec", "\n".join(blocks(page, "sh"))])
    assert done.returncode == 0, done.stderr


@pages_with("python")
def test_programs_run(page, tmp_path):
    done = run_in_a_copy(tmp_path, [sys.executable, "-c", "\n".join(blocks(page, "python"))])
    assert done.returncode == 0, done.stderr


@pages_with("toml")
def test_studies_use_real_keys_and_whole_ones_evaluate(page, cli, study, evaluate):
    validator = jsonschema.Draft202012Validator(json.loads(cli("schema").out))
    for text in blocks(page, "toml"):
        values = json.loads(json.dumps(tomllib.loads(text), default=str))
        validator.validate(values)
        rated = [{"rate", "reliability"} & block.keys() for block in values.get("blocks", {}).values()]
        if rated and all(rated) and "configurations" in values:
            assert evaluate(study(text)).exit_code == 0, text


def test_the_template_in_the_manual_works(study, report_text):
    [template] = blocks(ROOT / "docs/report.md", "jinja")
    toml = 'report.templates = "t"\nmission.target = { reliability = 0.9, at = "1 year" }\nblocks.x.rate = "0.2 /year"'
    assert "4.1 Actions Single chain needs a waiver. Bibliography" in report_text(
        study(toml, {"t/chapters/final.html": template})
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings]
