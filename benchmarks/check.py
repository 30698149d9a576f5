"""`check` against `evaluate`, on the example study and on a BOM of 100,000 lines."""

import subprocess
import tempfile
from pathlib import Path

from benchmarks.timing import PARTSCOUNT, ROOT, Ratio, side_by_side

LINES = 100_000
_CLASSES = ("ic.mos.digital.100", "ic.mos.digital.1000", "ic.mos.linear.100", "ic.bipolar.linear.100")


def run() -> list[Ratio]:
    ratios = [_ratio("check of boms/", ROOT / "boms")]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        rows = [f"{_CLASSES[number % len(_CLASSES)]},1,U{number}\n" for number in range(LINES)]
        (folder / "board.csv").write_text("".join(["part,quantity,reference\n", *rows]))
        # One more part stays within this tolerance, so the check traces it to its line and still exits with 0.
        (folder / "study.toml").write_text("[check]\ntolerance = 0.01\n")
        subprocess.run([*PARTSCOUNT, "accept", folder], check=True, capture_output=True)
        ratios.append(_ratio(f"check of {LINES:,} lines", folder))
        with (folder / "board.csv").open("a") as stream:
            stream.write(f"{_CLASSES[0]},1,U{LINES}\n")
        ratios.append(_ratio(f"check of {LINES:,} lines, tracing a new one", folder))
    return ratios


def _ratio(name: str, folder: Path) -> Ratio:
    ours, reference = side_by_side([*PARTSCOUNT, "check", folder], [*PARTSCOUNT, "evaluate", folder], runs=25)
    return Ratio(name, ours, "evaluate", reference, at_most=1.2)
