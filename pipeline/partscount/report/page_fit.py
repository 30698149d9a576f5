"""The size of type at which the opening page fits, estimated without laying it out."""

import html
import math
import re
from collections.abc import Sequence

from partscount.report.fonts import text_width_pt

# The height inside the margins. The rest follows styles/4-decision.css, in ems.
_A4_PT, _LETTER_PT = 773.0, 723.0
_WIDTH_PT = 493.0
_SIZES_PT = [9 - step / 4 for step in range(15)]
_LINE_EM, _ROW_EM, _GAP_EM, _HEADING_EM, _FIXED_EM, _INDENT_EM = 1.35, 1.53, 0.3, 2.5, 3.5, 1.8
_HEADER_PT, _TITLE_LINE_PT = 40.0, 17.0


def fitting_size_pt(page: str, stylesheet: str) -> float:
    """A study's `stylesheet` may ask for Letter, which is shorter than A4."""
    room_pt = _LETTER_PT if "@page" in stylesheet else _A4_PT
    texts = [_word_widths_em(one) for one in re.findall(r"<(?:p|li)\b[^>]*>(.*?)</(?:p|li)>", page, re.DOTALL)]
    titles = [_word_widths_em(f"<b>{one}</b>") for one in re.findall(r"<h1>(.*?)</h1>", page, re.DOTALL)]
    header_pt = _HEADER_PT + _TITLE_LINE_PT * sum(_lines(one, (_WIDTH_PT - 120) / 13) - 1 for one in titles)
    fixed_em = _FIXED_EM + page.count("<tr") * _ROW_EM + page.count("<h2") * _HEADING_EM + len(texts) * _GAP_EM

    def height_pt(size_pt: float) -> float:
        # The headline has a line to itself.
        lines = 1 + sum(_lines(words, _WIDTH_PT / size_pt - _INDENT_EM) for words in texts)
        return header_pt + size_pt * (fixed_em + lines * _LINE_EM)

    return next((size for size in _SIZES_PT if height_pt(size) <= room_pt), _SIZES_PT[-1])


def _word_widths_em(markup: str) -> list[float]:
    """Each with its space. Bold type is about a seventh wider."""
    return [
        text_width_pt(f"{word} ", 1.15 if index % 2 else 1.01)
        for index, run in enumerate(re.split("</?b>", markup))
        for word in re.findall(r"[^ \n]+", html.unescape(re.sub("<[^>]*>", "", run)))
    ]


def _lines(widths_em: Sequence[float], line_em: float) -> int:
    """
    >>> _lines([4, 4, 4], 10), _lines([4, 25], 10)
    (2, 4)
    """
    lines, used_em = 0, math.inf
    for width_em in widths_em:
        if used_em + width_em > line_em:
            lines, used_em = lines + math.ceil(width_em / line_em), 0
        used_em += width_em % line_em
    return lines
