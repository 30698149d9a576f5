"""What the templates of this subject need beyond the review: its plots and diagrams."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from partscount import figures
from partscount.analyses.fleets.diagrams import constellation_diagram, markov_diagram
from partscount.analyses.fleets.evaluate import FleetResults
from partscount.analyses.fleets.figures import shown, with_error
from partscount.analyses.fleets.keys import Fleet
from partscount.analyses.fleets.keys.expressions import PLAIN, RATE, TIME, Quantity
from partscount.analyses.fleets.maths.measures import Chance, Figure
from partscount.analyses.fleets.maths.sizing import DOUBT_ERRORS
from partscount.analyses.fleets.review import FleetReview
from partscount.quantities import FIT
from partscount.report.plots import Line, Mark, curves_over_time
from partscount.report.tables import with_powers
from partscount.results.review import Review

_MOST_CURVES = 6
_MOST_TIMES = 12
_MOST_CONSTELLATION_DIAGRAMS = 8
_LOGARITHMIC_BELOW = 0.01


@dataclass(frozen=True)
class Curves:
    """The plots of one set of models. A plot is logarithmic, and of the complement, if all its curves stay near 1."""

    reliability: Markup | None
    availability: Markup | None
    reliability_is_logarithmic: bool
    availability_is_logarithmic: bool


@dataclass(frozen=True)
class FleetView:
    """`time_indices` picks the study's times that tables show. `parameters` has each name, text and value."""

    title: str
    hours_per_year: float
    time_indices: Sequence[int]
    parameters: Sequence[tuple[str, str, Markup]]
    markov_diagrams: Mapping[str, Markup | None]
    constellation_diagrams: Mapping[str, Markup]
    markov_curves: Sequence[Curves]
    constellation_curves: Sequence[Curves]
    doubt_errors: int = DOUBT_ERRORS

    def chance(self, figure: Figure) -> Markup:
        return with_powers(shown(figure))

    def mean(self, value: float, error: float) -> Markup:
        return with_powers(with_error(value, error))

    def rate(self, per_hour: float, fastest_per_hour: float) -> Markup:
        """In the unit that suits the fastest rate of its table, unless that would bury it in zeros."""
        typical = fastest_per_hour if per_hour > 1e-3 * fastest_per_hour else per_hour
        return with_powers(_rate(per_hour, typical, self.hours_per_year))


def fleet_view(review: Review) -> FleetView | None:
    """None if the study has nothing on this subject."""
    fleet, mission = review.results.figures.of(FleetResults), review.results.study.mission
    if not (fleet.markov or fleet.constellations or fleet.stand_ins):
        return None
    year, reviewed = mission.hours_per_year, review.reviews.of(FleetReview)
    diagrams = {
        name: diagram
        for name, chain in reviewed.chains.items()
        # Without spares, the chain is the binomial law and shows nothing more.
        if fleet.constellations[name].strategy.spares
        if (diagram := constellation_diagram(chain, fleet.constellations[name].strategy, year))
    }
    markov = [
        (fleet.markov[name].label, curves.reliability, curves.availability) for name, curves in reviewed.markov.items()
    ]
    constellations = [
        (fleet.constellations[name].label, curves.reliability, curves.availability)
        for name, curves in reviewed.constellations.items()
    ]
    subjects = [*(["Markov models"] if markov else []), *(["constellations"] if constellations else [])]
    texts = review.results.study.inputs.of(Fleet).parameters
    return FleetView(
        " and ".join(subjects).capitalize() or "Satellite stand-ins",
        year,
        mission.spread_indices(_MOST_TIMES),
        [(name, texts[name], with_powers(_quantity(quantity, year))) for name, quantity in fleet.parameters.items()],
        {name: markov_diagram(result) for name, result in fleet.markov.items()},
        dict(list(diagrams.items())[:_MOST_CONSTELLATION_DIAGRAMS]),
        _curve_sets(markov, review),
        _curve_sets(constellations, review),
    )


def _curve_sets(models: Sequence[tuple[str, Chance, Chance]], review: Review) -> list[Curves]:
    target = review.results.study.mission.target
    mark = Mark("Target", target.at_hours, target.reliability) if target else None
    count, sets = -(-len(models) // _MOST_CURVES), []
    for index in range(count):
        chosen = models[index * len(models) // count : (index + 1) * len(models) // count]
        reliability = _plot([(label, chance) for label, chance, _ in chosen], "reliability", mark, review)
        availability = _plot([(label, chance) for label, _, chance in chosen], "availability", None, review)
        sets.append(Curves(reliability[0], availability[0], reliability[1], availability[1]))
    return sets


def _plot(
    chances: Sequence[tuple[str, Chance]], measure: str, mark: Mark | None, review: Review
) -> tuple[Markup | None, bool]:
    """No plot if every curve is 1 throughout."""
    times, year = review.reviews.of(FleetReview).times_hours, review.results.study.mission.hours_per_year
    worst = max(float(np.max(chance.complement[2:])) for _, chance in chances)
    if worst >= _LOGARITHMIC_BELOW:
        lines = [Line(label, times, chance.value) for label, chance in chances]
        return curves_over_time(lines, measure.capitalize(), year, mark), False
    lines = [Line(label, times, chance.complement) for label, chance in chances]
    mark = mark and Mark(mark.label, mark.x, 1 - mark.y)
    return curves_over_time(lines, f"Un{measure}", year, mark, log=True) if worst > 1e-300 else None, True


def _quantity(quantity: Quantity, hours_per_year: float) -> str:
    value, dimension = quantity
    if dimension == TIME and value >= 0:
        return figures.duration(value, hours_per_year, 5)
    if dimension == RATE:
        return _rate(value, abs(value), hours_per_year)
    return figures.significant(value, 10) + ("" if dimension == PLAIN else f" h^{dimension}")


def _rate(per_hour: float, typical_per_hour: float, hours_per_year: float) -> str:
    if typical_per_hour < 1e-5:
        return f"{figures.significant(per_hour / FIT)} FIT"
    unit, hours = ("year", hours_per_year) if typical_per_hour < 1e-2 else ("h", 1)
    return f"{figures.significant(per_hour * hours)} /{unit}"
