"""What each assumed line would come to in each class that is fair for it, by its block's own method."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import polars as pl

from partscount.bom.table import RATING_COLUMNS, alike_rows, frame_numbers
from partscount.prediction.open_parts import ALIKE
from partscount.prediction.rated_bom import RatedBom
from partscount.prediction.what_if import rate_as

_CHOICES = ("assumed_as", "lowest_class", "highest_class")
_OF_A_LINE = ("file", "line", "reference", *ALIKE, "quantity", "part_rate_fit", "rate_fit", "working")
_CELL_NAMES = {name: f"cell_{name}" for name in (*RATING_COLUMNS, "style_quality")}
_SETTLED = {"assumed", "fair_classes", *_CELL_NAMES}
_PRICED = {"like": pl.UInt32, "part": pl.String, "part_rate_fit": pl.Float64}


@dataclass(frozen=True)
class FairRates:
    """`lines` has the assumed lines, with their two ends, `row` (an index into `bom.lines`) and `like`.

    `fair_classes[like]` lists `{part, part_rate_fit}`, the lowest first, and last any with no rate on this basis.
    `assumed_as` is the one in use: the class, or the first of a method's fair models.
    """

    bom: RatedBom
    lines: pl.DataFrame
    fair_classes: pl.Series

    @cached_property
    def rate_range_fit(self) -> tuple[float, float]:
        """The block's rate with every assumed line at its lowest, and at its highest."""
        moves = (
            self.lines[end].to_numpy() - self.lines["rate_fit"].to_numpy() for end in ("lowest_fit", "highest_fit")
        )
        lowest, highest = (max(0.0, math.fsum([self.bom.rate_fit, *move.tolist()])) for move in moves)
        return lowest, highest

    @property
    def unpriced_parts(self) -> int:
        """The assumed parts for which no other class has a rate, and whose doubt the range therefore leaves out."""
        return int(self.lines["unpriced"].sum())

    @cached_property
    def to_confirm(self) -> pl.DataFrame:
        """Lines that say the same, with the widest first. Confirming one narrows the block's range by `width_fit`."""
        return widest_first(self.lines, self.fair_classes)


def widest_first(lines: pl.DataFrame, fair_classes: pl.Series, *within: str) -> pl.DataFrame:
    """Joins those of `FairRates.lines` that say the same, and agree in the columns `within`."""
    reference, sums = pl.col("reference"), ("quantity", "rate_fit", "lowest_fit", "highest_fit")
    firsts, places = alike_rows(lines, [*within, *ALIKE, *_CHOICES, "part_rate_fit"])
    # Text is slow to carry through groups, so the first line's is looked up afterwards.
    totals = (
        lines["line", "reference", *sums]
        .with_columns(pl.when(reference != "").then(reference), place=places)
        .group_by("place", maintain_order=True)
        .agg(
            reference, pl.col(sums).sum(), lines="line", width_fit=(pl.col("highest_fit") - pl.col("lowest_fit")).sum()
        )
        .sort("width_fit", "rate_fit", descending=True, maintain_order=True)
    )
    ranked = lines[firsts[totals["place"]]].with_columns(totals.with_columns(reference.list.join(", ")))
    named = ("file", "line", "lines", "reference", *ALIKE, *_CHOICES)
    return ranked.select(*within, *named, *sums, "width_fit", fair_classes[ranked["like"]])


