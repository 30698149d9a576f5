"""The curves of the chapters on the update in flight and on wear-out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup
from numpy.typing import ArrayLike

from partscount.analyses.flight.evaluate import FlightResults
from partscount.analyses.flight.review import FlightReview
from partscount.model.losses import groups_with_losses
from partscount.model.structure import Configuration, CrossStrap, to_text
from partscount.report.plots import Line, Mark, curves_over_time
from partscount.results.comparison import candidate_names
from partscount.results.core import ConfigurationResult
from partscount.results.review import Review

_MOST_PLOTS = 6


@dataclass(frozen=True)
class FlightView:
    """The plots have each configuration's label. `losses` has, by configuration, what it marks as lost, as text.

    `focus` is the updated result that the verdict is on: the worst that counts lost members, or else the design that
    the prediction chose. `instead` is the first design that meets the target where that chosen one no longer does.
    """

    losses: Mapping[str, Sequence[str]]
    update_plots: Sequence[tuple[str, Markup]]
    disposal_plot: Markup | None
    wear_out_plots: Sequence[tuple[str, Markup]]
    focus: ConfigurationResult | None = None
    instead: ConfigurationResult | None = None


def flight_view(review: Review) -> FlightView | None:
    """None if the study has nothing on this subject."""
    results, flight = review.results, review.reviews.of(FlightReview)
    updated = results.figures.of(FlightResults)
    if not (updated.evidence or flight.wear_out):
        return None
    year, wholes = results.study.mission.hours_per_year, candidate_names(results, with_losses=True)
    y_label = "Reliability from now" if updated.evidence else "Reliability R(t)"

    def plots(curves: Mapping[Configuration, Mapping[str, ArrayLike]]) -> list[tuple[str, Markup]]:
        chosen = [one for one in curves if one.name in wholes] or list(curves)
        lines = {one: [Line(label, flight.times_hours, y) for label, y in curves[one].items()] for one in chosen}
        return [(one.label, curves_over_time(lines[one], y_label, year)) for one in chosen[:_MOST_PLOTS]]

    disposal, disposal_plot = updated.disposal, None
    if disposal and flight.disposal_curve:
        mark = Mark("Last time for disposal", disposal.within_hours, disposal.reliability)
        line = Line(disposal.configuration.label, *flight.disposal_curve)
        disposal_plot = curves_over_time([line], y_label, year, mark)
    ageing = {
        one.worn.configuration: {"With wear-out": one.worn_curve, "Constant rates alone": one.unworn_curve}
        for one in (flight.wear_out.configurations if flight.wear_out else ())
    }
    return FlightView(
        {name: _losses(result.configuration) for name, result in updated.configurations.items()},
        plots({outlook.updated.configuration: outlook.curves for outlook in flight.outlooks}),
        disposal_plot,
        plots(ageing),
        *(_focus(review, updated.configurations) if updated.evidence else ()),
    )


def _focus(
    review: Review, updated: Mapping[str, ConfigurationResult]
) -> tuple[ConfigurationResult | None, ConfigurationResult | None]:
    comparison = review.comparison
    later = [updated[one.result.configuration.name] for one in comparison.after_losses]
    if later:
        return max(later, key=lambda one: one.mission_unreliability), None
    focus = updated[comparison.focus.result.configuration.name]
    designs = (updated[one.result.configuration.name] for one in comparison.candidates)
    return focus, None if focus.meets_target else next((one for one in designs if one.meets_target), None)


def _losses(configuration: Configuration) -> list[str]:
    return [
        f"{group.failed} of {group.copies} × "
        + ", ".join(map(to_text, group.stages if isinstance(group, CrossStrap) else group.members))
        for group in groups_with_losses(configuration)
    ]
