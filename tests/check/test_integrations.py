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


def test_the_action_passes_its_inputs_on(root, shell):
    action = yaml.safe_load((root / "action.yml").read_text())
    assert not any("${{" in step.get("run", "") for step in action["runs"]["steps"])
    step = action["runs"]["steps"][-1]
    values = {f"inputs.{name}": one["default"] for name, one in action["inputs"].items()}
    values |= {"inputs.base": "main", "inputs.environment": "SF", "steps.install.outputs.command": "partscount"}
    done = shell(step["run"], **{name: values[text.strip("${} ")] for name, text in step["env"].items()})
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
