"""HTML to PDF, with WeasyPrint."""

import contextlib
import io
import re
from typing import Any

from partscount.findings import InputError, error
from partscount.report.html import Page

_FONT_SCHEME = "report-font:"
# Where only the space before an inline element overflows, WeasyPrint breaks the line far too early. So it moves inside.
_SPACE_BEFORE_INLINE = re.compile(r"(?<=[^\s>])\s+(<(?:i|b|a href=[^>]*)>)")
_NO_PANGO = (
    "Install it: `apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0` on Debian and Ubuntu, "
    "`brew install pango` on macOS, `pacman -S mingw-w64-x86_64-pango` in MSYS2 on Windows. "
    "HTML needs none of this: use -o report.html."
)


def render_pdf(page: Page) -> bytes:
    weasyprint = _import_weasyprint()
    fonts = {f"{_FONT_SCHEME}{index}": font.content for index, font in enumerate(page.fonts)}

    class Fetcher(weasyprint.URLFetcher):  # type: ignore[misc, name-defined]
        """Serves our fonts and data: URLs. No file or host is ever reached, whoever names it."""

        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in fonts:
                return weasyprint.urls.URLFetcherResponse(url, fonts[url])
            return super().fetch(url, headers)

    markup = _SPACE_BEFORE_INLINE.sub(r"\1 ", page.with_fonts(list(fonts)))
    document = weasyprint.HTML(string=markup, url_fetcher=Fetcher(allowed_protocols=["data"]))
    return bytes(document.write_pdf(font_config=weasyprint.text.fonts.FontConfiguration()))


def _import_weasyprint() -> Any:
    try:
        # It prints its own advice on standard output before it fails.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError:
        raise InputError(
            error("no-pango", None, None, "a PDF needs the Pango library, which is missing", _NO_PANGO)
        ) from None
    return weasyprint
