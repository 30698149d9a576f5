"""The full table of checks, as a sheet of the workbook."""

from collections.abc import Iterator

from partscount.analyses.derating import words
from partscount.analyses.derating.evaluate import Derating
from partscount.analysis import Worksheet

_OF_A_LINE = {"Block": 14, "File": 16, "Line": 6, "References": 18, "Description": 30, "N": 6, "Class": 24}
_OF_ITS_VERDICT = {"Class assumed": 9, "Verdict": 9, "Why": 50, "Waiver": 30, "Between": 22, "Temperature (°C)": 12}
_OF_A_CHECK = {"Parameter": 22, "Applied": 10, "Rated": 10, "Unit": 6, "Stress": 8, "Limit": 8, "Check": 9}
_WIDTHS = _OF_A_LINE | _OF_ITS_VERDICT | _OF_A_CHECK | {"Origin": 8, "Rule": 44}


def derating_worksheets(derating: Derating) -> list[Worksheet]:
    notes = (
        f"By {' and '.join(derating.book.titles)}. {words.tally(derating.counts)}",
        "A row for each check of each line. The limit is on the stress, or in °C. These are values, not formulas.",
    )
    return [Worksheet("Derating", _WIDTHS, _rows(derating), notes)]


def _rows(derating: Derating) -> Iterator[tuple[object, ...]]:
    for line in derating.lines:
        where = (line.block, line.file, line.line, line.reference, line.description, line.quantity, line.part)
        verdict = ("yes" if line.assumed and line.part else "", line.verdict, words.reason(line), line.waiver)
        start = (*where, *verdict, line.between, line.stresses.temperature_c)
        if not line.checks:
            yield start
        for check in line.checks:
            figures = (check.applied, check.rated, check.unit, check.value if check.is_ratio else None, check.limit)
            yield (*start, check.parameter, *figures, check.verdict, check.origin, check.source)
