"""Availability, and the time to the first outage, of configurations whose blocks are repaired."""

from typing import TYPE_CHECKING, Any

from partscount.analysis import Analysis, Figures, Reviewed, Worksheet

if TYPE_CHECKING:
    from partscount.results.core import CoreResults
    from partscount.results.evaluate import Results
    from partscount.results.review import Review
    from partscount.study.context import Context


class _Repair(Analysis):
    name = "repair"
    extends_configurations = True
    sections = {"availability": "the availability with repair"}

    def read(self, keys: Any, context: "Context") -> object:
        from partscount.analyses.repair.keys import read_repair

        return read_repair(len(keys.phases), context)

    def evaluate(self, core: "CoreResults", with_what_ifs: bool) -> Figures:
        from partscount.analyses.repair.evaluate import evaluate_repair

        return evaluate_repair(core)

    def show(self, results: "Results") -> None:
        from partscount.analyses.repair.terminal import show_repair

        show_repair(results)

    def worksheets(self, results: "Results") -> list[Worksheet]:
        from partscount.analyses.repair.workbook import repair_worksheets

        return repair_worksheets(results)

    def review(self, results: "Results") -> Reviewed:
        from partscount.analyses.repair.review import review_repair

        return review_repair(results)

    def view(self, review: "Review") -> object:
        from partscount.analyses.repair.chapter import repair_view

        return repair_view(review)


ANALYSIS = _Repair()
