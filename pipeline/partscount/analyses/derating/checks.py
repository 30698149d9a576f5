"""One part against the rules of its class."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from partscount.analyses.derating.rules import CELSIUS, MARGIN, RATIO, TEMPERATURES, Rule, exceeds

Verdict = Literal["fail", "waived", "unknown", "pass", "no-rule"]
VERDICTS: tuple[Verdict, ...] = ("fail", "waived", "unknown", "pass", "no-rule")
UNITS = {"voltage": "V", "power": "W", "current": "A"}
MAKERS_RATING = "The maker's rating"


class Load(NamedTuple):
    """Of one quantity. `ratio` may be stated without the other two; `origin` is its own."""

    applied: float | None = None
    rated: float | None = None
    ratio: float | None = None
    origin: str | None = None


class Stresses(NamedTuple):
    """What is known of a part. `junction_c` is None where only a default would give it.

    `governed_by` is the quantity of its family's `stress`. `bare_stress` is a `stress` that no load stands behind.
    """

    voltage: Load
    power: Load
    current: Load
    governed_by: str | None
    bare_stress: float | None
    temperature_c: float
    temperature_origin: str
    junction_c: float | None
    rated_temperature_c: float | None
    application: str


@dataclass(frozen=True)
class Check:
    """`value` is what `limit` bounds: applied over rated, or a temperature if `unit` is °C. None is not known."""

    parameter: str
    measure: str
    unit: str
    applied: float | None
    rated: float | None
    value: float | None
    limit: float | None
    origin: str | None
    source: str
    governs: bool = False

    @property
    def is_ratio(self) -> bool:
        return self.measure not in TEMPERATURES

    @cached_property
    def verdict(self) -> Verdict:
        if self.value is None or self.limit is None:
            return "unknown"
        return "fail" if exceeds(self.value, self.limit) else "pass"


def checks_of(part: Stresses, rules: Sequence[Rule]) -> list[Check]:
    """The governing check comes first. Of several rules on one thing, the lowest known limit applies."""
    rules = [rule for rule in rules if rule.measure and rule.is_for(part.application)]
    rules.sort(key=lambda rule: (rule.unit != RATIO, rule.measure != part.governed_by))
    by_measure: dict[str | None, list[Check]] = {}
    for rule in rules:
        for check in _applied(rule, part, governs=rule.measure == rules[0].measure):
            by_measure.setdefault(check.measure, []).append(check)
    checks = [min(alike, key=_strictness) for alike in by_measure.values()]
    return [*checks, *_past_ratings(part)]


def verdict_of(checks: Sequence[Check], has_waiver: bool) -> Verdict:
    """A waiver is for a derating limit, and not for the maker's rating."""
    if failed := [check for check in checks if check.verdict == "fail"]:
        return "waived" if has_waiver and all(check.source != MAKERS_RATING for check in failed) else "fail"
    if not checks:
        return "no-rule"
    return "unknown" if any(check.governs and check.verdict == "unknown" for check in checks) else "pass"


def _strictness(check: Check) -> tuple[bool, bool, float]:
    # A ratio's limit that cannot be worked out may be the lowest. A margin below an unknown rating yields to a limit.
    return check.verdict != "fail", (check.limit is None) != check.is_ratio, check.limit or 0


def _applied(rule: Rule, part: Stresses, governs: bool) -> Iterator[Check]:
    if rule.unit != RATIO:
        yield replace(_temperature_check(rule, part), governs=governs)
        return
    measure, load = _load(rule, part, governs)
    limit = rule.limit_at(part.temperature_c, part.rated_temperature_c)
    if limit is None and exceeds(load.ratio or 0, rule.limit):
        limit = rule.limit
    yield Check(rule.parameter, measure, UNITS[measure], *load[:3], limit, load.origin, rule.source, governs)
    end_c = rule.slope.end_c(part.rated_temperature_c) if rule.slope else None
    if end_c is not None and exceeds(part.temperature_c, end_c):
        ceiling = replace(rule, parameter="temperature", measure="temperature", limit=end_c, unit=CELSIUS)
        yield _temperature_check(ceiling, part)


def _load(rule: Rule, part: Stresses, governs: bool) -> tuple[str, Load]:
    assert rule.measure
    measures = rule.measure.split(" or ")
    loads: dict[str, Load] = {measure: getattr(part, measure) for measure in measures}
    measure = max(loads, key=lambda name: -1 if (ratio := loads[name].ratio) is None else ratio)
    # Where the family does not say what `stress` is a ratio of, the rule that governs the class does.
    takes_stress = governs and (part.governed_by is None or len(measures) > 1)
    if takes_stress and part.bare_stress is not None and part.bare_stress >= (loads[measure].ratio or 0):
        return measure, Load(ratio=part.bare_stress, origin="stated")
    return measure, loads[measure]


def _temperature_check(rule: Rule, part: Stresses) -> Check:
    assert rule.measure
    rated_c, limit_c = part.rated_temperature_c, None
    if rule.unit != MARGIN:
        limit_c = rule.limit
    elif rated_c is not None:
        limit_c = rated_c - rule.limit
    at_c, origin = part.temperature_c, part.temperature_origin
    if rule.measure == "junction" and part.junction_c is not None:
        at_c, origin = part.junction_c, "stated"
    elif (rule.measure == "junction" or origin == "default") and not (limit_c is not None and exceeds(at_c, limit_c)):
        # A default never passes. But no junction is cooler than what is around it, so that much can fail.
        return Check(rule.parameter, rule.measure, "°C", None, rated_c, None, limit_c, None, rule.source)
    return Check(rule.parameter, rule.measure, "°C", at_c, rated_c, at_c, limit_c, origin, rule.source)


def _past_ratings(part: Stresses) -> Iterator[Check]:
    """These fail whether or not a rule covers the class."""
    for measure, unit in UNITS.items():
        load: Load = getattr(part, measure)
        if exceeds(load.ratio or 0, 1):
            yield Check(measure, measure, unit, *load[:3], 1.0, load.origin, MAKERS_RATING)
    if part.governed_by is None and exceeds(part.bare_stress or 0, 1):
        yield Check("stress", "stress", "", None, None, part.bare_stress, 1.0, "stated", MAKERS_RATING)
    hottest_c, rated_c = part.temperature_c, part.rated_temperature_c
    if rated_c is not None and exceeds(hottest_c := max(hottest_c, part.junction_c or hottest_c), rated_c):
        yield Check("temperature", "temperature", "°C", hottest_c, rated_c, hottest_c, rated_c, "stated", MAKERS_RATING)
