"""The commands in action.yml, the pre-commit hook and the GitLab snippet, run in a real repository."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

STUDY = '[blocks.a]\nrate = "{} FIT"'


@pytest.fixture
def shell(study, accept, commit, tmp_path):
    """Runs a script at the root of a repository whose study, boms, has an edit that is not accepted."""
    accept(study(STUDY.format(5)).rename(tmp_path / "boms"))
    commit()
    (tmp_path / "boms/study.toml").write_text(STUDY.format(8))

    def run(script, **variables):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", script]
        environment = {**os.environ, "PATH": path, **variables}
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return run


@pytest.fixture
def run_action(root, shell):
    action = yaml.safe_load((root / "action.yml").read_text())
    assert not any("${{" in step.get("run", "") for step in action["runs"]["steps"])
    step = action["runs"]["steps"][-1]

    def run(**inputs):
        values = {f"inputs.{name}": inputs.get(name, one["default"]) for name, one in action["inputs"].items()}
        values["steps.install.outputs.command"] = "partscount"
        return shell(step["run"], **{name: values[text.strip("${} ")] for name, text in step["env"].items()})

    return run


def test_the_action_takes_the_rest_of_the_basis(run_action):
    command = run_action(method="stress", vita="true", temperature="-20").stdout.splitlines()[-1]
    assert all(option in command for option in ("--method stress", "--vita", "--temperature -20"))
    assert "--no-vita" in run_action(vita="false").stdout
    assert run_action(vita="yes").returncode == 2


def test_the_action_passes_its_inputs_on(run_action):
    done = run_action(base="main", environment="SF")
    assert done.returncode == 1
    assert done.stdout.startswith("::error file=boms/study.toml,line=2,")
    assert "against main" in done.stdout
    assert done.stdout.endswith("partscount accept boms --environment SF\n")


def test_the_hook_fails_the_commit(root, shell):
    [hook] = yaml.safe_load((root / ".pre-commit-hooks.yaml").read_text())
    done = shell(hook["entry"])
    assert (done.returncode, "5 -> 8 FIT" in done.stdout, hook["pass_filenames"]) == (1, True, False)


def test_the_gitlab_job_fails_and_leaves_its_report(root, shell, tmp_path):
    snippets = map(yaml.safe_load, re.findall(r"```yaml\n(.*?)```", (root / "docs/check.md").read_text("utf-8"), re.S))
    [job] = [snippet["partscount"] for snippet in snippets if "partscount" in snippet]
    done = shell("\n".join(job["script"]))
    assert (done.returncode, "5 -> 8 FIT" in done.stdout) == (1, True)
    assert "<failure" in (tmp_path / job["artifacts"]["reports"]["junit"]).read_text()
