"""The report against WeasyPrint alone, `--help` against a bare Python, and growth with the number of boards."""

import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import PARTSCOUNT, ROOT, Command, Ratio, side_by_side, time_process


def run() -> list[Ratio]:
    with tempfile.TemporaryDirectory() as scratch:
        html, pdf = Path(scratch, "report.html"), Path(scratch, "report.pdf")
        time_process((*PARTSCOUNT, "report", "boms", "-o", html))
        ours, alone = side_by_side(
            (*PARTSCOUNT, "report", "boms", "-o", pdf), (sys.executable, "-m", "weasyprint", html, pdf)
        )
        five, twenty, fifty = side_by_side(*(_boards(Path(scratch), count) for count in (5, 20, 50)), runs=2)
    asking, bare = side_by_side((*PARTSCOUNT, "--help"), (sys.executable, "-c", "pass"), runs=20)
    return [
        Ratio("`report` on `boms/`", ours, "WeasyPrint on the same HTML", alone, 1.25),
        Ratio("`--help`", asking, "bare Python", bare, 5),
        Ratio("`report` on 20 boards", twenty, "5 boards", five, 4),
        Ratio("`report` on 50 boards", fifty, "5 boards", five, 10),
    ]


def _boards(scratch: Path, count: int) -> Command:
    folder, boms = scratch / str(count), sorted(ROOT.glob("boms/*.csv"))
    folder.mkdir()
    for index in range(count):
        shutil.copy(boms[index % len(boms)], folder / f"board_{index}.csv")
    return (*PARTSCOUNT, "report", folder, "--handbook", "217D", "--environment", "SF", "-o", scratch / "boards.pdf")
