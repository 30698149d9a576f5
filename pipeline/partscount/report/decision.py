"""The page that opens the report: its rows, and the points that templates give it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from partscount.analysis import Spread
from partscount.check.compare.limits import broken_limits, limit_caveats
from partscount.report.page_fit import fitting_size_pt
from partscount.results.comparison import Candidate
from partscount.results.core import BlockResult, ConfigurationResult
from partscount.results.phase_losses import PhaseLoss
from partscount.results.review import Review

_MOST_CONFIGURATIONS = 6
_MOST_BLOCKS_BESIDE_BOMS, _MOST_BLOCKS = 12, 24
_MOST_DRIVERS, _LEAST_SHARE = 4, 0.01
# A reservation qualifies any target that is met, and an objection only the one on the predicted configurations.
# A proviso is a few words on what the prediction's figures leave out, such as "without repair".
_KINDS = ("verdict", "reservation", "objection", "proviso", "table", "driver", "caveat", "action")
# An analysis speaks of its own limits.
_OWN_LIMITS = ("over-max-rate", "target-missed")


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

    @property
    def has_more_than_a_rate(self) -> bool:
        """Whether its MTBF says little of its chance of failing."""
        block = self.result.block
        return bool(block.wear_out or self.result.law.one_shot or block.duty != 1)


def _worst_phase(review: Review, result: ConfigurationResult) -> PhaseLoss | None:
    """None where more is lost after the last phase that ends within the mission."""
    losses = review.phase_losses[result.configuration.name]
    ended = [one for one in losses if one.until_hours <= review.results.study.mission.time_hours]
    worst = max(ended, key=lambda one: one.loss, default=None)
    return worst if worst and worst.loss > max(0, result.mission_unreliability - ended[-1].unreliability) else None


class Decision:
    """`every` has each design, and `configurations` those that there is room for. `focus` is the one to build.

    `blocks` are the likeliest to fail, by their rates, and `other_blocks` the rest. `unused` are in no configuration,
    and `never_failing` are those of the focus that cannot fail. `drivers` are the kinds of part that weigh in the rate
    of all blocks. `breaches` are the broken limits of `[check]`. `worst_phase` loses the focus most often.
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
        focus = comparison.focus if self.every else None
        ranked = sorted(
            self.every, key=lambda row: (row.candidate is not focus, row.candidate.result.mission_unreliability)
        )
        self.focus = ranked[0] if ranked else None
        shown = {row.candidate for row in ranked[:_MOST_CONFIGURATIONS]}
        self.configurations = [row for row in self.every if row.candidate in shown]
        blocks = sorted(results.blocks.values(), key=lambda one: -one.rate_fit)
        most = _MOST_BLOCKS_BESIDE_BOMS if results.library else _MOST_BLOCKS
        most -= len(blocks) > most
        likeliest = sorted(blocks, key=lambda one: -one.mission_unreliability)
        listed = {one.block.name for one in likeliest[:most]}
        self.blocks = [
            BlockRow(one, fair[one.block.name].rate_range_fit if one.block.name in fair else None)
            for one in blocks
            if one.block.name in listed
        ]
        self.other_blocks = likeliest[most:]
        used = {name for one in results.configurations.values() for name in one.model.laws}
        self.unused = [one.block for one in blocks if focus and one.block.name not in used]
        in_focus = focus.result.model.laws if focus else {}
        self.never_failing = [one for one in blocks if one.block.name in in_focus and not one.mission_unreliability]
        self.breaches = [one for one in broken_limits(results) if one.code in _OWN_LIMITS]
        self.limit_caveats = list(limit_caveats(results))
        least_fit = _LEAST_SHARE * sum(one.rate_fit for one in blocks)
        self.drivers = [one for one in review.drivers.largest[:_MOST_DRIVERS] if one.rate_fit > least_fit]
        self.worst_phase = _worst_phase(review, focus.result) if focus and results.study.phases[1:] else None
        self._is_met = bool(focus and comparison.recommended)
        self._stylesheet = stylesheet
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

    @property
    def reservations(self) -> Sequence[Markup]:
        """Those on the verdict of the prediction, if it is that the target is met."""
        return self.given("reservation", "objection") if self._is_met else []

    @property
    def proviso(self) -> Markup:
        """With a space before it, if there is one."""
        return Markup().join(Markup(" {}").format(words) for words in self.given("proviso"))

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
        return Markup('<section class="decision" id="decision" style="font-size: {}pt">{}</section>').format(
            fitting_size_pt(page, self._stylesheet), Markup(page)
        )
