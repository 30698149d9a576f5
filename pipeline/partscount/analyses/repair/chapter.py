"""The plots of the chapter on availability."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from partscount.analyses.repair.evaluate import RepairResults
from partscount.analyses.repair.figures import Repaired
from partscount.analyses.repair.review import RepairReview
from partscount.report.plots import Line, curves_over_time
from partscount.results.comparison import candidate_names
from partscount.results.review import Review
from partscount.results.revised import has_revised_rates
from partscount.system.ageing import Floats

_MOST_CURVES = 8


@dataclass(frozen=True)
class RepairView:
    """`designs` start with that which is down the least at the mission time. A plot is None if nothing in it fails."""

    designs: Sequence[Repaired]
    plotted: int
    unavailability_plot: Markup | None
    outage_plot: Markup | None
    leaves_out_evidence: bool

    @property
    def best(self) -> Repaired:
        return self.designs[0]


def repair_view(review: Review) -> RepairView | None:
    """None if no block is repaired."""
    repaired, curves = review.results.figures.of(RepairResults).configurations, review.reviews.of(RepairReview)
    if not repaired:
        return None
    designs = [name for name in candidate_names(review.results) if name in repaired] or list(repaired)
    shown, year = designs[:_MOST_CURVES], review.results.study.mission.hours_per_year

    def plot(times_hours: Floats, risks: Mapping[str, Floats], y_label: str) -> Markup | None:
        names = (name for name in shown if name in risks and risks[name].max() > 1e-300)
        lines = [Line(repaired[name].configuration.label, times_hours, risks[name]) for name in names]
        return curves_over_time(lines, y_label, year, log=True) if lines else None

    return RepairView(
        sorted((repaired[name] for name in designs), key=lambda one: one.availability.bad[-1]),
        len(shown),
        plot(curves.early_hours, curves.unavailability, "Unavailability U(t)"),
        plot(curves.times_hours, curves.outage, "Chance of an outage by then"),
        has_revised_rates(review.results),
    )
