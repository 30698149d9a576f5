"""The page that opens the report: its rows, the points that templates give it, and the size at which it fits."""

import html
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from partscount.analysis import Spread
from partscount.report.fonts import text_width_pt
from partscount.results.comparison import Candidate
from partscount.results.core import BlockResult, ConfigurationResult
from partscount.results.review import Review

_MOST_CONFIGURATIONS = 6
_MOST_BLOCKS_BESIDE_BOMS, _MOST_BLOCKS = 12, 24
_MOST_DRIVERS, _LEAST_SHARE = 4, 0.01
# A reservation qualifies any target that is met, and an objection only the one on the predicted configurations.
_KINDS = ("verdict", "reservation", "objection", "driver", "caveat", "action")
# The height inside the margins. The rest follows styles/4-decision.css, in ems.
_A4_PT, _LETTER_PT = 773.0, 723.0
_WIDTH_PT = 493.0
_SIZES_PT = [9 - step / 4 for step in range(15)]
_LINE_EM, _ROW_EM, _GAP_EM, _HEADING_EM, _FIXED_EM, _INDENT_EM = 1.35, 1.53, 0.3, 2.5, 3.5, 1.8
_HEADER_PT, _TITLE_LINE_PT = 40.0, 17.0


@dataclass(frozen=True)
class ConfigurationRow:
    """`worst` and `best` are its results at both ends of the range, or as predicted if there is none."""

    candidate: Candidate
    worst: ConfigurationResult
    best: ConfigurationResult

    @property
    def is_open(self) -> bool:
        return len({one.meets_target for one in (self.candidate.result, self.worst, self.best)}) > 1


@dataclass(frozen=True)
class BlockRow:
    result: BlockResult
    range_fit: tuple[float, float] | None


class Decision:
    """`every` has each design, and `configurations` those that there is room for. `focus` is the one to build.

    `blocks` are those with the highest rates, and `other_blocks` the rest. `drivers` are the kinds of part that weigh
    in the rate of all blocks. A study's `stylesheet` may ask for Letter, which is shorter than A4.
    """

    def __init__(self, review: Review, stylesheet: str) -> None:
        results, comparison = review.results, review.comparison
        self.spread: Spread | None = next(filter(None, (one.spread(results) for one in results.study.analyses)), None)
        fair, ends = (self.spread.fair, self.spread.configurations) if self.spread else ({}, {})
        self.every = [
            ConfigurationRow(one, worst, best)
            for one in (comparison.candidates if results.study.asks_for_configurations else ())
            for best, worst in [ends.get(one.result.configuration.name, (one.result, one.result))]
        ]
        focus = (comparison.recommended or comparison.most_reliable) if self.every else None
        ranked = sorted(
            self.every, key=lambda row: (row.candidate is not focus, row.candidate.result.mission_unreliability)
        )
        self.focus = ranked[0] if ranked else None
        shown = {row.candidate for row in ranked[:_MOST_CONFIGURATIONS]}
        self.configurations = [row for row in self.every if row.candidate in shown]
        blocks = sorted(results.blocks.values(), key=lambda one: -one.rate_fit)
        most = _MOST_BLOCKS_BESIDE_BOMS if results.library else _MOST_BLOCKS
        most -= len(blocks) > most
        self.blocks = [
            BlockRow(one, fair[one.block.name].rate_range_fit if one.block.name in fair else None)
            for one in blocks[:most]
        ]
        self.other_blocks = blocks[most:]
        least_fit = _LEAST_SHARE * sum(one.rate_fit for one in blocks)
        self.drivers = [one for one in review.drivers.largest[:_MOST_DRIVERS] if one.rate_fit > least_fit]
        self._room_pt = _LETTER_PT if "@page" in stylesheet else _A4_PT
        self._points: dict[str, list[tuple[float, Markup]]] = {kind: [] for kind in _KINDS}

    def point(self, kind: str, rank: float = 5, *, caller: Callable[[], str]) -> str:
        """For `{% call decision.point(KIND, RANK) %}` around a sentence or two. The lowest rank stands first."""
        if kind not in self._points:
            raise LookupError(f"'{kind}' is no kind of point: write one of {', '.join(_KINDS)}")
        if text := caller().strip():
            self._points[kind].append((rank, Markup(text)))
        return ""

    @property
    def is_outranked(self) -> bool:
        """Whether some verdict stands before that on the prediction, which then recommends nothing."""
        return any(rank < 1 for rank, _ in self._points["verdict"])

    def given(self, *kinds: str) -> Sequence[Markup]:
        """The points of those kinds so far."""
        points = (point for kind in kinds for point in self._points[kind])
        return [text for _, text in sorted(points, key=lambda point: point[0])]

    def start_again(self) -> str:
        """Each pass over the templates gives the points anew."""
        self._points = {kind: [] for kind in _KINDS}
        return ""

    def fitted(self, caller: Callable[[], str]) -> Markup:
        """For `{% call decision.fitted() %}` around the page. A full one gets smaller type, and loses nothing."""
        page = caller()
        texts = [_word_widths_em(one) for one in re.findall(r"<(?:p|li)\b[^>]*>(.*?)</(?:p|li)>", page, re.DOTALL)]
        titles = [_word_widths_em(f"<b>{one}</b>") for one in re.findall(r"<h1>(.*?)</h1>", page, re.DOTALL)]
        header_pt = _HEADER_PT + _TITLE_LINE_PT * sum(_lines(one, (_WIDTH_PT - 120) / 13) - 1 for one in titles)
        fixed_em = _FIXED_EM + page.count("<tr") * _ROW_EM + page.count("<h2") * _HEADING_EM + len(texts) * _GAP_EM

        def height_pt(size_pt: float) -> float:
            # The headline has a line to itself.
            lines = 1 + sum(_lines(words, _WIDTH_PT / size_pt - _INDENT_EM) for words in texts)
            return header_pt + size_pt * (fixed_em + lines * _LINE_EM)

        size_pt = next((size for size in _SIZES_PT if height_pt(size) <= self._room_pt), _SIZES_PT[-1])
        return Markup('<section class="decision" id="decision" style="font-size: {}pt">{}</section>').format(
            size_pt, Markup(page)
        )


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
