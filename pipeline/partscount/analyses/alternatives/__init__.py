"""The same design on other bases, side by side, and each block's rate against temperature."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from partscount.analysis import Analysis, Figures, Reviewed, Worksheet

if TYPE_CHECKING:
    from partscount.results.core import CoreResults
    from partscount.results.evaluate import Results
    from partscount.results.review import Review
    from partscount.study.context import Context
    from partscount.study.fields import Keys


class _Alternatives(Analysis):
    name = "alternatives"
    asked_for_by = ("alternatives",)
    extends_prediction = True

    def keys(self) -> "type[Keys]":
        from partscount.analyses.alternatives.keys import AlternativeKeys

        return AlternativeKeys

    def read(self, keys: Any, context: "Context") -> object:
        from partscount.analyses.alternatives.keys import read_alternatives

        return read_alternatives(keys, context)

    def evaluate(self, core: "CoreResults", with_what_ifs: bool) -> Figures | None:
        if not (with_what_ifs and core.study.inputs[self.name]):
            return None
        from partscount.analyses.alternatives.evaluate import evaluate_alternatives

        return evaluate_alternatives(core, core.study.inputs[self.name])

    def show(self, results: "Results") -> None:
        if self.name in results.figures:
            from partscount.analyses.alternatives.terminal import show_alternatives

            show_alternatives(results, results.figures[self.name])

    def worksheets(self, results: "Results") -> Sequence[Worksheet]:
        if self.name not in results.figures:
            return ()
        from partscount.analyses.alternatives.workbook import alternative_worksheets

        return alternative_worksheets(results.figures[self.name])

    def used_tables(self, results: "Results") -> list[str]:
        from partscount.results.used_tables import used_tables

        others = results.figures[self.name].by_name.values() if self.name in results.figures else ()
        return [pattern for one in others for pattern in used_tables(one.core)]

    def review(self, results: "Results") -> Reviewed | None:
        from partscount.analyses.alternatives.review import temperature_sweep

        return temperature_sweep(results, results.figures.get(self.name))

    def view(self, review: "Review") -> object:
        from partscount.analyses.alternatives.chapter import alternatives_view

        return alternatives_view(review.results, review.results.figures.get(self.name), review.reviews.get(self.name))


ANALYSIS = _Alternatives()
