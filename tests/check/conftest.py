import os
import subprocess

import pytest

# Round figures, so that every expected rate is mental arithmetic. The group "resistor" has πQ 1 for M, 3 for MIL-SPEC.
LIBRARY = """id,family,quality_group,GB,GF,source
test.a,resistor,resistor,0.001,0.004,made up for the test
test.b,resistor,resistor,0.010,0.020,made up for the test
other.c,other,,0.100,0.100,made up for the test
"""


@pytest.fixture(autouse=True)
def _outside_ci(monkeypatch, tmp_path):
    """The tests must not write into a real job's summary, nor depend on the machine's git."""
    for name in [name for name in os.environ if name.startswith(("GITHUB_", "GIT_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))


@pytest.fixture
def git():
    def run(folder, *arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "protocol.file.allow=always"]
        command = ["git", "-C", folder, *identity, *arguments]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()

    return run


@pytest.fixture
def commit(git, tmp_path):
    """Commits everything in the test's folder, which becomes a repository the first time."""

    def run(folder=tmp_path):
        git(folder, "init", "-q", "-b", "main")
        git(folder, "add", "-A")
        git(folder, "commit", "-q", "--allow-empty", "-m", "A change")

    return run


@pytest.fixture
def board(study):
    """Writes a study of one BOM, rated from LIBRARY at quality M unless a line says otherwise."""

    def write(rows, toml="", library=LIBRARY, mission=""):
        bom = "\n".join(["part,quantity,reference,description,quality,rate", *rows, ""])
        head = f'library = "lib/parts.csv"\n[mission]\nquality = "military"\n{mission}\n'
        return study(head + toml, {"board.csv": bom, "lib/parts.csv": library})

    return write


@pytest.fixture
def check(cli):
    return lambda folder, *options: cli("check", folder, "--format", "json", *options)


@pytest.fixture
def accept(cli):
    def run(folder, *options):
        done = cli("accept", folder, *options)
        assert done.exit_code == 0, done.err
        return (folder / "rates.lock.json").read_bytes()

    return run
