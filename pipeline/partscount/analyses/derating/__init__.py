"""Each part's stresses against the limits of a derating standard."""

from typing import TYPE_CHECKING, Any

from partscount.analysis import Analysis, Figures, Violation, Worksheet

if TYPE_CHECKING:
    from click import Command

    from partscount.results.core import CoreResults
    from partscount.results.evaluate import Results
    from partscount.results.review import Review
    from partscount.study.context import Context
    from partscount.study.fields import Keys


class _Derating(Analysis):
    name = "derating"
    asked_for_by = ("derating",)
    sections = {"derating": "the derating of the parts"}

    def __init__(self, without_its_table: bool) -> None:
        self._without_its_table = without_its_table

    def commands(self) -> "list[Command]":
        from partscount.analyses.derating.command import COMMANDS

        return COMMANDS

    def keys(self) -> "type[Keys]":
        from partscount.analyses.derating.keys import DeratingKeys

        return DeratingKeys

    def read(self, keys: Any, context: "Context") -> object:
        from partscount.analyses.derating.keys import DeratingTable, read_derating

        if keys.derating is None and not self._without_its_table:
            return None
        return read_derating(keys.derating or DeratingTable(), context)

    def evaluate(self, core: "CoreResults", with_what_ifs: bool) -> Figures | None:
        if (book := core.study.inputs[self.name]) is None:
            return None
        from partscount.analyses.derating.evaluate import evaluate_derating

        return evaluate_derating(core, book)

    def violations(self, results: "Results") -> list[Violation]:
        if self.name not in results.figures:
            return []
        from partscount.analyses.derating.words import REMEDY, sentence

        failed = results.figures[self.name].having("fail")
        return [Violation("derating", line.block, line.file, line.line, sentence(line), REMEDY) for line in failed]

    def show(self, results: "Results") -> None:
        if self.name in results.figures:
            from partscount.analyses.derating.terminal import show_derating
            from partscount.console.terminal import say

            say()
            show_derating(results.figures[self.name], results.study.folder)

    def worksheets(self, results: "Results") -> list[Worksheet]:
        if self.name not in results.figures:
            return []
        from partscount.analyses.derating.workbook import derating_worksheets

        return derating_worksheets(results.figures[self.name])

    def used_tables(self, results: "Results") -> list[str]:
        from partscount.analyses.derating.keys import ECSS

        if self.name not in results.figures:
            return []
        return ["rules/**/*.csv", *["derating/ecss.csv"] * (ECSS in results.figures[self.name].book.titles)]

    def view(self, review: "Review") -> object:
        if not ((derating := review.results.figures.get(self.name)) and derating.blocks):
            return None
        from partscount.analyses.derating.chapter import derating_view

        return derating_view(derating, review.results.study)


ANALYSIS = _Derating(without_its_table=False)
# For `partscount derate`, which asks for it even of a study that does not.
ASKED_FOR = _Derating(without_its_table=True)
