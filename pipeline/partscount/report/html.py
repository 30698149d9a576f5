"""Fills in the templates."""

import datetime
import html
import os
import re
import traceback
from dataclasses import dataclass

from jinja2 import TemplateSyntaxError
from markupsafe import Markup

from partscount import __version__
from partscount.files import data_folder
from partscount.findings import Finding, InputError, error, in_order, warning
from partscount.model.basis import ENVIRONMENTS, HANDBOOKS
from partscount.report.branding import Branding, outdated_wording
from partscount.report.chapters.prediction import prediction_view
from partscount.report.decision import Decision
from partscount.report.equations import typeset
from partscount.report.fonts import Font, built_in_fonts, missing_characters
from partscount.report.interaction import with_script
from partscount.report.outline import Outline
from partscount.report.sandbox import environment
from partscount.report.tables import finish_tables
from partscount.report.template_cache import template_cache
from partscount.report.template_names import analysis_names
from partscount.report.template_paths import Templates
from partscount.results.review import Review

# They are no text in HTML or XML, and a stray direction override would reverse the figures after it.
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u202a-\u202e\ud800-\udfff\ufffe\uffff]")
# A left-to-right mark goes after Arabic or Hebrew, or the figures that follow would be laid out right to left.
_RIGHT_TO_LEFT = re.compile(r"[\u0590-\u08ff](?:[\u0590-\u08ff ]*[\u0590-\u08ff])?")
_PHASE_SECTIONS = ("prediction/phases.html", "prediction/phase_losses.html")


@dataclass(frozen=True)
class Page:
    """The report's HTML, less its @font-face rules, which differ between a PDF and a file of its own."""

    markup: str
    fonts: tuple[Font, ...]
    findings: tuple[Finding, ...]

    def with_fonts(self, urls: list[str]) -> str:
        rules = "\n".join(font.face_rule(url) for font, url in zip(self.fonts, urls, strict=True))
        return self.markup.replace("</head>", f"<style>\n{rules}\n</style>\n</head>", 1)

    def self_contained(self) -> str:
        characters = "".join(set(html.unescape(self.markup))) + "0123456789•#▲▼Contents"
        return with_script(self.with_fonts([font.data_url(characters + characters.upper()) for font in self.fonts]))


def render_page(review: Review, branding: Branding, base: str | None) -> Page:
    results, study = review.results, review.results.study
    templates = Templates(branding.templates, study.analyses, study.keys.report.leave_out)
    names, attributes = analysis_names(review)
    sandbox, shown = environment(templates, attributes, study.mission), names["analyses"]
    sandbox.bytecode_cache = None if branding.templates else template_cache()
    folder = data_folder("templates")
    sheets = [*sorted(folder.glob("styles/*.css")), *(folder / one.name / "style.css" for one in study.analyses)]
    styles = [path.read_text("utf-8") for path in sheets if path.is_file()]
    outline = Outline()

    def of_analyses(file: str, extends_prediction: bool = False) -> list[str]:
        return templates.of_analyses(file, [one for one in shown if one.extends_prediction == extends_prediction])

    sandbox.globals.update(
        names,
        of_analyses=of_analyses,
        predicts=bool(results.blocks) or any(analysis.predicts for analysis in shown),
        mission=study.mission,
        cover=study.keys.report,
        comparison=review.comparison,
        prediction=prediction_view(review),
        decision=Decision(review, branding.stylesheet),
        own_templates=set(branding.templates),
        changes=_changes(review, base),
        handbook=HANDBOOKS[study.mission.basis.handbook],
        environment=ENVIRONMENTS[study.mission.basis.environment],
        date=study.keys.report.date or _today(),
        version=__version__,
        logo_url=branding.logo_url,
        # "<" is escaped in CSS's own way, so a stylesheet cannot close its element.
        stylesheet=Markup("\n".join([*styles, branding.stylesheet.replace("<", "\\3c ")])),
        typeset=typeset,
        outline=outline,
        ref=outline.ref,
        see=outline.see,
    )

    def one_pass(*, defers: bool = False, remembers: bool = False) -> str:
        outline.start_again(defers=defers, remembers=remembers)
        return sandbox.get_template("report.html").render(findings=findings)

    def add_unreached() -> None:
        """What is newer than the first release, whose templates name each chapter that they include."""
        newer = [one for one in shown if not one.former_templates]
        sections, chapters = (
            templates.of_analyses("chapter.html", [one for one in newer if one.extends_prediction == extends])
            for extends in (True, False)
        )
        if templates.add_unreached([*(_PHASE_SECTIONS if study.phases else ()), *sections], chapters):
            assert sandbox.cache is not None
            sandbox.cache.clear()
            one_pass()

    def render() -> str:
        if not branding.templates:
            markup = outline.fill(one_pass(defers=True))
        else:
            try:
                one_pass()
                add_unreached()
                markup = one_pass(remembers=True)
            except Exception as fault:
                raise InputError(_template_fault(fault, study.keys.report.templates or "", branding)) from None
        return _RIGHT_TO_LEFT.sub("\\g<0>\u200e", _CONTROL.sub(" ", finish_tables(markup)))

    fonts = (*built_in_fonts(), *branding.fonts)
    findings = in_order([*review.findings, *outdated_wording(branding, results)])
    markup = render()
    if about_fonts := _font_findings(markup, fonts, study.source.file):
        findings = in_order([*findings, *about_fonts])
        markup = render()
    return Page(markup, fonts, findings)


def _changes(review: Review, base: str | None) -> object:
    if base is None:
        return None
    from partscount.report.chapters.changes import changes_view

    return changes_view(review, base)


def _today() -> str:
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch:
        return datetime.date.today().isoformat()
    try:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date().isoformat()
    except (ValueError, OverflowError, OSError):
        raise InputError(error("bad-value", None, None, "SOURCE_DATE_EPOCH is not a count of seconds")) from None


def _font_findings(markup: str, fonts: tuple[Font, ...], study_file: str | None) -> list[Finding]:
    if not (missing := missing_characters(markup, fonts)):
        return []
    listed = ", ".join(f"U+{ord(character):04X}" for character in missing[:5]) + (", ..." if missing[5:] else "")
    message = (
        f"the report's fonts lack {len(missing)} of its characters ({listed}), so their look depends on the machine"
    )
    return [warning("missing-glyphs", study_file, None, message, "Name a font that has them in [report] fonts.")]


def _template_fault(fault: Exception, folder: str, branding: Branding) -> Finding:
    """At the line of the study's own template that was running, if one was."""
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(fault.__traceback__)]
    places += [(fault.name or "", fault.lineno)] if isinstance(fault, TemplateSyntaxError) else []
    name, line = next((place for place in reversed(places) if place[0] in branding.templates), ("", None))
    hint = "Compare it with the built-in template of that name."
    return error("bad-template", f"{folder}/{name}".rstrip("/"), line, f"the template fails: {fault}", hint)
