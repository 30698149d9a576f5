"""The diagrams, equations and curves of the prediction chapter."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from partscount.figures import decimals_to_tell_apart, reliability
from partscount.model.inventory import units_in_use
from partscount.model.structure import BlockCopy, Configuration, Group, to_text, walk
from partscount.prediction.block_rates import agrees_with_stated
from partscount.report.chapters.phases import phase_drawings
from partscount.report.chapters.workings import WorkingsView, workings_view
from partscount.report.diagram.layout import Diagram, block_diagram, stand_in_diagram
from partscount.report.formulas import Formula, formulas_of
from partscount.report.plots import Line, Mark, curves_over_time
from partscount.results.comparison import Candidate
from partscount.results.core import CoreResults, Survival
from partscount.results.part_kinds import PartKind, part_kinds
from partscount.results.review import Review

_MOST_CURVES = 8
_MOST_TIMES = 40


@dataclass(frozen=True)
class ConfigurationView:
    """`units` has, for each unit, its name, its value and its OFF condition, as text. `needs` has phases' needs."""

    text: str
    units: Sequence[tuple[str, str, str]]
    diagram: Diagram
    formulas: Sequence[Formula]
    further_terms: int
    needs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class PredictionView:
    """`time_indices` picks the study's times that tables show. `forms` names what the structures use.

    `methods` are those of the blocks with a BOM. `apart` labels the ones whose basis is not the mission's.
    `kinds` has the rows of each block's parts table, and `sources` the names and classes that each source rates.
    `worth_stating` names the inputs whose defaults could move the blocks' rates, the most first.
    """

    configurations: Mapping[str, ConfigurationView]
    plots: Sequence[tuple[Markup, Markup | None]]
    time_indices: Sequence[int]
    decimals: int
    time_columns: int
    block_time_columns: int
    forms: set[str]
    agrees_with_stated: Mapping[str, bool]
    series_example: Markup
    parallel_example: Markup
    methods: Sequence[str]
    apart: Sequence[str]
    time_line: Sequence[Markup]
    kinds: Mapping[str, Sequence[PartKind]]
    sources: Mapping[str, Sequence[tuple[str, str]]]
    worth_stating: Sequence[str]
    workings: Mapping[str, WorkingsView]


