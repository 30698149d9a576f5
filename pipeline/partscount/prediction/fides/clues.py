"""What only FIDES asks of a line's text, and the size of a board that the study adds."""

from collections.abc import Mapping
from itertools import accumulate

import polars as pl

from partscount.bom.table import TEXT_FIELDS, filled
from partscount.prediction.fides.constants import rules

_WORD_ENDS = {"<": "(?:^|[^A-Z0-9])", ">": "(?:$|[^A-Z0-9])"}
# Where a line gives no pins, for the count of a board's terminations.
_USUAL_PINS = {"ic": 16, "connector": 10, "transistor": 3, "crystal": 4, "switch": 4, "relay": 5}


def with_clues(boms: Mapping[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """Settled lines gain `clue_words`, such as "film=thin"; `clue_classes`, those that are fair; and `clue_joints`."""
    wanted = (*TEXT_FIELDS, "class_family", "assumed", "fair_classes", "part", "quantity", "status", "pins")
    lines = pl.concat(
        (
            bom.select(name for name in wanted if name in bom.columns).with_columns(bom=index)
            for index, bom in enumerate(boms.values())
        ),
        how="diagonal_relaxed",
        rechunk=True,
    )
    blanks = {"fair_classes": pl.List(pl.String), "pins": pl.Int64()}
    lines = lines.with_columns(pl.lit(None, dtype).alias(name) for name, dtype in blanks.items() if name not in lines)
    is_board = lines["class_family"] == "board"
    clues = lines.select(
        clue_words=_words(lines),
        clue_classes=pl.when("assumed").then(pl.col("fair_classes").list.join(" ")),
        clue_joints=pl.when(is_board).then(_terminations()) if is_board.any() else pl.lit(None, pl.Float64),
    )
    starts = accumulate((bom.height for bom in boms.values()), initial=0)
    return {
        name: bom.hstack(clues.slice(start, bom.height))
        for (name, bom), start in zip(boms.items(), starts, strict=False)
    }


def _words(lines: pl.DataFrame) -> pl.Series:
    """Lines that say the same are searched once."""
    fields = filled(lines, TEXT_FIELDS)
    lines = lines.select("class_family", *fields).with_row_index("row")
    firsts = lines.select(pl.col("row").first().over("class_family", *fields)).to_series()
    text = pl.concat_str(pl.lit(""), *fields, separator=" ", ignore_nulls=True)
    texts = lines.filter(firsts == lines["row"]).select("row", "class_family", text=text)
    words = pl.repeat(None, lines.height, dtype=pl.String, eager=True)
    for (family,), own in texts.partition_by("class_family", as_dict=True).items():
        found = [
            pl.when(pl.col("text").str.contains(rule["pattern"].translate(str.maketrans(_WORD_ENDS)))).then(
                pl.lit(f"{rule['fact']}={rule['word']}")
            )
            for rule in rules("clues")
            if family in rule["families"].split()
        ]
        if found:
            own = own.with_columns(pl.col("text").str.to_uppercase())
            words.scatter(own["row"], own.select(pl.concat_str(found, separator=" ", ignore_nulls=True)).to_series())
    return words.gather(firsts)


def _terminations() -> pl.Expr:
    """The block's joints where it counts them; else the pins of its parts, shared among its boards."""
    family, quantity = pl.col("class_family"), pl.col("quantity") * (pl.col("status") == "fitted")
    pins = pl.coalesce("pins", family.replace_strict(_USUAL_PINS, default=2))
    joints = (quantity * pl.col("part").str.contains(r"(?i)^connection\..*solder$")).sum().over("bom")
    of_parts = (quantity * pins * ~family.is_in(["board", "connection"])).sum().over("bom")
    boards = (quantity * (family == "board")).sum().over("bom").clip(1)
    return (pl.when(joints > 0).then(joints).otherwise(of_parts) / boards).ceil().clip(2)
