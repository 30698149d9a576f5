"""The results that moved: of configurations, of blocks whose rate did not, and of the other models."""

from collections.abc import Iterator, Mapping, Sequence

from partscount.check.record.baseline_format import ConfigurationRecord, Point, Snapshot
from partscount.check.record.rounding import has_drifted, rounded
from partscount.check.verdict import Cause, Effect, FigureChange, RateChange, ResultChange, Status
from partscount.check.wording import differing_parts, exact_duration
from partscount.model.inventory import parts_within
from partscount.model.structure import BlockCopy, Configuration
from partscount.results.evaluate import Results
from partscount.results.watched import REPAIRED
from partscount.study.source import KeyPath

# Below this reliability, Q is too near 1 to show a change, so R is compared as well.
LOW_RELIABILITY = 0.01


def result_changes(
    old: Snapshot, new: Snapshot, results: Results, moved: Sequence[RateChange]
) -> tuple[ResultChange, ...]:
    """`moved` has the blocks whose rates differ at all."""
    comparison = _Comparison(old, new, results, {change.block for change in moved})
    return (*comparison.blocks(), *comparison.configurations(), *comparison.others())


def effects_of(old: Snapshot, new: Snapshot, results: Results, changed: Sequence[ResultChange]) -> tuple[Effect, ...]:
    """Of every configuration, in the study's order; then of those that were removed."""
    statuses: dict[str, Status] = {change.name: change.status for change in changed if change.kind == "configuration"}
    target, effects = results.study.mission.target, []
    for name in dict.fromkeys([*results.configurations, *old.configurations]):
        then, now = (side.configurations[name].mission if name in side.configurations else None for side in (old, new))
        meets_target = results.configurations[name].meets_target if now else None
        margin = now.reliability - target.reliability if now and target else None
        margin = max(margin, 0.0) if margin and meets_target else margin
        effects.append(Effect(name, statuses.get(name, "unchanged"), then, now, meets_target, margin))
    return tuple(effects)


