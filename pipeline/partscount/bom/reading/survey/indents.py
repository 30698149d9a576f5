"""Levels that are shown by indents: spaces, a cell's own indent, or leaders such as dots."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import polars as pl

from partscount.bom.reading.references import PART_REFERENCE
from partscount.bom.reading.structure.captions import BOARD_WORD
from partscount.bom.reading.survey.columns import Columns
from partscount.findings import quoted

_LEADERS = tuple(".·>|│├└─+*-")
_LEADER = r"^((?:[.·>|│├└─+*-] *)+)[^\s.·>|│├└─+*-]"
# The sign of .1uF, -5V or >1M is the figure's own, and in a value that of +BATT is the net's.
_FIGURE = r"^(?:[+>-]\.?|\.)[0-9][0-9.,]{0,3} ?(?:[A-Za-zµμΩ%]{1,4}[0-9]?)?(?:$|[ /_,(])|^\+/?-"
_NET = r"^[+-]\w"
_NAMING = ("description", "part_number", "value", "reference", "part", "other", "item")
_ROWS_SAMPLED = 20


def read_indents(columns: Columns) -> None:
    spaces: dict[str | None, Counter[int]] = {}
    for look in columns.sheet.looks:
        if look.kind == "indent":
            spaces.setdefault(look.column, Counter())[look.line] += int(look.text)
    for column in (column for column in columns.headings if columns.fields.get(column) in _NAMING):
        if column in spaces:
            depth = pl.col("line").replace_strict(dict(spaces[column]), default=0, return_dtype=pl.Int64)
            if _read_outline(columns, column, depth, is_spaced=True):
                return
        if _may_have_leaders(columns, column):
            is_signed = pl.col(column).str.contains(
                f"{_FIGURE}|{_NET}" if columns.fields[column] == "value" else _FIGURE
            )
            depth = pl.when(~is_signed).then(pl.col(column).str.extract(_LEADER).str.len_chars()).fill_null(0)
            if _read_outline(columns, column, depth.cast(pl.Int64), is_spaced=False):
                return


def _may_have_leaders(columns: Columns, column: str) -> bool:
    cells = columns.body[column]
    if any(text.startswith(_LEADERS) for text in cells.slice(0, _ROWS_SAMPLED).to_list()):
        return True
    # An assembly's row has no class, and seldom a reference, so most files need no further search.
    is_flat = len(cells) <= _ROWS_SAMPLED or columns.of("part") or columns.is_all_referenced
    return not is_flat and cells.str.contains(_LEADER).any()


def _read_outline(columns: Columns, column: str, depth: pl.Expr, *, is_spaced: bool) -> bool:
    """Whether the depths were read as levels. If they only might be levels, that warns."""
    rows = columns.body.filter(pl.col(column) != "")
    reference = pl.col(name) if (name := columns.of("reference")) else pl.lit("")
    depths, is_part = rows.select(depth.alias("depth"), reference.str.contains(PART_REFERENCE).alias("is_part"))
    if not _is_outline(depths.to_list(), is_part.to_list()):
        return False
    is_inside, holders = depths > depths.min(), rows.filter(depths < depths.shift(-1))
    is_run, is_one_step = (is_inside & is_inside.shift()).any(), depths.n_unique() == 2 and depths.diff().max() == 1
    # One space on a few rows may have come with pasted text, and one star may point to a footnote.
    may_be_stray = is_spaced or rows[column].filter(is_inside).str.starts_with("*").all()
    is_faint = may_be_stray and is_one_step and 2 * is_inside.sum() <= len(depths)
    if (is_run and not is_faint) or any(map(BOARD_WORD.search, holders[column])):
        columns.add("level", pl.when(pl.col(column) != "").then(depth.cast(pl.String)))
        columns.judge(column, "read", "its indents are the levels of the rows")
        return True
    if is_run or (is_spaced and (depths.diff() > 1).any()):
        message = f"the row after {quoted(holders[column][0])} is indented, but is not taken to be inside it"
        columns.warn("unclear-structure", message, line=holders["line"][0])
    return False


def _is_outline(depths: Sequence[int], is_part: Sequence[bool]) -> bool:
    """Cells that are set to the right, or that start with a stray space, go in by uneven steps or under plain parts."""
    steps = [
        (below - above, part) for (above, below), part in zip(pairwise(depths), is_part, strict=False) if below > above
    ]
    if not steps or depths[0] > min(depths) or all(part for _, part in steps):
        return False
    return len({step for step, _ in steps}) == 1 or len(set(depths)) <= 4 < len(depths) / 2
