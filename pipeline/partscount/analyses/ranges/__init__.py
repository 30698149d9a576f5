"""How far the results could be off, given the classes that are only assumed."""

from typing import TYPE_CHECKING

from partscount.analysis import Analysis, Figures, Spread, Worksheet

if TYPE_CHECKING:
    from partscount.results.core import CoreResults
    from partscount.results.evaluate import Results
    from partscount.results.review import Review


class _Ranges(Analysis):
    name = "ranges"
    extends_prediction = True

    def evaluate(self, core: "CoreResults", with_what_ifs: bool) -> Figures | None:
        from partscount.analyses.ranges.evaluate import evaluate_ranges

        return evaluate_ranges(core) if with_what_ifs and core.blocks else None

    def show(self, results: "Results") -> None:
        from partscount.analyses.ranges.terminal import show_ranges

        if (ranges := results.figures.get(self.name)) and ranges.has_assumptions:
            show_ranges(ranges, results)

    def spread(self, results: "Results") -> Spread | None:
        from partscount.analyses.ranges.spread import spread_of

        ranges = results.figures.get(self.name)
        return spread_of(ranges) if ranges and ranges.has_assumptions else None

    def worksheets(self, results: "Results") -> list[Worksheet]:
        from partscount.analyses.ranges.workbook import range_worksheets

        ranges = results.figures.get(self.name)
        return range_worksheets(ranges, results) if ranges and ranges.has_assumptions else []

    def view(self, review: "Review") -> object:
        from partscount.analyses.ranges.chapter import ranges_view

        ranges = review.results.figures.get(self.name)
        return ranges_view(ranges, review.results) if ranges and ranges.has_assumptions else None


ANALYSIS = _Ranges()
