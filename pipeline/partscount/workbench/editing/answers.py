"""Answers findings. The page names an answer by its place in this list, and never sends a key or a file."""

from collections.abc import Sequence
from dataclasses import dataclass

from pydantic import BaseModel, Field

from partscount.bom.reading.by_products import leave_out_hint
from partscount.bom.reading.discovery import mapping_hint
from partscount.figures import counted
from partscount.findings import Finding
from partscount.results.evaluate import Results
from partscount.study.load import Study
from partscount.workbench.editing.changes import Change, content_of
from partscount.workbench.editing.edit import Edit
from partscount.workbench.editing.line_answers import CODES, cells_to_state
from partscount.workbench.editing.mapping_text import MappingText
from partscount.workbench.editing.mappings import mapping_files
from partscount.workbench.editing.selection import find_lines, part_at
from partscount.workbench.editing.settling import Settle, settle
from partscount.workbench.editing.study_text import study_change
from partscount.workbench.refusal import RefusedError


@dataclass(frozen=True)
class Answer:
    """Gives a key of study.toml its value, or else a mapping's `column` for the part on the finding's line.

    With neither, it removes the finding's row from its mapping.
    """

    label: str
    key: tuple[str, ...] = ()
    value: object = None
    column: str = ""

    @property
    def is_count(self) -> bool:
        """Whether the user may write another number."""
        return isinstance(self.value, int)


class Choose(BaseModel, extra="forbid"):
    """The same answer to each of some findings. `count` replaces the number that it offers."""

    findings: list[int] = Field(min_length=1)
    answer: int = Field(ge=0)
    count: int | None = Field(default=None, ge=0, le=1_000_000_000)


def answers_to(finding: Finding, study: Study, results: Results | None) -> list[Answer]:
    """The reader's own choices, or what the finding's hint tells a user to write."""
    file, hint = finding.file or "", finding.hint or ""
    if finding.choices:
        return [Answer(choice.label, choice.key, choice.value) for choice in finding.choices]
    if leave_out_hint(file) in hint:
        return [Answer("It is no BOM: leave it out", ("not_boms",), [*study.keys.not_boms, file])]
    if hint == mapping_hint(file):
        return [Answer("Use this mapping", ("mapping",), [*study.keys.mapping, file])]
    if finding.code == "unused-mapping" and file in mapping_files(study):
        return [Answer("Remove the row")]
    if results and finding.code in CODES and (ids := part_at(results, finding.file, finding.line)):
        cells = cells_to_state(finding, find_lines(results, ids[:1])[0].cells["part"])
        return [Answer(label, value=cell, column=column) for label, column, cell in cells]
    return []


def choose(request: Choose, study: Study, results: Results | None, findings: Sequence[Finding]) -> Edit:
    asked = [index for index in request.findings if 0 <= index < len(findings)]
    offered = {index: answers_to(findings[index], study, results) for index in asked}
    if any(request.answer >= len(offered.get(index, [])) for index in request.findings):
        raise RefusedError("That choice is no longer offered. Look at the findings again.")
    chosen = [(findings[index], answers[request.answer]) for index, answers in offered.items()]
    first, answer = chosen[0]
    if results and any(own.column for _, own in chosen):
        if any(own != answer for _, own in chosen):
            raise RefusedError("These findings have different choices. Answer them one by one.")
        lines = [line for finding, _ in chosen for line in part_at(results, finding.file, finding.line)]
        return settle(Settle(lines=lines, settings={answer.column: str(answer.value)}), results)
    settings = {
        answer.key: request.count if answer.is_count and request.count is not None else answer.value
        for _, answer in chosen
        if answer.key
    }
    changes = _without_rows([finding for finding, answer in chosen if not answer.key], study)
    what = f"{counted(len(chosen), 'finding')} in {first.file}" if chosen[1:] else first.place
    said = answer.label if request.count is None else f"{request.count:,}"
    return Edit(f"{what}: {said}", [*changes, study_change(study, settings)] if settings else changes)


def _without_rows(findings: Sequence[Finding], study: Study) -> list[Change]:
    changes = []
    for file in dict.fromkeys(str(finding.file) for finding in findings):
        text = MappingText(file, content_of(study.folder, file))
        lines = {finding.line for finding in findings if finding.file == file}
        for row in [row for row in text.rows if row.line in lines]:
            text.remove(row)
        changes.append(Change(file, text.before, text.content()))
    return changes
