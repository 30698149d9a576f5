"""Typesets the templates' equations. The glyphs become outlines, so no font is needed to show them."""

from functools import cache

from markupsafe import Markup, escape


@cache
def typeset(latex: str) -> Markup:
    import ziamath

    ziamath.config.svg2 = False
    ziamath.config.precision = 2
    drawing: str = ziamath.Latex(latex, size=14.5).svg()
    return Markup(drawing.replace("<svg ", f'<svg role="img" aria-label="{escape(latex)}" ', 1))
