"""The lines that the user has picked, and the selectors of the mapping rows that would settle them."""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, fields
from typing import Any, Literal

import polars as pl

from partscount.bom.mapping import SELECTORS, match_lines
from partscount.bom.reading.references import expand
from partscount.prediction.open_parts import OpenPart
from partscount.prediction.open_rows import selectors_of
from partscount.prediction.rated_bom import RatedBom
from partscount.results.core import CoreResults
from partscount.workbench.refusal import RefusedError

Scope = Literal["part", "reference"]
KEY_COLUMNS = ("block", *SELECTORS)


@dataclass(frozen=True)
class Line:
    """`row` is its index in `bom.lines`, and `cells` is that row."""

    block: str
    bom: RatedBom
    row: int
    cells: Mapping[str, Any]

    @property
    def name(self) -> str:
        return str(self.cells["reference"] or self.cells["description"] or f"line {self.cells['line']}")

    @property
    def is_exported(self) -> bool:
        """A mapping settles no other."""
        return not (self.bom.reading.native or self.cells["added"])

    def names(self, references: str = "") -> list[str]:
        """Each reference in that list, or in the line's own."""
        cells = pl.DataFrame({"row": 0, "line": self.cells["line"], "reference": references or self.cells["reference"]})
        return expand(cells, self.bom.file)["name"].to_list()

    def selectors(self, scope: Scope, references: str = "") -> dict[str, str]:
        """`references` narrows a line of several."""
        if scope == "reference" and self.cells["reference"]:
            return {"block": self.block, "reference": " ".join((references or self.cells["reference"]).split())}
        part = OpenPart(**{one.name: self.cells[one.name] for one in fields(OpenPart) if one.default is MISSING})
        selectors = selectors_of(part, self.block) | ({"block": self.block} if scope == "reference" else {})
        return {name: " ".join(cell.split()) for name, cell in selectors.items() if cell}


def boms_of(results: CoreResults) -> dict[str, RatedBom]:
    return {name: result.bom for name, result in results.blocks.items() if result.bom}


def stated_lines(results: CoreResults, block: str) -> pl.DataFrame:
    """Row for row with the rated lines. Their own `settled` lacks the inputs that parts count does not take."""
    assert results.boms, "only a study with BOMs has lines"
    return results.boms.lines(block)


def line_ids(block: str, bom: RatedBom) -> pl.Series:
    """A line keeps its id while others are split or settled."""
    place = ("line", "reference")
    parts = (pl.lit(block), *place, pl.int_range(pl.len()).over(place))
    return bom.lines.select(id=pl.concat_str(*parts, separator=":", ignore_nulls=True)).to_series()


def find_lines(results: CoreResults, ids: Sequence[str]) -> list[Line]:
    lines, boms = [], boms_of(results)
    for block in dict.fromkeys(one.partition(":")[0] for one in ids if one.partition(":")[0] in boms):
        rows = line_ids(block, boms[block]).is_in(list(ids)).arg_true()
        found = zip(rows, boms[block].lines[rows].iter_rows(named=True), strict=True)
        lines += [Line(block, boms[block], row, cells) for row, cells in found]
    if not lines or len(lines) < len(set(ids)):
        raise RefusedError("The lines have changed since they were shown. Look at them again.")
    return lines


def part_at(results: CoreResults, file: str | None, line: int | None) -> list[str]:
    """The ids of the fitted lines at that place, if they are all of one part that a mapping can settle."""
    here = (pl.col("file") == file) & (pl.col("line") == line) & (pl.col("status") == "fitted") & ~pl.col("added")
    boms = {block: bom for block, bom in boms_of(results).items() if bom.file == file and not bom.reading.native}
    found = [bom.lines.with_columns(line_ids(block, bom)).filter(here) for block, bom in boms.items()]
    parts = {row for lines in found for row in lines.select("value", "part_number", "footprint").iter_rows()}
    return [one for lines in found for one in lines["id"]] if len(parts) == 1 else []


def reach(results: CoreResults, selectors: Sequence[Mapping[str, str]], *blocks: str) -> dict[str, pl.DataFrame]:
    """By block, the settled lines that rows with these selectors apply to, once for each `entry` that does.

    If any `blocks` are named, only those are searched.
    """
    cells = {name: [one.get(name, "") for one in selectors] for name in KEY_COLUMNS}
    entries = pl.DataFrame(cells).with_row_index("entry").with_columns(file=pl.lit("the selection"), line=0)
    reached = {}
    for block, bom in boms_of(results).items():
        own = entries.filter(pl.col("block").is_in(["", block]))
        if own.height and not bom.reading.native and (block in blocks or not blocks):
            listed = stated_lines(results, block).filter(~bom.lines["added"]).drop("row").with_row_index("row")
            lines, pairs = match_lines(listed, own, bom.file)
            if pairs.height:
                reached[block] = lines.join(pairs, on="row")
    return reached