def prediction_view(review: Review) -> PredictionView:
    results = review.results
    labels = {name: result.block.label for name, result in results.blocks.items()}
    configurations = {}
    for name, result in results.configurations.items():
        scope = result.configuration
        in_use = set(units_in_use(scope))
        conditions = {unit: to_text(condition) for unit, condition in scope.off_when.items()}
        units = [
            (unit, to_text(value), conditions.get(unit, "")) for unit, value in scope.units.items() if unit in in_use
        ]
        # Logic from a file is all units, each of which would take a figure of its own.
        diagram = stand_in_diagram(scope.file) if scope.file else block_diagram(scope, labels)
        text = f"That of {to_text(scope.structure)} in {scope.file}" if scope.file else to_text(scope.structure)
        needs = [(one.name, to_text(scope.needs[one.name])) for one in results.study.phases if one.name in scope.needs]
        configurations[name] = ConfigurationView(text, units, diagram, *formulas_of(result.model, list(labels)), needs)
    candidates = [
        candidate for candidate in review.comparison.every.values() if candidate not in review.comparison.left_out
    ]
    plot_count = -(-len(candidates) // _MOST_CURVES)
    risks = [(*result.unreliability, result.mission_unreliability) for result in results.configurations.values()]
    decimals = decimals_to_tell_apart(zip(*risks, strict=True))
    forms = {form for configuration in results.study.configurations.values() for form in _forms(configuration)}
    forms |= {"held off" for phase in results.study.phases if phase.keys.off}
    boms = {name: result.bom for name, result in results.blocks.items() if result.bom}
    kinds = {name: part_kinds(bom, results.library) for name, bom in boms.items() if results.library}
    time_indices = results.study.mission.spread_indices(_MOST_TIMES)
    return PredictionView(
        configurations,
        [_plots(review, candidates[index::plot_count]) for index in range(plot_count)],
        time_indices,
        decimals,
        _columns(results.configurations.values(), decimals, 370, len(time_indices)),
        _columns(results.blocks.values(), 5, 285, len(time_indices)),
        forms,
        {name: agrees_with_stated(result.block, result.rate_per_hour) for name, result in results.blocks.items()},
        _example(Group("series", tuple(map(BlockCopy, "12n")), 3)),
        _example(Group("parallel", tuple(map(BlockCopy, "12n")), 1)),
        sorted({bom.basis.rated_by for bom in boms.values()}),
        [labels[name] for name in results.bases_apart],
        phase_drawings(results),
        kinds,
        _sources(kind for rows in kinds.values() for kind in rows),
        _worth_stating(results),
        {name: workings_view(rows) for name, rows in kinds.items()},
    )


def _sources(kinds: Iterable[PartKind]) -> dict[str, list[tuple[str, str]]]:
    sources: dict[str, dict[tuple[str, str], None]] = {}
    for kind in kinds:
        for group in kind.groups:
            part = "" if group.method == "fides" else group.part
            sources.setdefault(group.source or "Not stated", {})[kind.name, part] = None
    return {source: sorted(sources[source]) for source in sorted(sources)}


def _worth_stating(results: CoreResults) -> list[str]:
    spans_fit: dict[str, float] = defaultdict(float)
    for one in (one for result in results.blocks.values() if result.bom for one in result.bom.worth_stating):
        spans_fit[one.input] += (one.high_fit or 0) - (one.low_fit or 0)
    return sorted(filter(spans_fit.get, spans_fit), key=lambda name: -spans_fit[name])


def _columns(rows: Iterable[Survival], decimals: int, room_pt: float, times: int) -> int:
    """How many columns of reliabilities stand beside the names, so that the fewest tables share the times evenly."""
    longest = max((len(reliability(risk, decimals)) for row in rows for risk in row.unreliability), default=0)
    most = int(room_pt // (4.8 * max(longest, 9) + 8))
    return math.ceil(times / math.ceil(times / most))


def _plots(review: Review, candidates: Sequence[Candidate]) -> tuple[Markup, Markup | None]:
    mission, times = review.results.study.mission, review.comparison.times_hours
    target, phases = review.comparison.target, {phase.name: phase.start_hours for phase in review.results.study.phases}
    lines = [Line(candidate.label, times, candidate.curve.reliability) for candidate in candidates]
    mark = Mark("Target", target.at_hours, target.reliability) if target else None
    linear = curves_over_time(lines, "Reliability R(t)", mission.hours_per_year, mark, phases=phases)
    lines = [
        Line(one.label, times, one.curve.unreliability) for one in candidates if one.curve.unreliability.max() > 1e-300
    ]
    mark = Mark("Target", target.at_hours, 1 - target.reliability) if target else None
    return linear, curves_over_time(
        lines, "Unreliability Q(t)", mission.hours_per_year, mark, log=True, phases=phases
    ) if lines else None


def _forms(configuration: Configuration) -> set[str]:
    forms = {"units"} if configuration.units else set()
    forms |= {"off_when"} if configuration.off_when else set()
    for structure in (configuration.structure, *configuration.units.values()):
        for group in (part for part in walk(structure) if isinstance(part, Group)):
            uses = {
                "k-of-n": group.kind == "parallel" and group.k > 1,
                "switch": group.switch_success < 1,
                "beta": group.beta,
            }
            forms |= {group.kind, *(form for form, used in uses.items() if used)}
    return forms


def _example(group: Group) -> Markup:
    labels = {"1": "R₁", "2": "R₂", "n": "Rₙ"}
    return block_diagram(Configuration("", group), labels).panels[0].svg
