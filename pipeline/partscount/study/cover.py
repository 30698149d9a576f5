"""`[report]`: the documentation sheet and the look of the report."""

import datetime
from collections.abc import Sequence
from typing import Annotated

from pydantic import BeforeValidator

from partscount.analysis import Analysis
from partscount.findings import quoted, suggestion
from partscount.study.fields import Table, Texts
from partscount.study.source import Source

_CORE_CHAPTERS = ("contents", "definitions", "prediction", "rates", "final")
_CORE_APPENDICES = ("appendices", "assumed", "workings", "sources", "inputs")


def _as_text(value: object) -> object:
    return str(value) if isinstance(value, datetime.date | int) and not isinstance(value, bool) else value


Text = Annotated[str, BeforeValidator(_as_text, json_schema_input_type=str | int)]


class ReportTable(Table):
    number: Text | None = None
    """The document's number."""
    version: Text | None = None
    """The document's version."""
    date: Text | None = None
    """Default: the day of SOURCE_DATE_EPOCH if it is set, else today."""
    authors: Texts = []
    """Who wrote the report."""
    organisation: str | None = None
    """Who issues it."""
    programme: str | None = None
    """The project or programme."""
    distribution: str | None = None
    """Who may read it."""
    keywords: Texts = []
    """For the documentation sheet and the PDF's properties."""
    abstract: str | None = None
    """Opens the generated abstract."""
    introduction: str | None = None
    """Opens the introduction. A blank line starts a paragraph."""
    notes: str | None = None
    """Remarks on the documentation sheet."""
    reviewed_by: str | None = None
    """The name in the reviewer's box."""
    approved_by: str | None = None
    """The name in the approver's box."""
    references: Texts = []
    """Further entries for the bibliography."""
    leave_out: Texts = []
    """Chapters and appendices not to print. The first page keeps their verdicts, and says that they are left out."""
    logo: str | None = None
    """A PNG, JPEG or SVG file."""
    stylesheet: str | None = None
    """A CSS file, applied after the built-in one."""
    templates: str | None = None
    """A folder of Jinja2 templates that replace the built-in ones of the same name."""
    fonts: Texts = []
    """TrueType or OpenType files, for scripts that the built-in fonts lack."""


def chapter_names(analyses: Sequence[Analysis]) -> list[str]:
    """What `leave_out` takes."""
    return [*_CORE_CHAPTERS, *(analysis.name for analysis in analyses), *_CORE_APPENDICES]


def check_left_out(keys: ReportTable, analyses: Sequence[Analysis], source: Source) -> None:
    known = chapter_names(analyses)
    for name in (name for name in keys.leave_out if name not in known):
        hint = f"{suggestion(name, known) or ''} The choices are: {', '.join(known)}.".strip()
        message = f"{quoted(name)} is not a chapter that the report can leave out"
        source.error(("report", "leave_out"), "unknown-name", message, hint, word=name)
