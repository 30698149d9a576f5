"""Weighs the configurations against each other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from partscount.model.inventory import units_in_use
from partscount.model.losses import groups_with_losses
from partscount.model.structure import Configuration, CrossStrap, Group, Structure, UnitRef, walk
from partscount.results.budgets import Budget, budget_of
from partscount.results.core import ConfigurationResult, CoreResults
from partscount.study.mission import Target
from partscount.system.ageing import Floats
from partscount.system.scenarios import Curve

MOST_CROSSOVERS = 6


@dataclass(frozen=True, eq=False)
class Candidate:
    """`curve` runs parallel to the comparison's times. `target_until_hours` is None without a target."""

    result: ConfigurationResult
    budget: Budget
    curve: Curve
    target_until_hours: float | None

    @property
    def label(self) -> str:
        return self.result.configuration.label


@dataclass(frozen=True)
class Crossover:
    time_hours: float
    better_before: Candidate
    better_after: Candidate


@dataclass(frozen=True)
class Step:
    """To the next candidate that is more reliable. `risk_ratio` is Q before over Q after, or None if either is zero."""

    before: Candidate
    after: Candidate
    risk_ratio: float | None


@dataclass(frozen=True)
class Comparison:
    """`candidates` are those of `every` that are whole designs, from the lightest (if `by_mass`) or the simplest.

    `after_losses` are the later states of a design, which count lost members, from the least reliable.
    """

    target: Target | None
    times_hours: Floats
    every: Mapping[str, Candidate]
    candidates: Sequence[Candidate]
    by_mass: bool
    crossovers: Sequence[Crossover]
    more_crossovers: int
    steps: Sequence[Step]
    after_losses: Sequence[Candidate] = ()

    @property
    def recommended(self) -> Candidate | None:
        return next((candidate for candidate in self.candidates if self.target and candidate.result.meets_target), None)

    @property
    def most_reliable(self) -> Candidate:
        return min(self.candidates, key=lambda candidate: _risk(candidate.result))

    @property
    def focus(self) -> Candidate:
        """The one that the report dwells on."""
        return self.recommended or self.most_reliable

    @property
    def shortfall(self) -> float | None:
        """The factor by which the least unreliability is over what the target allows. None unless all miss it."""
        if self.recommended or not self.target:
            return None
        return self.most_reliable.result.mission_unreliability / (1 - self.target.reliability)

    @property
    def left_out(self) -> list[Candidate]:
        return [candidate for candidate in self.every.values() if candidate not in self.candidates]

    @property
    def outdone(self) -> list[Candidate]:
        """The candidates that no step reaches: another is as light or as simple, and at least as reliable."""
        reached = [*self.candidates[:1], *(step.after for step in self.steps)]
        return [candidate for candidate in self.candidates if candidate not in reached]

    def blocks_missing_from(self, candidate: Candidate) -> list[str]:
        """The blocks that other candidates have and this one lacks: a sign that it may not do the same job."""
        others = dict.fromkeys(block for other in self.candidates for block in other.result.model.laws)
        return [block for block in others if block not in candidate.result.model.laws]


def plot_times_hours(core: CoreResults) -> Floats:
    """From zero to the study's last time, denser near zero, where a logarithmic axis needs it.

    A curve may jump at the start of a phase, so both sides of each are among them.
    """
    last = core.study.mission.last_hours
    ends = [phase.end_hours for phase in core.study.phases if phase.end_hours < last]
    usual = np.geomspace(last / 1000, last / 20, 24), np.linspace(0, last, 81)
    return np.unique(np.concatenate([*usual, ends, np.nextafter(ends, np.inf)]))


