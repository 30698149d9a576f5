"""Pieces of SVG for the report's own drawings. Lengths are points."""

from markupsafe import Markup, escape

from partscount.report.fonts import FAMILIES, text_width_pt

PAGE_WIDTH_PT = 470.0
TEXT_SIZE_PT = 7.0
LINE_HEIGHT_PT = 8.6


def drawing(body: str, width_pt: float, height_pt: float) -> Markup:
    """`body` is trusted markup, with users' text only as `text` gives it."""
    width, height = f"{width_pt + 2:.1f}", f"{height_pt + 2:.1f}"
    size = f'width="{width}pt" height="{height}pt" viewBox="-1 -1 {width} {height}"'
    return Markup(f'<svg xmlns="http://www.w3.org/2000/svg" class="drawing" role="img" {size}>{body}</svg>')


def text(words: str, x_pt: float, y_pt: float, anchor: str = "middle", colour: str = "#111") -> str:
    """`y_pt` is the middle of the line."""
    place = f'x="{x_pt:.1f}" y="{y_pt + 0.36 * TEXT_SIZE_PT:.1f}" text-anchor="{anchor}"'
    return f'<text {place} font-family="{FAMILIES}" font-size="{TEXT_SIZE_PT}" fill="{colour}">{escape(words)}</text>'


def wire(path: str, dashed: bool = False) -> str:
    dashes = ' stroke-dasharray="2.5 2"' if dashed else ""
    return f'<path d="{path}" fill="none" stroke="#222" stroke-width="0.7"{dashes}/>'


def wrapped(words: str, width_pt: float, most_lines: int = 4) -> list[str]:
    """Breaks at spaces and underscores, or anywhere if it must. Past `most_lines`, the middle is left out.

    >>> wrapped("main_power_conditioning unit", 65)
    ['main_power_', 'conditioning unit']
    """
    lines, rest = [], " ".join(words.split())
    while rest:
        fits = 1
        while fits < len(rest) and text_width_pt(rest[: fits + 1], TEXT_SIZE_PT) <= width_pt:
            fits += 1
        if fits < len(rest):
            fits = max(rest.rfind(" ", 0, fits + 1), rest.rfind("_", 0, fits) + 1, 0) or fits
        lines.append(rest[:fits].strip())
        rest = rest[fits:].strip()
    return lines if len(lines) <= most_lines else [*lines[: most_lines - 2], "…", lines[-1]]
