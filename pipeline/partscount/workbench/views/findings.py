"""The findings, with those that can be answered alike in one group."""

import re
from dataclasses import dataclass, field

from partscount.findings import Finding
from partscount.workbench.editing.answers import Answer, answers_to
from partscount.workbench.editing.line_answers import needs_makers_rate
from partscount.workbench.state import State

# The buttons say the same.
_CHOICES_IN_WORDS = re.compile(r"(?: Or s|^S)ettle it under \[.*", re.DOTALL)


@dataclass(frozen=True)
class Entry:
    """`index` is its place in the state's findings. `has_line` says that the table of lines can show it."""

    index: int
    finding: Finding
    hint: str
    answers: list[Answer]
    has_line: bool
    takes_makers_rate: bool


@dataclass(frozen=True)
class Group:
    """`common` has the answers that can be given to all its entries at once."""

    entries: list[Entry] = field(default_factory=list)

    @property
    def common(self) -> list[Answer]:
        keys = {(entry.answers[0].key, str(entry.answers[0].value)) for entry in self.entries if entry.answers}
        is_consistent = len({key for key, _ in keys}) == len(keys)
        return self.entries[0].answers if self.entries[1:] and is_consistent else []


def finding_groups(state: State) -> list[Group]:
    """Errors first, and then those with choices, since a choice may change the lines."""
    boms = [result.bom for result in state.results.blocks.values() if result.bom] if state.results else []
    places = {place for bom in boms for place in bom.lines.select("file", "line").iter_rows()}
    exports = {bom.file for bom in boms if not bom.reading.native}
    groups: dict[tuple[bool, bool, str, str, str], Group] = {}
    for index, finding in enumerate(state.findings):
        answers = answers_to(finding, state.study, state.results) if state.study else []
        hint = "" if finding.code == "unrated-part" else _CHOICES_IN_WORDS.sub("", finding.hint or "")
        labels = repr([answer.label for answer in answers])
        key = (finding.severity != "error", not answers, finding.file or "", finding.code, labels)
        has_line = (finding.file, finding.line) in places
        takes_rate = has_line and finding.file in exports and needs_makers_rate(finding)
        entry = Entry(index, finding, hint, answers, has_line, takes_rate)
        groups.setdefault(key, Group()).entries.append(entry)
    return [groups[key] for key in sorted(groups)]
