"""The ranges as sheets of the workbook."""

from partscount.analyses.ranges import words
from partscount.analyses.ranges.evaluate import Ranges
from partscount.analysis import Worksheet
from partscount.results.evaluate import Results

_NOTE = "With every assumed line in its lowest fair class, and in its highest. These are values, not formulas."
# Field of a line, heading and width.
_LINE_COLUMNS = (
    ("block", "Block", 14),
    ("file", "File", 16),
    ("line", "Line", 6),
    ("reference", "References", 18),
    ("description", "Description", 34),
    ("quantity", "N", 7),
    ("assumed_as", "Assumed as", 26),
    ("lowest_fit", "Lowest (FIT)", 12),
    ("rate_fit", "Predicted (FIT)", 12),
    ("highest_fit", "Highest (FIT)", 12),
    ("share", "Share of the range", 12),
    ("lowest_class", "Lowest class", 26),
    ("highest_class", "Highest class", 26),
    ("reason", "Why", 50),
)


def range_worksheets(ranges: Ranges, results: Results) -> list[Worksheet]:
    rows: list[tuple[object, ...]] = [
        (name, "Rate (FIT)", lowest, result.rate_fit, highest)
        for name, result in results.blocks.items()
        for lowest, highest in [ranges.rate_range_fit(name)]
    ]
    for name, one in ranges.configurations.items():
        ends = (end.mission_reliability for end in (one.at_lowest, one.predicted, one.at_highest))
        rows.append((name, f"R({results.study.mission.time_hours:,.10g} h)", *ends, words.verdict(one, ranges)))
    headings = (
        "Block or configuration",
        "Figure",
        "At the lowest rates",
        "Predicted",
        "At the highest rates",
        "Target",
    )
    lines = ([line[field] for field, _, _ in _LINE_COLUMNS] for line in ranges.ranking.lines.iter_rows(named=True))
    deciding = ranges.ranking.configuration
    order = f"The share is of the range of the Q of {deciding}." if deciding else "The share is of all the ranges."
    return [
        Worksheet("Ranges", dict.fromkeys(headings, 22), rows, (_NOTE, words.left_out(ranges))),
        Worksheet("To confirm", {heading: width for _, heading, width in _LINE_COLUMNS}, lines, (order, "")),
    ]
