import json
import shutil
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from partscount.cli import partscount

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
QUIET = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)


@dataclass
class Run:
    exit_code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def findings(self):
        return [(finding["code"], finding["file"], finding["line"]) for finding in self.json["findings"]]


class _VisibleText(HTMLParser):
    def __init__(self):
        super().__init__()
        self.pieces = []

    def handle_data(self, data):
        if self.lasttag not in ("style", "script"):
            self.pieces.append(data)

    def handle_endtag(self, tag):
        if tag in ("td", "th", "text"):
            self.pieces.append(" ")


@pytest.fixture(scope="session")
def root():
    """The checkout."""
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def cli():
    """Runs the command line in this process. A traceback fails the test."""

    def run(*arguments):
        result = CliRunner().invoke(partscount, [str(argument) for argument in arguments], catch_exceptions=False)
        return Run(result.exit_code, result.stdout, result.stderr)

    return run


@pytest.fixture
def study(tmp_path):
    """Writes study.toml, if given, and other files into the test's study folder, and returns the folder."""

    def write(toml=None, files=None):
        folder = tmp_path / "study"
        folder.mkdir(exist_ok=True)
        for name, content in {**({} if toml is None else {"study.toml": toml}), **(files or {})}.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return folder

    return write


@pytest.fixture(scope="session")
def evaluate(cli):
    """`partscount evaluate --format json`."""
    return lambda folder, *options: cli("evaluate", folder, "--format", "json", *options)


@pytest.fixture
def report_text(cli, tmp_path):
    """The visible text of a study's HTML report, on one line."""

    def read(folder, *options):
        run = cli("report", folder, "-o", tmp_path / "report.html", *options)
        assert run.exit_code == 0, run.err
        parser = _VisibleText()
        parser.feed((tmp_path / "report.html").read_text("utf-8"))
        return " ".join("".join(parser.pieces).split())

    return read


@pytest.fixture(scope="module")
def browser():
    if not (path := shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")):
        pytest.skip("no page is tested in a browser: there is no chromium on PATH")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=QUIET.split())
        yield launched
        launched.close()
