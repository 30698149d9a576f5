"""The page that opens the report: its rows, the points that templates give it, and the size at which it fits."""

import html
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from partscount.analysis import Spread
from partscount.report.fonts import text_width_pt
from partscount.report.svg import PAGE_WIDTH_PT
from partscount.results.comparison import Candidate
from partscount.results.core import BlockResult, ConfigurationResult
from partscount.results.review import Review

_MOST_CONFIGURATIONS = 6
_MOST_BLOCKS_BESIDE_BOMS, _MOST_BLOCKS = 12, 24
_KINDS = ("verdict", "driver", "caveat", "action")
# The room is that of a Letter page, which is shorter than A4. The rest follows styles/4-decision.css, in ems.
_ROOM_PT = 700.0
_SIZES_PT = [9 - step / 4 for step in range(15)]
_LINE_EM, _ROW_EM, _GAP_EM, _HEADING_EM, _FIXED_EM, _HEADER_PT = 1.35, 1.55, 0.3, 2.7, 6.5, 62.0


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

    `blocks` are those with the highest rates, and `other_blocks` the rest.
    """

    def __init__(self, review: Review) -> None:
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
        self._points: dict[str, list[tuple[float, Markup]]] = {kind: [] for kind in _KINDS}

    def point(self, kind: str, rank: float = 5, *, caller: Callable[[], str]) -> str:
        """For `{% call decision.point(KIND, RANK) %}` around a sentence or two. The lowest rank stands first."""
        if kind not in self._points:
            raise LookupError(f"'{kind}' is no kind of point: write one of {', '.join(_KINDS)}")
        if text := caller().strip():
            self._points[kind].append((rank, Markup(text)))
        return ""

    def take(self, kind: str) -> Sequence[Markup]:
        """The points of that kind that were given since it was last taken."""
        points, self._points[kind] = self._points[kind], []
        return [text for _, text in sorted(points, key=lambda point: point[0])]

    def fitted(self, caller: Callable[[], str]) -> Markup:
        """For `{% call decision.fitted() %}` around the page. A full one gets smaller type, and loses nothing."""
        page = caller()
        texts = re.findall(r"<(?:p|li)\b[^>]*>(.*?)</(?:p|li)>", page, re.DOTALL)
        widths_em = [text_width_pt(" ".join(html.unescape(re.sub("<[^>]*>", "", one)).split()), 1) for one in texts]
        fixed_em = _FIXED_EM + page.count("<tr") * _ROW_EM + page.count("<h2") * _HEADING_EM + len(texts) * _GAP_EM

        def height_pt(size_pt: float) -> float:
            # Bold type, bullets and ragged ends take about an eighth more room.
            lines = sum(math.ceil(1.12 * width * size_pt / PAGE_WIDTH_PT) for width in widths_em)
            return _HEADER_PT + size_pt * (fixed_em + lines * _LINE_EM)

        size_pt = next((size for size in _SIZES_PT if height_pt(size) <= _ROOM_PT), _SIZES_PT[-1])
        return Markup('<section class="decision" id="decision" style="font-size: {}pt">{}</section>').format(
            size_pt, Markup(page)
        )
