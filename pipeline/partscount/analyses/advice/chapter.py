"""What the templates of design advice need beyond the review: which rows to show, and the plots."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from partscount.analyses.advice.allowance import TOO_LONG
from partscount.analyses.advice.evaluate import Advice, ConfigurationAdvice
from partscount.analyses.advice.maths.cut_sets import CutSet
from partscount.analyses.advice.maths.event_importance import EventImportance
from partscount.analyses.advice.maths.importance import Importance
from partscount.analyses.advice.plots import band_plot, front_plot
from partscount.analyses.advice.trade import MEASURE_TITLES, MEASURE_UNITS, Design, TradeResult, amount_of
from partscount.analyses.advice.uncertainty import error_factors
from partscount.analyses.advice.words import ANALYSIS_TITLES, alike_events, margin_text, total, what_fails, where
from partscount.figures import decimals_to_tell_apart
from partscount.report.places import Places
from partscount.results.comparison import Candidate
from partscount.results.review import Review

_MOST_CONFIGURATIONS, _MOST_IN_THE_CHAPTER = 12, 3
_MOST_DESIGNS = 12
_LONGEST_STRUCTURE_IN_A_TABLE = 400
# For the configuration in focus, and for each other one.
_MOST_SINGLES, _MOST_PAIRS, _MOST_BLOCKS = (20, 5), (5, 3), (10, 3)


@dataclass(frozen=True)
class CutSetRow:
    what: str
    where: str
    count: int
    chance: float


@dataclass(frozen=True)
class CutSetList:
    """`total` and `further` count physical cut sets."""

    rows: Sequence[CutSetRow]
    total: int
    further: int


@dataclass(frozen=True)
class AdviceEntry:
    """One configuration, with the rows that the report has room for."""

    label: str
    advice: ConfigurationAdvice
    singles: CutSetList
    pairs: CutSetList | None
    blocks: Sequence[Importance]
    margin: str | None
    events: Sequence[tuple[str, EventImportance]]

    @property
    def margin_is_plain(self) -> bool:
        """A number that no rounding takes across 1."""
        factor = self.advice.margin_factor
        return factor is not None and (0 < factor < 0.99 or 1.01 < factor < 1000)

    @property
    def cut_set_rows(self) -> int:
        return 1 + sum(len(found.rows) + bool(found.further) for found in (self.singles, self.pairs) if found)


@dataclass(frozen=True)
class OmissionNote:
    analysis: str
    title: str
    reason: str
    labels: Sequence[str]
    is_too_long: bool


@dataclass(frozen=True)
class TradeView:
    """`own` pairs the plotted configurations with their amounts. `rival` is the lightest that meets the target."""

    result: TradeResult
    rows: Sequence[Design]
    shows_structures: bool
    decimals: int
    title: str
    unit: str
    own: Sequence[tuple[Candidate, float]]
    not_plotted: Sequence[Candidate]
    rival: tuple[Candidate, float] | None
    plot: Markup


@dataclass(frozen=True)
class AdviceView:
    """`focus` is the recommended configuration, or else the most reliable. It is among the `entries`."""

    focus: AdviceEntry
    entries: Sequence[AdviceEntry]
    further_configurations: int
    omissions: Sequence[OmissionNote]
    ageing: Sequence[str]
    uncertain: Sequence[tuple[str, float]]
    band_plot: Markup | None
    trade: TradeView | None

    @property
    def in_appendix(self) -> list[AdviceEntry]:
        """Of many configurations, the chapter keeps only the one in focus."""
        return [one for one in self.entries if one is not self.focus] if self.entries[_MOST_IN_THE_CHAPTER:] else []

    @property
    def in_chapter(self) -> Sequence[AdviceEntry]:
        return [self.focus] if self.in_appendix else self.entries


def advice_view(review: Review) -> AdviceView | None:
    """None if the study has no configurations."""
    advice, comparison, study = review.reviews.of(Advice), review.comparison, review.results.study
    if not advice.configurations:
        return None
    focus = comparison.focus
    chosen = list(dict.fromkeys([focus, *comparison.candidates, *comparison.left_out]))[:_MOST_CONFIGURATIONS]
    places = Places(study.configurations)
    entries = {
        name: _entry(review, name, one is focus, places) for name, one in comparison.every.items() if one in chosen
    }
    in_focus = entries[focus.result.configuration.name]
    left_out: dict[tuple[str, str, str], list[str]] = {}
    for omission in advice.omissions:
        if omission.configuration in entries:
            kind = omission.analysis, ANALYSIS_TITLES[omission.analysis], omission.reason
            left_out.setdefault(kind, []).append(entries[omission.configuration].label)
    bands = in_focus.advice.bands
    return AdviceView(
        in_focus,
        list(entries.values()),
        len(advice.configurations) - len(entries),
        [OmissionNote(*kind, labels, kind[2] == TOO_LONG) for kind, labels in left_out.items()],
        [block.label for block in study.blocks.values() if block.wear_out],
        [(study.blocks[name].label, factor) for name, factor in error_factors(review.results).items()],
        band_plot(bands, advice.band_times_hours, replace(study.mission, target=comparison.target)) if bands else None,
        _trade_view(review, advice.trade) if advice.trade else None,
    )


def _entry(review: Review, name: str, in_focus: bool, places: Places) -> AdviceEntry:
    advice, blocks, size = (
        review.reviews.of(Advice).configurations[name],
        review.results.study.blocks,
        0 if in_focus else 1,
    )

    def row(one: CutSet) -> CutSetRow:
        what = what_fails(one, lambda block: blocks[block].label)
        return CutSetRow(
            what, where(replace(one, places=tuple(map(places.in_words, one.places)))), one.count, one.chance
        )

    def listed(cut_sets: Sequence[CutSet], most: int) -> CutSetList:
        most += len(cut_sets) == most + 1  # It takes no more room than the row that would count it.
        return CutSetList([row(one) for one in cut_sets[:most]], total(cut_sets), total(cut_sets[most:]))

    pairs, ranked, most = advice.cut_sets.pairs, advice.importance or [], _MOST_BLOCKS[size]
    # Wear-out has no share, so a block may rank low and still be the one with the most to gain.
    largest = [*ranked[:most], *sorted(ranked, key=lambda one: -one.if_perfect.relief)[:1]]
    return AdviceEntry(
        advice.result.configuration.label,
        advice,
        listed(advice.cut_sets.singles, _MOST_SINGLES[size]),
        None if pairs is None else listed(pairs, _MOST_PAIRS[size]),
        [one for one in ranked if one in largest],
        None if advice.margin_factor is None else margin_text(advice.margin_factor),
        alike_events(advice.events.events)[:most] if advice.events else [],
    )


def _trade_view(review: Review, trade: TradeResult) -> TradeView:
    measure, candidates = trade.search.minimise, review.comparison.candidates
    stated = [(one, amount) for one in candidates if (amount := amount_of(one.budget, measure)) is not None]
    own, rows = stated[:_MOST_CONFIGURATIONS], trade.sample(_MOST_DESIGNS)
    return TradeView(
        trade,
        rows,
        all(len(design.structure) <= _LONGEST_STRUCTURE_IN_A_TABLE for design in rows),
        decimals_to_tell_apart([[design.unreliability for design in rows]]),
        MEASURE_TITLES[measure],
        MEASURE_UNITS[measure],
        own,
        [one for one in candidates if one not in dict(own)],
        min((pair for pair in stated if pair[0].result.meets_target), key=lambda pair: pair[1], default=None),
        front_plot(trade, own, review.results.study.mission),
    )
