"""What a study brings to its report: a logo, a stylesheet, templates and fonts."""

import base64
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from partscount.files import read_bytes
from partscount.findings import Finding, InputError, error, quoted, warning
from partscount.report.fonts import OWN_FAMILIES, Font
from partscount.results.core import CoreResults
from partscount.study.load import Study

_MOST_BYTES = 50_000_000
_MOST_TEMPLATES = 200
_COUNT_WORDS = re.compile(r"\{#.*?#\}|(parts count|come from a count of)", re.IGNORECASE | re.DOTALL)
_ASKS_THE_METHOD = re.compile(r"rated_by|is_modelled|\.methods?\b")


@dataclass(frozen=True)
class Branding:
    logo_url: str | None
    stylesheet: str
    templates: Mapping[str, str]
    fonts: tuple[Font, ...]


def read_branding(study: Study) -> Branding:
    reader, keys = _Reader(study), study.keys.report
    if len(keys.fonts) > len(OWN_FAMILIES):
        reader.refuse(
            "fonts", f"a report takes at most {len(OWN_FAMILIES)} fonts of its own", "Keep the ones it needs."
        )
    fonts = [reader.font(family, file) for family, file in zip(OWN_FAMILIES, keys.fonts, strict=False)]
    branding = Branding(
        reader.logo(keys.logo) if keys.logo else None,
        reader.text(keys.stylesheet) if keys.stylesheet else "",
        reader.templates(keys.templates) if keys.templates else {},
        tuple(font for font in fonts if font),
    )
    if reader.findings:
        raise InputError(*reader.findings)
    return branding


def outdated_wording(branding: Branding, results: CoreResults) -> list[Finding]:
    """The first release knew only parts count, so a copy of its templates says that of any method."""
    if not any(result.bom and result.bom.is_modelled for result in results.blocks.values()):
        return []
    message = "this template speaks of a parts count, but a block is rated by another method"
    hint = "Compare it with the built-in template of that name, which asks for the method."
    folder = (results.study.keys.report.templates or "").rstrip("/")
    return [
        warning("outdated-template", f"{folder}/{name}", source.count("\n", 0, found.start()) + 1, message, hint)
        for name, source in branding.templates.items()
        if not _ASKS_THE_METHOD.search(source)
        for found in [one for one in _COUNT_WORDS.finditer(source) if one[1]][:1]
    ]


class _Reader:
    def __init__(self, study: Study) -> None:
        self._study = study
        self.findings: list[Finding] = []

    def refuse(self, key: str, message: str, hint: str) -> None:
        source = self._study.source
        self.findings.append(error("bad-value", source.file, source.line(("report", key)), message, hint))

    def logo(self, file: str) -> str | None:
        if (content := self._bytes(file)) is None:
            return None
        kinds = {
            "png": content.startswith(b"\x89PNG"),
            "jpeg": content.startswith(b"\xff\xd8"),
            "svg+xml": b"<svg" in content,
        }
        if kind := next((kind for kind, matches in kinds.items() if matches), None):
            return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"
        self.refuse("logo", f"{quoted(file)} is not a PNG, JPEG or SVG image", "Save it as one of those.")
        return None

    def font(self, family: str, file: str) -> Font | None:
        if (content := self._bytes(file)) is None:
            return None
        font = Font(family, "normal", "normal", content)
        try:
            return font if font.glyph_names else None
        except Exception:  # fontTools raises many kinds on a file that is no font
            self.refuse("fonts", f"{quoted(file)} is not a TrueType or OpenType font", "Name a .ttf or .otf file.")
            return None

    def text(self, file: str) -> str:
        try:
            return (self._bytes(file) or b"").decode("utf-8-sig")
        except UnicodeDecodeError:
            self.findings.append(error("bad-encoding", file, None, "this is not UTF-8", "Save it as UTF-8."))
            return ""

    def templates(self, folder: str) -> dict[str, str]:
        root = self._study.folder / folder
        found = sorted(path for pattern in ("*.html", "*/*.html") for path in root.glob(pattern))
        names = [path.relative_to(root).as_posix() for path in found]
        if not 0 < len(names) <= _MOST_TEMPLATES:
            self.refuse("templates", f"{quoted(folder)} is not a folder of .html templates", "Check the path.")
            return {}
        if linked := [name for name in names if not Path(os.path.realpath(root / name)).is_relative_to(root.resolve())]:
            self.refuse("templates", f"{quoted(linked[0])} is a link out of {quoted(folder)}", "Copy the file in.")
            return {}
        return {name: self.text(f"{folder}/{name}") for name in names}

    def _bytes(self, file: str) -> bytes | None:
        try:
            return read_bytes(self._study.folder, file, _MOST_BYTES)
        except InputError as fault:
            self.findings.extend(fault.findings)
            return None