def compare(core: CoreResults) -> Comparison:
    times, target = plot_times_hours(core), core.study.configurations_target
    every = {
        name: Candidate(
            result,
            budget_of(result.configuration, core.study.blocks),
            result.model.curve(times),
            result.model.time_to_reach_hours(target.reliability) if target else None,
        )
        for name, result in core.configurations.items()
    }
    candidates = [every[name] for name in candidate_names(core)]
    by_mass = all(candidate.budget.mass_kg is not None for candidate in candidates)
    candidates.sort(
        key=lambda one: (round(one.budget.mass_kg or 0, 9) if by_mass else one.budget.copies, _risk(one.result))
    )
    brackets = [bracket for pair in combinations(candidates, 2) for bracket in _brackets(times, *pair)]
    # The crossings of the most reliable candidates are the ones that can change a decision.
    brackets.sort(key=lambda bracket: max(_risk(bracket[2].result), _risk(bracket[3].result)))
    crossovers = [_refined(*bracket) for bracket in brackets[:MOST_CROSSOVERS]]
    steps = [_step(*pair) for pair in pairwise(_ever_better(candidates))]
    later = [every[name] for name in candidate_names(core, with_losses=True) if every[name] not in candidates]
    later = [one for one in later if groups_with_losses(one.result.configuration)]
    later.sort(key=lambda one: _risk(one.result), reverse=True)
    more_crossovers = len(brackets) - len(crossovers)
    return Comparison(target, times, every, candidates, by_mass, crossovers, more_crossovers, steps, later)


def candidate_names(core: CoreResults, with_losses: bool = False) -> list[str]:
    """The configurations that stand for a whole design, and `with_losses` also for a later state of one.

    One that another holds in series is only a part of a design.
    """
    study = core.study
    aside = {part.name for whole in study.configurations.values() for part in _held_in_series(whole)}
    aside |= {name for name, whole in study.configurations.items() if not with_losses and groups_with_losses(whole)}
    stated = {name: table.compare for name, table in study.keys.configurations.items() if table.compare is not None}
    return [name for name in study.configurations if stated.get(name, name not in aside)] or list(study.configurations)


def _held_in_series(whole: Configuration) -> Iterator[Configuration]:
    """At any depth. The stages of a cross-strap are in series too, and so is its coupling hardware."""
    written = [whole.structure, *(whole.units[name] for name in units_in_use(whole))]
    for part in (part for structure in written for part in walk(structure)):
        members: list[Structure | None] = []
        if isinstance(part, Group) and part.kind == "series":
            members = [*part.members]
        elif isinstance(part, CrossStrap):
            members = [*part.stages, part.via] if len(part.stages) > 1 else [part.via]
        for member in members:
            while isinstance(member, UnitRef):
                member = whole.units[member.name]
            if isinstance(member, Configuration):
                yield member


def _risk(result: ConfigurationResult) -> tuple[float, float]:
    return result.mission_unreliability, -result.mission_reliability


def _advantage(first: Curve, second: Curve) -> Floats:
    """1 where the first is the more reliable, -1 where the second is, and 0 where rounding could decide."""
    left, right = first.reliability * second.unreliability, second.reliability * first.unreliability
    distinct = (np.abs(left - right) > 1e-7 * (left + right)) & (np.maximum(first[0], second[0]) > 1e-9)
    return np.asarray(np.sign(left - right) * distinct)


def _brackets(
    times: Floats, first: Candidate, second: Candidate
) -> Iterator[tuple[float, float, Candidate, Candidate]]:
    signs = _advantage(first.curve, second.curve)
    for early, late in pairwise(np.flatnonzero(signs)):
        if signs[early] != signs[late]:
            yield (
                (times[early], times[late], first, second)
                if signs[early] > 0
                else (times[early], times[late], second, first)
            )


def _refined(early_hours: float, late_hours: float, before: Candidate, after: Candidate) -> Crossover:
    for _ in range(3):
        times = np.linspace(early_hours, late_hours, 33)
        still_better = _advantage(before.result.model.curve(times[1:-1]), after.result.model.curve(times[1:-1])) > 0
        count = len(still_better) if still_better.all() else int(still_better.argmin())
        early_hours, late_hours = times[count], times[count + 1]
    return Crossover(float(early_hours + late_hours) / 2, before, after)


def _ever_better(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Those that are more reliable than all before them, by more than rounding."""
    front = list(candidates[:1])
    for candidate in candidates[1:]:
        new, best = candidate.result, front[-1].result
        # As odds, which keep their digits whether R or Q is tiny.
        ours, theirs = (
            new.mission_unreliability * best.mission_reliability,
            best.mission_unreliability * new.mission_reliability,
        )
        if ours < theirs * (1 - 1e-9):
            front.append(candidate)
    return front


def _step(before: Candidate, after: Candidate) -> Step:
    risks = before.result.mission_unreliability, after.result.mission_unreliability
    return Step(before, after, risks[0] / risks[1] if all(risks) else None)
