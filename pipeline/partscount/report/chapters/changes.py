"""The chapter on what changed since an earlier revision."""

from collections.abc import Sequence
from dataclasses import dataclass

from partscount.check import wording
from partscount.check.compare.studies import compare
from partscount.check.record.revision import at_revision, overrides_of
from partscount.check.verdict import Cause, RateChange, ResultChange, Verdict
from partscount.figures import decimals_to_tell_apart
from partscount.results.review import Review

_MOST_CAUSES = 40
_MOST_FIGURES = 6


@dataclass(frozen=True)
class RateView:
    change: RateChange
    label: str
    relative: str
    causes: Sequence[Cause]


@dataclass(frozen=True)
class ResultView:
    """`figures` has the name, the old value, the new value and the relative change of each."""

    change: ResultChange
    label: str
    figures: Sequence[tuple[str, str, str, str]]
    further_figures: int
    causes: Sequence[Cause]


@dataclass(frozen=True)
class ChangesView:
    """`rates` includes those within the tolerance. `results` leaves out what only follows from a rate."""

    verdict: Verdict
    rates: Sequence[RateView]
    results: Sequence[ResultView]
    risk_changes: Sequence[str]
    decimals: int


def changes_view(review: Review, base: str) -> ChangesView:
    results, study = review.results, review.results.study
    verdict = compare(at_revision(study, base, overrides_of(study)), results)
    labels = {("block", name): block.label for name, block in study.blocks.items()}
    labels |= {("configuration", name): one.label for name, one in study.configurations.items()}
    rates = [
        RateView(
            change,
            labels.get(("block", change.block), change.block),
            wording.relative(change.old_fit, change.new_fit),
            wording.largest(change.causes, _MOST_CAUSES),
        )
        for change in sorted([*verdict.changes, *verdict.tolerated], key=lambda change: -abs(change.delta_fit))
    ]
    changed = [
        ResultView(
            change,
            labels.get((change.kind, change.name), change.name),
            [(figure.figure, *wording.figure_cells(figure)) for figure in change.figures[:_MOST_FIGURES]],
            len(change.figures[_MOST_FIGURES:]),
            wording.largest(change.causes, _MOST_CAUSES),
        )
        for change in verdict.results
        if not change.only_follows_rates
    ]
    risks = [[point.unreliability for point in (one.old, one.new) if point] for one in verdict.effects]
    risk_changes = [wording.effect_cells(effect)[2] for effect in verdict.effects]
    return ChangesView(verdict, rates, changed, risk_changes, decimals_to_tell_apart(risks))
