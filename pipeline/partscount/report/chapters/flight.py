"""The curves of the chapters on the update in flight, wear-out and lifetime laws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from markupsafe import Markup
from numpy.typing import ArrayLike

from partscount.model.losses import groups_with_losses
from partscount.model.structure import Configuration, CrossStrap, to_text
from partscount.report.plots import Line, Mark, curves_over_time
from partscount.results.comparison import alternatives
from partscount.results.review import Review

if TYPE_CHECKING:
    from partscount.report.chapters.lifetimes import SampleView

_MOST_PLOTS = 6


@dataclass(frozen=True)
class FlightView:
    """The plots have each configuration's label. `losses` has, by configuration, what it marks as lost, as text."""

    losses: Mapping[str, Sequence[str]]
    update_plots: Sequence[tuple[str, Markup]]
    disposal_plot: Markup | None
    wear_out_plots: Sequence[tuple[str, Markup]]
    samples: Sequence["SampleView"]


def flight_view(review: Review) -> FlightView | None:
    """None if the study has nothing on this subject."""
    results, flight = review.results, review.flight
    if not (results.flight.evidence or flight.wear_out or flight.lifetimes):
        return None
    year, wholes = results.study.mission.hours_per_year, alternatives(results, with_losses=True)
    y_label = "Reliability from now" if results.flight.evidence else "Reliability R(t)"

    def plots(curves: Mapping[Configuration, Mapping[str, ArrayLike]]) -> list[tuple[str, Markup]]:
        chosen = [one for one in curves if one.name in wholes] or list(curves)
        lines = {one: [Line(label, flight.times_hours, y) for label, y in curves[one].items()] for one in chosen}
        return [(one.label, curves_over_time(lines[one], y_label, year)) for one in chosen[:_MOST_PLOTS]]

    disposal, disposal_plot = results.flight.disposal, None
    if disposal and flight.disposal_curve:
        mark = Mark("Last time for disposal", disposal.within_hours, disposal.reliability)
        line = Line(disposal.configuration.label, *flight.disposal_curve)
        disposal_plot = curves_over_time([line], y_label, year, mark)
    ageing = {
        one.worn.configuration: {"With wear-out": one.worn_curve, "Constant rates alone": one.unworn_curve}
        for one in (flight.wear_out.configurations if flight.wear_out else ())
    }
    return FlightView(
        {name: _losses(result.configuration) for name, result in results.flight.configurations.items()},
        plots({outlook.updated.configuration: outlook.curves for outlook in flight.outlooks}),
        disposal_plot,
        plots(ageing),
        _samples(review),
    )


def _losses(configuration: Configuration) -> list[str]:
    return [
        f"{group.failed} of {group.copies} × "
        + ", ".join(map(to_text, group.stages if isinstance(group, CrossStrap) else group.members))
        for group in groups_with_losses(configuration)
    ]


def _samples(review: Review) -> list["SampleView"]:
    if not review.flight.lifetimes:
        return []
    from partscount.report.chapters.lifetimes import sample_view

    tables = review.results.study.keys.lifetimes
    return [sample_view(name, tables[name], analysis) for name, analysis in review.flight.lifetimes.items()]
