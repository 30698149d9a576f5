"""`[report]`: the documentation sheet and the look of the report."""

import datetime
from typing import Annotated

from pydantic import BeforeValidator

from partscount.study.fields import Table, Texts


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
    logo: str | None = None
    """A PNG, JPEG or SVG file."""
    stylesheet: str | None = None
    """A CSS file, applied after the built-in one."""
    templates: str | None = None
    """A folder of Jinja2 templates that replace the built-in ones of the same name."""
    fonts: Texts = []
    """TrueType or OpenType files, for scripts that the built-in fonts lack."""
