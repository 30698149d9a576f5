"""The report as a document: its safety, its branding and its failures."""

import builtins
import http.server
import re
import threading
import xml.etree.ElementTree as ET

import pytest
from pypdf import PdfReader

from partscount.model.structure import BlockCopy, Configuration
from partscount.report.diagram.layout import block_diagram
from partscount.report.svg import PAGE_WIDTH_PT
from partscount.study.structure_text import parse_structure

RADIO = '[blocks]\nradio = { rate = "500 FIT" }\n'
MARKUP = "<script>x</script> {{ 7*7 }} $a_b$ & co"


def test_users_text_stays_text(study, report_text, tmp_path):
    toml = f"""
        title = "{MARKUP}"
        report = {{ authors = ["{MARKUP}"], abstract = "{MARKUP}", references = ["{MARKUP}"] }}
        blocks.board.title = "{MARKUP}"
        configurations.c = {{ structure = "board | board", title = "{MARKUP}" }}
    """
    text = report_text(study(toml, {"board.csv": f"part,quantity,rate,description,source\n,1,5 FIT,{MARKUP},{MARKUP}"}))
    assert text.count(MARKUP) >= 12
    html = (tmp_path / "report.html").read_text("utf-8")
    assert html.count("<script") == 1 and "<script>x" not in html
    assert not re.search(r"""(src=["']|url\(["']?|href=["'])(?!data:|#)""", html)


def test_rendering_reaches_no_host_or_file_and_is_reproducible(study, cli, tmp_path, monkeypatch):
    requests = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_error(404)

    server = http.server.HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}"
    (tmp_path / "outside.css").write_text('h1::after { content: "OUTSIDE" }')
    files = {
        "own.css": f'@import url("{url}/a.css"); @import url("{(tmp_path / "outside.css").as_uri()}");\n'
        f'h1 {{ background: url("{url}/b.png") }} .kind::after {{ content: " OWN STYLE" }}',
        "logo.svg": f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="{url}/c.png"/></svg>',
    }
    folder = study('report = { stylesheet = "own.css", logo = "logo.svg" }\n' + RADIO, files)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    try:
        assert [cli("report", folder, "-o", tmp_path / name).exit_code for name in ("a.pdf", "b.pdf")] == [0, 0]
    finally:
        server.shutdown()
        server.server_close()
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)
    assert (requests, "OUTSIDE" in text, "OWN STYLE" in text, "1970-01-02" in text) == ([], False, True, True)
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()


def test_an_own_template_can_extend_the_built_in_one(study, report_text):
    own = '{% include "built-in/chapters/final.html" %}<p>Ours: {{ results.blocks.radio.rate_fit | significant }}</p>'
    text = report_text(study('report.templates = "look"\n' + RADIO, {"look/chapters/final.html": own}))
    assert re.search("The study states no target.*Ours: 500", text)


@pytest.mark.parametrize("expression", ["study.folder.iterdir()", "study.__class__.__mro__", "no_such_name", "1 +"])
def test_an_own_template_is_sandboxed_and_its_faults_have_a_line(study, cli, tmp_path, expression):
    folder = study('report.templates = "look"\n' + RADIO, {"look/chapters/final.html": f"\n{{{{ {expression} }}}}"})
    run = cli("report", folder, "-o", tmp_path / "report.html")
    assert run.exit_code == 2
    assert "final.html:2: bad-template" in run.err


def test_characters_outside_the_fonts_are_a_warning_and_strict_keeps_the_old_report(study, cli, tmp_path):
    path = tmp_path / "report.html"
    path.write_text("old")
    run = cli("report", study('title = "Ωж 電源"\n' + RADIO), "-o", path, "--strict")
    assert "missing-glyphs: the report's fonts lack 2 of its characters" in run.err
    assert (run.exit_code, path.read_text()) == (2, "old")


def test_without_pango_the_message_says_what_to_do(study, cli, tmp_path, monkeypatch):
    real_import = builtins.__import__

    def without_pango(name, *arguments, **options):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *arguments, **options)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    run = cli("report", study(RADIO), "-o", tmp_path / "report.pdf")
    assert run.exit_code == 2
    assert "apt install libpango" in run.err
    assert "-o report.html" in run.err
    assert cli("report", study(RADIO), "-o", tmp_path / "report.html").exit_code == 0


def test_a_tiny_risk_is_never_printed_as_none(study, report_text):
    text = report_text(
        study('mission.times = ["1 h"]\nblocks.x.rate = "10 FIT"\nconfigurations.c.structure = "x | x | x"')
    )
    assert "1 − 1.00×10−24" in text
    assert "1.00000" not in text


def test_shared_logic_shows_its_paths_conditions_and_method(report_text, root):
    text = report_text(root / "examples/tp30-mechanisms")
    assert "1 a, d, c, g 2 a, d, b, f" in text
    assert "k sensor series(a, f, b, h, c, j)" in text
    assert "Markov chain 16" in text


NAMES = [f"a_block_with_quite_a_long_name_{index}" for index in range(120)]
CROWDED = {
    "long": f"series({', '.join(NAMES)})",
    "wide": f"standby({', '.join(NAMES)}, k=3)",
    "both": f"parallel({', '.join([' & '.join(NAMES[:30])] * 4)}, k=2)",
    "deep": "".join(f"{'standby' if depth % 2 else 'series'}({NAMES[depth]}, " for depth in range(45)) + "x" + ")" * 45,
    "copies": "series(standby(x & x, n=100, k=90, failed=2, switch_success=0.99), n=50)",
}


@pytest.mark.parametrize("kind", CROWDED)
def test_every_panel_of_a_diagram_fits_a_page_and_no_block_is_left_out(kind):
    structure = parse_structure(CROWDED[kind], BlockCopy)
    diagram = block_diagram(Configuration("c", structure), {name: name for name in [*NAMES, "x"]})
    drawings = [ET.fromstring(panel.svg) for panel in diagram.panels]
    assert max(float(drawing.get("width")[:-2]) for drawing in drawings) <= PAGE_WIDTH_PT
    assert max(float(drawing.get("height")[:-2]) for drawing in drawings) <= 560
    drawn = "".join(text for drawing in drawings for text in drawing.itertext())
    assert all(name in drawn for name in NAMES if name + "," in CROWDED[kind])