def fair_rates(boms: Sequence[RatedBom]) -> list[FairRates]:
    """Lines that would be rated alike are rated once, and all BOMs in one pass."""
    lines = _assumed(boms)
    alike = ["basis", "inputs", "named", *(name for name in lines.columns if name in _CELL_NAMES.values())]
    firsts, places = alike_rows(lines, alike)
    distinct = lines[firsts].with_row_index("like")
    of_models = _fair_models(boms, distinct)
    asked = distinct.join(of_models, on="like", how="anti").select("bom", "like", "row", part="classes")
    used = of_models.group_by("like").agg(assumed_as=pl.col("part").first())
    choices = distinct.select("like")
    for found in (_choices(boms, asked.explode("part"), of_models), used):
        choices = choices.join(found, on="like", how="left", maintain_order="left")
    heights, fair_classes = Counter(lines["bom"].to_list()), choices.drop_in_place("fair_classes")
    lines = (
        lines.with_columns(choices[places])
        .with_columns(
            assumed_as=pl.coalesce("assumed_as", "part"),
            lowest_fit=pl.min_horizontal("rate_fit", pl.col("quantity") * pl.col("lowest_fit")),
            highest_fit=pl.max_horizontal("rate_fit", pl.col("quantity") * pl.col("highest_fit")),
            unpriced=pl.col("quantity") * (pl.col("priced") < 2),
        )
        .drop(*alike, "bom", "classes", "priced")
    )
    starts = accumulate((heights[index] for index in range(len(boms))), initial=0)
    return [FairRates(bom, lines.slice(next(starts), heights[index]), fair_classes) for index, bom in enumerate(boms)]


def _assumed(boms: Sequence[RatedBom]) -> pl.DataFrame:
    """The assumed lines, with their `classes` and all else that their rate in another class depends on."""
    rated = pl.concat(bom.lines[[*_OF_A_LINE, "assumed"]].with_row_index("row") for bom in boms)
    settled = pl.concat((bom.settled[_among(bom.settled, _SETTLED)] for bom in boms), how="diagonal_relaxed")
    rows = rated["assumed"].arg_true()
    # A line may also be assumed by its model, whatever a mapping has made of the rules' classes.
    classes = pl.concat_list("part")
    classes = pl.when("assumed").then("fair_classes").otherwise(classes) if "fair_classes" in settled else classes
    cells = (pl.col(name).alias(_CELL_NAMES[name]) for name in _among(settled, _CELL_NAMES))
    bases, numbers = [bom.basis for bom in boms], frame_numbers([bom.lines for bom in boms])[rows]
    is_plain_count = pl.Series([basis.rated_by == "count" and not basis.with_vita for basis in bases])[numbers]
    # A line that no model rates has no working, and another class may read any of its inputs.
    own_inputs = pl.coalesce(pl.col("working").cast(pl.Int64), -1 - rows.cast(pl.Int64))
    return (
        rated[rows]
        .with_columns(settled[rows].select(*cells, classes=classes))
        .with_columns(
            bom=numbers,
            basis=pl.Series([bases.index(basis) for basis in bases])[numbers],
            inputs=pl.when(~is_plain_count).then(own_inputs),
            named=pl.col("classes").list.join(" "),
        )
    )


def _among(frame: pl.DataFrame, names: Collection[str]) -> list[str]:
    return [name for name in frame.columns if name in names]


def _fair_models(boms: Sequence[RatedBom], distinct: pl.DataFrame) -> pl.DataFrame:
    """Where a method assumes a model, it prices the fair ones itself, and they stand in place of classes."""
    found = [pl.DataFrame(schema=_PRICED)]
    for lines in distinct.select("basis", "bom", "like", "working").partition_by("basis"):
        if (fair := boms[lines["bom"][0]].workings.fair_models).height:
            found.append(lines.join(fair, on="working", maintain_order="left_right").select(_PRICED.keys()))
    return pl.concat(found)


def _choices(boms: Sequence[RatedBom], asked: pl.DataFrame, of_models: pl.DataFrame) -> pl.DataFrame:
    """For each `like`: its `fair_classes`, and the class and the rate of one part at each end."""
    by_bom = asked.partition_by("bom", as_dict=True, include_key=False)
    answers = rate_as([(boms[index], rows) for (index,), rows in by_bom.items()])
    rates = pl.concat([of_models, *(answer.select(_PRICED.keys()) for answer in answers)])
    part, rate = pl.col("part"), pl.col("part_rate_fit")
    return (
        rates.sort(rate, nulls_last=True, maintain_order=True)
        .group_by("like")
        .agg(
            fair_classes=pl.struct(part, rate),
            lowest_class=part.first(),
            highest_class=part.filter(rate.is_not_null()).last(),
            lowest_fit=rate.min(),
            highest_fit=rate.max(),
            priced=rate.count(),
        )
    )
