"""Settles lines: by a class, a maker's figure, a quality, an input, or by leaving them out."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Self

from pydantic import BaseModel, Field, field_validator, model_validator

from partscount.bom.line_columns import BY_NAME, STATED
from partscount.figures import counted
from partscount.findings import quoted
from partscount.plain_text import FORMULA_GUARD, shortened
from partscount.results.evaluate import Results
from partscount.workbench.editing.edit import Edit
from partscount.workbench.editing.mappings import SETTINGS, Mappings
from partscount.workbench.editing.selection import Line, Scope, find_lines, reach
from partscount.workbench.refusal import RefusedError

_LONGEST_NAME = 40
# As data sheets write an MTBF. With one comma it could be a decimal, and is refused as such.
_MILLIONS = re.compile(r"\d{1,3}(,\d{3}){2,} ")
_Row = tuple[Line, dict[str, str], dict[str, str]]


class Settle(BaseModel, extra="forbid"):
    """`settings` are cells of a mapping. `confirm` gives each line the class that it has; `forget` withdraws all."""

    lines: list[str] = Field(min_length=1)
    scope: Scope = "part"
    references: str = ""
    settings: dict[str, str] = {}
    confirm: bool = False
    forget: bool = False

    @field_validator("settings")
    @classmethod
    def _are_columns(cls, settings: dict[str, str]) -> dict[str, str]:
        if unknown := settings.keys() - {*SETTINGS, "source"}:
            raise ValueError(f"{quoted(min(unknown))} is not a setting of a mapping")
        cells = {name: " ".join(cell.replace(FORMULA_GUARD, "").split()) for name, cell in settings.items()}
        return cells | ({"mtbf": cells["mtbf"].replace(",", "")} if _MILLIONS.match(cells.get("mtbf", "")) else {})

    @model_validator(mode="after")
    def _asks_one_thing(self) -> Self:
        if bool(self.settings) + self.confirm + self.forget != 1:
            raise ValueError("give one of settings, confirm and forget")
        return self


def settle(request: Settle, results: Results) -> Edit:
    lines = find_lines(results, request.lines)
    if native := next((line for line in lines if not line.is_exported), None):
        place = f"{native.cells['file']}:{native.cells['line']}"
        raise RefusedError(f"A mapping settles only exported lines. Edit {quoted(native.name)} at {place}.")
    if (request.settings.get("rate") or request.settings.get("mtbf")) and not request.settings.get("source"):
        raise RefusedError("Say where the figure comes from: the report cites it.")
    if request.confirm and not (lines := [line for line in lines if line.cells["assumed"]]):
        raise RefusedError("Only an assumed class can be confirmed.")
    rows, mappings = _rows(request, lines, results), Mappings(results.study)
    for line, selectors, settings in rows:
        mappings.settle(line.block, selectors, settings)
    what = shortened(request.references or lines[0].name, _LONGEST_NAME)
    label = f"{counted(len(lines), 'line') if lines[1:] else what}: {_in_words(request, lines)}"
    return Edit(label, mappings.changes(), partial(_verify, rows, request.references))


def _rows(request: Settle, lines: Sequence[Line], results: Results) -> list[_Row]:
    if request.forget:
        blanks = dict.fromkeys([*SETTINGS, "source"], "")
        scopes = ((line, line.selectors("reference"), line.selectors("part")) for line in lines)
        return [(line, own, blanks) for line, here, alike in scopes for own in (here, alike, here | alike)]
    if request.references:
        _check_references(request, lines)
    selectors = [line.selectors(request.scope, request.references) for line in lines]
    # Confirming must move nothing, and two lines with one part number may have been given different classes.
    for index in _also_reaching(lines, selectors, "part", results) if request.confirm else ():
        selectors[index] = lines[index].selectors("reference", request.references)
    # Two lines may have one reference.
    for index in (
        _also_reaching(lines, selectors, "line", results) if any("reference" in own for own in selectors) else ()
    ):
        if "reference" in selectors[index]:
            selectors[index] = lines[index].selectors("part") | selectors[index]
    return [
        (line, own, _as_assumed(line) if request.confirm else request.settings)
        for line, own in zip(lines, selectors, strict=True)
    ]


def _as_assumed(line: Line) -> dict[str, str]:
    """Under FIDES a class settles nothing: the model, the package and the pins do."""
    inputs = line.bom.workings[line.cells["working"]].inputs if line.cells["method"] == "fides" else {}
    chosen = {name: inputs[name].value for name in ("fides_model", "fides_package", "pins") if name in inputs}
    return {"part": line.cells["part"]} | {name: str(value).removesuffix(".0") for name, value in chosen.items()}


def _also_reaching(lines: Sequence[Line], selectors: list[dict[str, str]], column: str, results: Results) -> set[int]:
    """The indices of the selectors that also apply to a line which differs from their own in that column."""
    pairs = (pair for own in reach(results, selectors).values() for pair in own["entry", column].unique().iter_rows())
    return {index for index, cell in pairs if cell != lines[index].cells[column]}


def _check_references(request: Settle, lines: Sequence[Line]) -> None:
    line = lines[0]
    if request.scope != "reference" or lines[1:]:
        raise RefusedError("References can be named for one line at a time.")
    if set(line.names(request.references)) - set(line.names()) or not line.names(request.references):
        raise RefusedError(f"{quoted(request.references)} is not among this line's references.")


def _in_words(request: Settle, lines: Sequence[Line]) -> str:
    if request.forget:
        return "as the rules have it"
    if request.confirm:
        cells = _as_assumed(lines[0])
        return "confirmed" if lines[1:] else f"confirmed as {cells.get('fides_model', cells['part'])}"
    said = {("fitted", "no"): "not fitted", ("fitted", "yes"): "fitted", ("ignore", "yes"): "no electrical part"}
    return ", ".join(
        said.get((name, cell), cell if name == "part" else f"{name} {cell or 'withdrawn'}")
        for name, cell in request.settings.items()
        if name != "source"
    )


def _verify(rows: Sequence[_Row], references: str, results: Results) -> None:
    """A narrower row wins over ours, and the page would then seem to have done what it has not."""
    if not (giving := [row for row in rows if any(row[2].values())]):
        return
    reached = reach(results, [selectors for _, selectors, _ in giving], *{line.block for line, _, _ in giving})
    found = {
        (block, cells["entry"], cells["line"], "" if references else cells["reference"]): cells
        for block, lines in reached.items()
        for cells in lines.iter_rows(named=True)
    }
    for entry, (line, _, settings) in enumerate(giving):
        cells = found.get((line.block, entry, line.cells["line"], "" if references else line.cells["reference"]))
        if cells is None:
            raise RefusedError(f"A mapping cannot pick out {quoted(line.name)} in this way. Try it as the same part.")
        if not all(_holds(name, cell, cells) for name, cell in settings.items() if cell):
            raise RefusedError(
                f"Another row decides this for {quoted(line.name)} ({cells['reason']}). "
                "Apply it to this reference only, or edit that row."
            )


def _holds(name: str, cell: str, settled: Mapping[str, object]) -> bool:
    if name == "fitted":
        return (settled["mark"] == "") == (cell == "yes")
    if name == "ignore":
        return bool(settled["mechanical"])
    if name == "mtbf":
        return settled["rate"] != ""
    return settled.get(STATED + name if name in BY_NAME else name) == cell
