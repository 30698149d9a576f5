"""The rows of the appendix on models, with what those of one model share said once."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

from partscount.results.part_kinds import PartKind

if TYPE_CHECKING:
    from partscount.prediction.part_groups import PartGroup
    from partscount.prediction.workings import Working

_MOST_ROWS = 200
_Value = TypeVar("_Value")


@dataclass(frozen=True)
class ModelRows:
    """`shared` has the factors and inputs that hold for all `rows`, and each row has the rest. One row shares none."""

    name: str
    shared: "Working"
    rows: Sequence[tuple["PartGroup", "Working"]]


@dataclass(frozen=True)
class WorkingsView:
    models: Sequence[ModelRows]
    rows: int
    further_rows: int


def workings_view(kinds: Sequence[PartKind]) -> WorkingsView:
    worked = [(kind.name, group, group.working) for kind in kinds for group in kind.groups if group.working]
    by_model: dict[tuple[str, str], list[tuple[PartGroup, Working]]] = {}
    for name, group, working in worked[:_MOST_ROWS]:
        by_model.setdefault((name, working.equation), []).append((group, working))
    models = [_model_rows(name, rows) for (name, _), rows in by_model.items()]
    return WorkingsView(models, len(worked[:_MOST_ROWS]), len(worked[_MOST_ROWS:]))


def _model_rows(name: str, rows: Sequence[tuple["PartGroup", "Working"]]) -> ModelRows:
    factors, *own_factors = _split([working.factors for _, working in rows])
    inputs, *own_inputs = _split([working.inputs for _, working in rows])
    rest = [
        (group, replace(working, factors=its_factors, inputs=its_inputs))
        for (group, working), its_factors, its_inputs in zip(rows, own_factors, own_inputs, strict=True)
    ]
    return ModelRows(name, replace(rows[0][1], factors=factors, inputs=inputs), rest)


def _split(rows: Sequence[Mapping[str, _Value]]) -> Iterator[dict[str, _Value]]:
    """What several rows all have, and then the rest of each.

    >>> list(_split([{"a": 1, "b": 2}, {"a": 1, "b": 3}])), list(_split([{"a": 1}]))
    ([{'a': 1}, {'b': 2}, {'b': 3}], [{}, {'a': 1}])
    """
    first, *others = rows
    shared = {key: value for key, value in first.items() if others and all(row.get(key) == value for row in others)}
    yield shared
    yield from ({key: value for key, value in row.items() if key not in shared} for row in rows)
