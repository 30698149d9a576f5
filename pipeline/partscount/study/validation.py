"""Checks study.toml against its tables, and turns pydantic's errors into findings."""

import copy
import typing
from collections.abc import Iterator
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from partscount.findings import BadValueError, quoted, suggestion
from partscount.study.source import KeyPath, Source

Model = TypeVar("Model", bound=BaseModel)


def validate(source: Source, model: type[Model], hours_per_year: float) -> Model:
    """What is valid in the document. Each fault is recorded and left out, so that later checks still run."""
    values = copy.deepcopy(source.values)
    first_pass = True
    while True:
        try:
            return model.model_validate(values, context=hours_per_year)
        except ValidationError as faults:
            doomed = set()
            for fault in faults.errors():
                path = _written_part(values, fault["loc"])
                # Later passes mostly see the holes that the first one left.
                if first_pass or source.is_sound(path):
                    source.error(path, *_describe(fault, path, model))
                doomed.add(path)
            # Last items first, so that removing one does not move the others.
            for path in sorted(doomed, key=lambda path: [(isinstance(key, int), key) for key in path], reverse=True):
                _remove(values, path)
        first_pass = False


def _written_part(values: Any, location: KeyPath) -> KeyPath:
    """The location without what the user did not write: a missing key, or the name of a union's branch."""
    path = []
    for key in location:
        in_list = isinstance(values, list) and isinstance(key, int)
        if in_list or (isinstance(values, dict) and key in values):
            values = values[key]
            path.append(key)
    return tuple(path)


def _remove(values: Any, path: KeyPath) -> None:
    if not path:
        values.clear()
        return
    for key in path[:-1]:
        values = values[key]
    del values[path[-1]]


def _describe(fault: ErrorDetails, path: KeyPath, model: type[BaseModel]) -> tuple[str, str, str | None]:
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, BadValueError):
        return cause.code, cause.message, cause.hint
    key = next((key for key in reversed(path) if isinstance(key, str)), "")
    if fault["type"] == "extra_forbidden":
        known = _keys_at(model, path[:-1])
        return "unknown-key", f"{quoted(key)} is not a key here", suggestion(key, known, f"Use {', '.join(known)}.")
    if fault["type"] == "missing":
        return "missing-key", f"{quoted(key)} has no {quoted(fault['loc'][-1])}", "Add that key."
    wanted = "a table" if fault["type"] in ("model_type", "dict_type") else fault["msg"].partition("should be ")[2]
    if fault["type"] == "model_type" and (known := _keys_at(model, path)):
        wanted += f", {{ key = value }}, with keys from {', '.join(known)}"
    hint = f"It should be {wanted}." if wanted else f"{fault['msg']}."
    return "bad-value", f"{quoted(fault['input'])} is not a valid {quoted(key)}", hint


def _keys_at(model: type[BaseModel], path: KeyPath) -> list[str]:
    """The keys of the table at `path`. Steps that are no field are users' names or list positions."""
    tables: list[tuple[type[BaseModel], int]] = [(model, 0)]
    for key in path:
        deeper = []
        for table, steps_to_skip in tables:
            if steps_to_skip:
                deeper.append((table, steps_to_skip - 1))
                continue
            for name, field in table.model_fields.items():
                if (field.alias or name) == key:
                    deeper.extend(_tables_in(field.annotation, 0))
        tables = deeper
    return sorted({field.alias or name for table, _ in tables for name, field in table.model_fields.items()})


def _tables_in(annotation: Any, depth: int) -> Iterator[tuple[type[BaseModel], int]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation, depth
    for argument in typing.get_args(annotation):
        yield from _tables_in(argument, depth + (typing.get_origin(annotation) in (dict, list)))
