"""The alternatives as sheets of the workbook."""

from dataclasses import astuple

from partscount.analyses.alternatives.evaluate import Alternatives
from partscount.analysis import Worksheet
from partscount.report.fides_cells import fides_worksheets

_FAMILIES = ("Alternative", "Family", "Parts", "Unrated", "As stated (FIT)", "Alternative (FIT)", "Change (FIT)")


def alternative_worksheets(alternatives: Alternatives) -> list[Worksheet]:
    others = alternatives.by_name.values()
    if not (rows := [(one.label, *astuple(change)) for one in others for change in one.families]):
        return []
    bases = [f"{one.label}: {one.basis}." for one in others]
    # All alternatives by FIDES share the study's one profile.
    by_fides = [one for one in others if one.basis.rated_by == "fides" != alternatives.stated.basis.rated_by]
    of_fides = fides_worksheets(by_fides[0].core, ", alternative") if by_fides else []
    return [Worksheet("Alternatives", dict.fromkeys(_FAMILIES, 18), rows, bases), *of_fides]
