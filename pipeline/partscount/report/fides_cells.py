"""The workbook's sheets on FIDES."""

from partscount.analysis import Worksheet
from partscount.results.core import CoreResults


def fides_worksheets(results: CoreResults, suffix: str = "") -> list[Worksheet]:
    """None unless the blocks are rated by FIDES. `suffix` ends each sheet's name."""
    splits = {name: one.bom.fides for name, one in results.blocks.items() if one.bom and one.bom.fides}
    if not splits:
        return []
    guide = next(iter(splits.values())).guide
    by_phase = [
        (name, phase, *(causes[cause] for cause in guide.causes), one.by_phase_fit[phase])
        for name, one in splits.items()
        for phase, causes in one.split_fit.items()
    ]
    causes = ["Block", "Phase", *(f"{cause.capitalize()} (FIT)" for cause in (*guide.causes, "total"))]
    shares = [
        (name, *map(one.share, (one.fides_fit, one.counted_fit, one.own_fit, one.one_reading_fit)))
        for name, one in splits.items()
    ]
    of_shares = ("Block", "Share by FIDES", "By 217F", "By own figures", "On one reading")
    columns = [column for column in guide.phases[0] if column not in ("line", "own", "source")]
    profile = [[phase[column] for column in columns] for phase in guide.phases]
    basis = f"{results.study.mission.basis}."
    evidence = "The tables come from two second-hand readings of the guide, which was not itself read."
    return [
        Worksheet(
            f"FIDES causes{suffix}", dict.fromkeys(causes, 15), by_phase, (basis, "Rates are per calendar hour.")
        ),
        Worksheet(f"FIDES evidence{suffix}", dict.fromkeys(of_shares, 16), shares, (evidence,)),
        Worksheet(f"FIDES profile{suffix}", dict.fromkeys(columns, 13), profile, (basis,)),
    ]