class _Comparison:
    def __init__(self, old: Snapshot, new: Snapshot, results: Results, moved: set[str]) -> None:
        self._old, self._new, self._results, self._moved = old, new, results, moved
        self._study = results.study
        self._tolerance = results.study.keys.check.tolerance

    def blocks(self) -> Iterator[ResultChange]:
        for name, now in self._new.blocks.items():
            then = self._old.blocks.get(name)
            if then and then.settings != now.settings and (figures := self._at_mission(then.mission, now.mission)):
                causes = (*self._time_causes(then.mission, now.mission), *self._block_causes(name))
                yield self._change("block", name, "changed", ("blocks", name), figures, causes)

    def configurations(self) -> Iterator[ResultChange]:
        for name in sorted(self._old.configurations.keys() | self._new.configurations.keys()):
            then, now = self._old.configurations.get(name), self._new.configurations.get(name)
            path = ("configurations", name)
            if then is None or now is None:
                yield self._change("configuration", name, "added" if now else "removed", path if now else ())
            elif figures := self._at_mission(then.mission, now.mission) or self._elsewhere(then, now):
                causes = (*self._time_causes(then.mission, now.mission), *self._configuration_causes(name))
                yield self._change("configuration", name, "changed", path, figures, causes)

    def others(self) -> Iterator[ResultChange]:
        watched = {(one.kind, one.name): one for one in self._results.watched()}
        old, new = (
            {(kind, name): figures for kind, named in side.results.items() for name, figures in named.items()}
            for side in (self._old, self._new)
        )
        for key in sorted(old.keys() | new.keys()):
            if key not in old or key not in new:
                status: Status = "added" if key in new else "removed"
                yield self._change(*key, status, watched[key].path if key in new else (), (), self._other_causes(*key))
                continue
            unknown = set(watched[key].recent) - old[key].keys()
            if figures := [one for one in self._drifted(old[key], new[key]) if one.figure not in unknown]:
                yield self._change(*key, "changed", watched[key].path, figures, self._other_causes(*key))

    def _other_causes(self, kind: str, name: str) -> list[Cause]:
        then, now = self._old.configurations.get(name), self._new.configurations.get(name)
        if kind != REPAIRED or not (then and now):
            return []
        return [*self._time_causes(then.mission, now.mission), *self._configuration_causes(name, with_repair=True)]

    def _change(
        self,
        kind: str,
        name: str,
        status: Status,
        path: KeyPath,
        figures: Sequence[FigureChange] = (),
        causes: Sequence[Cause] = (),
    ) -> ResultChange:
        source = self._study.source
        return ResultChange(kind, name, status, source.file, source.line(path), tuple(figures), tuple(causes))

    def _drifted(self, old: Mapping[str, float | str], new: Mapping[str, float | str]) -> list[FigureChange]:
        changes = [FigureChange(name, old.get(name), new.get(name)) for name in dict.fromkeys([*new, *old])]
        return [
            change
            for change in changes
            if (
                has_drifted(change.old, change.new, self._tolerance)
                if isinstance(change.old, float) and isinstance(change.new, float)
                else change.old != change.new
            )
        ]

    def _at_mission(self, then: Point, now: Point) -> list[FigureChange]:
        at = f" at {self._duration(now.hours)}" if rounded(then.hours) == rounded(now.hours) else " at the mission time"
        figures = self._drifted({f"unreliability{at}": then.unreliability}, {f"unreliability{at}": now.unreliability})
        if min(then.reliability, now.reliability) < LOW_RELIABILITY:
            figures += self._drifted({f"reliability{at}": then.reliability}, {f"reliability{at}": now.reliability})
        return figures

    def _elsewhere(self, then: ConfigurationRecord, now: ConfigurationRecord) -> list[FigureChange]:
        """What the mission time does not show, such as a wear-out that sets in after it."""
        # Of times that a baseline cannot tell apart, the last stands for all.
        earlier = {rounded(point.hours): point.unreliability for point in then.times}
        figures = [
            FigureChange(f"unreliability at {self._duration(point.hours)}", risk, point.unreliability)
            for point in {rounded(point.hours): point for point in now.times}.values()
            if (risk := earlier.get(rounded(point.hours))) is not None
            and has_drifted(risk, point.unreliability, self._tolerance)
        ]
        old, new = then.mttf_hours, now.mttf_hours
        # Relative to the new life, which is the drift of the rate 1 / MTTF: a rate that may move takes its MTTF along.
        if old != new and (old is None or new is None or has_drifted(old, new, self._tolerance * new / (old or 1))):
            figures.append(
                FigureChange("MTTF in hours", *("infinite" if life is None else life for life in (old, new)))
            )
        return figures

    def _time_causes(self, then: Point, now: Point) -> Iterator[Cause]:
        if rounded(then.hours) != rounded(now.hours):
            message = f"mission time from {self._duration(then.hours)} to {self._duration(now.hours)}"
            yield self._cause("mission_time", ("mission", "target" if self._study.mission.target else "times"), message)

    def _configuration_causes(self, name: str, with_repair: bool = False) -> Iterator[Cause]:
        blocks, scopes = _reach(self._study.configurations[name])
        for scope in scopes:
            if then := self._old.configurations.get(scope):
                for key, words in _differences(then.settings, self._new.configurations[scope].settings):
                    table, *entry = key.split(".", 1)
                    if table != "phases":
                        yield self._cause(
                            "structure", ("configurations", scope, table, *entry), f"{key} of '{scope}' {words}"
                        )
                    elif scope == name:
                        places = [index for index, phase in enumerate(self._study.phases) if [phase.name] == entry]
                        subject = f"the phase '{entry[0]}'" if entry else "the phases"
                        yield self._cause("setting", (table, *places), f"{subject} {words}")
        for block in blocks:
            yield from self._block_causes(block, with_repair)
        if moved := [block for block in blocks if block in self._moved and block in self._old.blocks]:
            names = ", ".join(moved[:12]) + (f" and {len(moved) - 12:,} more" if moved[12:] else "")
            yield Cause("block_rate", None, None, f"the change in the rate of {names}")

    def _block_causes(self, name: str, with_repair: bool = False) -> Iterator[Cause]:
        if then := self._old.blocks.get(name):
            for key, words in _differences(then.settings, self._new.blocks[name].settings):
                is_missions = key == "off_ratio" and self._study.blocks[name].keys.off_ratio is None
                path = ("mission", key) if is_missions else ("blocks", name, key)
                if with_repair or key != "mttr":
                    yield self._cause("setting", path, f"{key} of '{name}' {words}")

    def _cause(self, kind: str, path: KeyPath, message: str) -> Cause:
        line = self._study.source.line(path)
        return Cause(kind, self._study.source.file, line, message, None, (line,) if line else ())

    def _duration(self, hours: float) -> str:
        return exact_duration(hours, self._study.mission.hours_per_year)


def _differences(old: Mapping[str, str], new: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    for key in dict.fromkeys([*new, *old]):
        if old.get(key) != new.get(key):
            texts = old.get(key, "none"), new.get(key, "none")
            before, after = _unshared(*texts) if key.startswith("phases.") else differing_parts(*texts)
            yield key, f"from {before} to {after}"


def _unshared(old: str, new: str) -> tuple[str, str]:
    """
    >>> _unshared("duration 1 h, off none", "duration 1 h, environment ML, off none")
    ('the default', 'environment ML')
    """
    then, now = old.split(", "), new.split(", ")
    before = ", ".join(setting for setting in then if setting not in now)
    after = ", ".join(setting for setting in now if setting not in then)
    return before or "the default", after or "the default"


def _reach(configuration: Configuration) -> tuple[list[str], list[str]]:
    """The names of the blocks and of the configurations that it rests on, itself included."""
    parts = [configuration, *parts_within(configuration)]
    scopes = dict.fromkeys(part for part in parts if isinstance(part, Configuration))
    return sorted({part.name for part in parts if isinstance(part, BlockCopy)}), [scope.name for scope in scopes]
