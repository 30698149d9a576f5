"""Large BOMs, against a script that only imports the same libraries, reads the files and sums a column."""

import random
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.timing import PARTSCOUNT, Ratio, side_by_side

LINES = 100_000
# The peers bring pandas, which pandera would import for nothing, and so double the floor.
_FLOOR = """
import sys
class NoPandas:
    def find_spec(name, path, target):
        if name == "pandas":
            raise ModuleNotFoundError("No module named 'pandas'")
sys.meta_path.insert(0, NoPandas)
import pathlib, numpy, pandera.polars, polars
paths = pathlib.Path(sys.argv[1]).glob("*.csv")
print(sum(polars.read_csv(path, infer_schema=False)["quantity"].cast(int).sum() for path in paths))
"""
_CLASSES = ("resistor.rm,R", "capacitor.cdr,S", "ic.mos.linear.100,B", "diode.zener,JANTX", "coil.fixed,MIL-SPEC")
_PARTS = (
    ("R", "{}k", "RES SMD {}K OHM 1% 0603", "RC0603FR-07{}KL", "Resistor_SMD:R_0603_1608Metric"),
    ("C", "{}nF", "CAP CER {}NF 50V X7R 0402", "GRM155R71H{}KA88D", "Capacitor_SMD:C_0402_1005Metric"),
    ("L", "{}uH", "FIXED IND {}UH 1A", "LQH32CN{}K53L", "Inductor_SMD:L_1210_3225Metric"),
    ("U", "TPS62{}", "IC REG BUCK ADJ", "TPS62{}DRCR", "Package_SON:WSON-10"),
    ("D", "BZX84C{}", "DIODE ZENER {}V", "BZX84C{}LT1G", "Package_TO_SOT_SMD:SOT-23"),
)


def write_native(path: Path, lines: int, chance: random.Random) -> None:
    rows = (f"{chance.choice(_CLASSES)},{chance.randint(1, 40)},Part {index}\n" for index in range(lines))
    path.write_text("part,quality,quantity,description\n" + "".join(rows))


def write_export(path: Path, lines: int, chance: random.Random, *, all_different: bool = False) -> None:
    """Lines drawn from 5,000 parts, unless they are all different. One in twenty is not fitted."""
    rows = ["Designator,quantity,Value,Description,MPN,Footprint,DNP\n"]
    for index in range(lines):
        prefix, *texts = chance.choice(_PARTS)
        count, number = chance.randint(1, 3), index + 1 if all_different else chance.randint(1, 1000)
        references = ", ".join(f"{prefix}{3 * index + place}" for place in range(1, count + 1))
        cells = ",".join(text.format(number) for text in texts)
        rows.append(f'"{references}",{count},{cells},{"DNP" if index % 20 == 7 else ""}\n')
    path.write_text("".join(rows))


def _ratio(name: str, write: Callable[[Path, int, random.Random], None], files: int, at_most: float = 2.5) -> Ratio:
    chance = random.Random(0)
    with tempfile.TemporaryDirectory() as folder:
        for index in range(files):
            write(Path(folder) / f"board_{index}.csv", LINES // files, chance)
        ours, floor = side_by_side((*PARTSCOUNT, "evaluate", folder), (sys.executable, "-c", _FLOOR, folder))
    return Ratio(name, ours, "import, read and sum", floor, at_most)


def run() -> list[Ratio]:
    return [
        _ratio("100,000 native lines in 10 files", write_native, 10, at_most=1.5),
        _ratio("100,000 exported lines in 1 file", write_export, 1),
        _ratio("100,000 exported lines in 10 files", write_export, 10),
        _ratio("100,000 native lines in 100 files", write_native, 100),
        _ratio("100,000 exported lines in 100 files", write_export, 100),
        _ratio("100,000 exported lines, all different parts", partial(write_export, all_different=True), 1),
    ]
