"""The report's fonts. They come with matplotlib, so a report looks the same on every machine."""

import base64
import io
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path

from fontTools.ttLib import TTFont

SERIF, SANS = "Report Serif", "Report Sans"
# A study's own fonts fill in the characters that the built-in ones lack.
OWN_FAMILIES = tuple(f"Report Own{letter}" for letter in "ABCD")
FAMILIES = ", ".join((SANS, SERIF, *OWN_FAMILIES))
_BUILT_IN = (
    (SERIF, "normal", "normal", "STIXGeneral.ttf"),
    (SERIF, "bold", "normal", "STIXGeneralBol.ttf"),
    (SERIF, "normal", "italic", "STIXGeneralItalic.ttf"),
    (SANS, "normal", "normal", "DejaVuSans.ttf"),
    (SANS, "bold", "normal", "DejaVuSans-Bold.ttf"),
)


@dataclass(frozen=True)
class Font:
    family: str
    weight: str
    style: str
    content: bytes

    @cached_property
    def glyph_names(self) -> dict[int, str]:
        """By code point. Raises one of fontTools' many errors if the content is no font."""
        return dict(TTFont(io.BytesIO(self.content), lazy=True, fontNumber=0).getBestCmap())

    def face_rule(self, url: str) -> str:
        descriptors = f"font-family: '{self.family}'; font-weight: {self.weight}; font-style: {self.style}"
        return f"@font-face {{ {descriptors}; src: url({url}); }}"

    def data_url(self, text: str) -> str:
        """The font cut down to the characters of `text`, to embed in HTML."""
        from fontTools import subset

        font = TTFont(io.BytesIO(self.content), recalcTimestamp=False, fontNumber=0)
        options = subset.Options()
        options.drop_tables += ["FFTM", "MATH"]
        subsetter = subset.Subsetter(options)
        subsetter.populate(text=text)
        subsetter.subset(font)
        font.flavor, stream = "woff", io.BytesIO()
        font.save(stream)
        return f"data:font/woff;base64,{base64.b64encode(stream.getvalue()).decode()}"


@cache
def built_in_fonts() -> tuple[Font, ...]:
    return tuple(
        Font(family, weight, style, (_folder() / file).read_bytes()) for family, weight, style, file in _BUILT_IN
    )


def text_width_pt(text: str, size_pt: float) -> float:
    """In the sans face. A character that it lacks counts as a full square, as in Chinese."""
    widths_em = _sans_widths_em()
    return size_pt * sum(widths_em.get(ord(character), 1.0) for character in text)


def missing_characters(text: str, fonts: Iterable[Font]) -> list[str]:
    """The visible characters of `text` that none of the upright, regular fonts has."""
    missing = {
        character
        for character in set(text)
        if not character.isascii() and unicodedata.category(character)[0] not in "CZ"
    }
    for font in fonts:
        if missing and font.weight == font.style == "normal":
            missing = {character for character in missing if ord(character) not in font.glyph_names}
    return sorted(missing)


@cache
def _sans_widths_em() -> dict[int, float]:
    font = TTFont(_folder() / "DejaVuSans.ttf", lazy=True)
    advances, em = font["hmtx"].metrics, font["head"].unitsPerEm
    return {code: advances[name][0] / em for code, name in font.getBestCmap().items()}


def _folder() -> Path:
    package = find_spec("matplotlib")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"
