"""The words for advice that the terminal and the report share."""

import math
from collections.abc import Callable, Sequence

from partscount import figures
from partscount.analyses.advice.allowance import Topic
from partscount.analyses.advice.maths.cut_sets import CutSet
from partscount.analyses.advice.maths.cuts import Cause
from partscount.analyses.advice.maths.event_importance import EventImportance

ANALYSIS_TITLES: dict[Topic, str] = {
    "cut_sets": "the search for cut sets of order 2",
    "cut_set_counts": "the search for cut sets of higher orders",
    "events": "the importances of single events",
    "importance": "the ranking of blocks and lines",
    "margin_factor": "the margin factor",
    "uncertainty": "the uncertainty analysis",
}
STRUCTURE_ONLY = "The weak points are those of its structure. A phase with needs of its own may have others."
_MOST_PLACES = 3


def what_fails(cut_set: CutSet, label: Callable[[str], str] = str) -> str:
    """`label` gives a block's name as it should be shown."""

    def named(cause: Cause) -> str:
        if cause.kind == "block":
            return label(cause.name)
        return "the standby switch" if cause.kind == "switch" else f"common cause ({cause.name})"

    return " + ".join(map(named, cut_set.causes))


def where(cut_set: CutSet) -> str:
    listed = [place or "in series" for place in cut_set.places[:_MOST_PLACES]]
    return "; ".join([*listed, *(["and elsewhere"] if cut_set.places[_MOST_PLACES:] else [])])


def total(cut_sets: Sequence[CutSet]) -> int:
    return sum(one.count for one in cut_sets)


def alike_events(events: Sequence[EventImportance]) -> list[tuple[str, EventImportance]]:
    """Events that differ only in name share an entry: their names, and the first of them."""
    alike: dict[object, list[EventImportance]] = {}
    for one in events:
        alike.setdefault((one.event.terms, f"{one.probability:.9e} {one.birnbaum:.9e}"), []).append(one)
    return [
        (f"{same[0].name} and {len(same) - 1:,} alike" if same[3:] else ", ".join(one.name for one in same), same[0])
        for same in alike.values()
    ]


def margin_text(factor: float) -> str:
    """A factor, never rounded to the other side of 1.

    >>> margin_text(1.2345), margin_text(0.99996), margin_text(0), margin_text(math.inf)
    ('1.23', '0.99996', 'none', 'any')
    """
    if factor == 0 or math.isinf(factor):
        return "any" if factor else "none"
    return figures.factor(factor)
