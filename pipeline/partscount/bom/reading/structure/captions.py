"""Rows that stand alone above others: "Do not fit:", "Resistors", or the name of a board."""

import re
from functools import reduce
from operator import add

import polars as pl

from partscount.bom.options import ReadingOptions
from partscount.bom.reading.marks import is_caption
from partscount.bom.reading.part_rows import CATEGORY, FOOTER
from partscount.bom.reading.references import PLAIN_LIST

BOARD_WORD = re.compile(
    r"(?i)board|\b(?:pcba?s?|cca|cards?|modules?|channels?|ch ?[0-9]+|(?:sub-?)?assembly|assy|panel|variant"
    r"|carte|placa|scheda|kanal|baugruppe|плата)\b|platine|基板|板$"
)
_TIMES = re.compile(
    r"(?i)(?:(?:^|[\s(\[,-])[x×*] ?([0-9]{1,4})|\b(?:qty|quantity)\W{0,3}([0-9]{1,4})"
    r"|\b([0-9]{1,4}) ?(?:[x×]|off|pcs|boards|channels|copies"
    r"|times|units|per \w+|required|used))[\s)\]:]*$|^([0-9]{1,4}) ?[x×] "
)
# These head the same parts in another order, or a page of a report.
_LISTING = re.compile(
    r"(?i)individual|collated|grouped|sorted|summary|\bby (?:value|ref|part|hand)|solder|\bfor [0-9]|\bpage ?[0-9]"
)
_LONGEST_NAME = 60
_NO_TEXT = ("line", "section", "heads")
_TEXTS = pl.exclude(_NO_TEXT)


def times_in(caption: str) -> int | None:
    """
    >>> [times_in(text) for text in ("LED board (x4)", "2x Sensor card", "Driver, 3 off", "Header 2x4", "ICs (4)")]
    [4, 2, 3, None, None]
    """
    found = _TIMES.search(caption[:200])
    return int(next(filter(None, found.groups()))) if found else None


def is_a_board(caption: str) -> bool:
    """Whether it ends as the name of one does, before any number.

    >>> is_a_board("LED board (x4)"), is_a_board("Per channel (8 channels)"), is_a_board("4x PCB standoff")
    (True, True, False)
    """
    name = _TIMES.sub("", caption[:200])
    return re.search(r"(?i)(?:board|card|channel|assembly|assy|pcba?|platine)s?(?: \w{1,2})?\W*$", name) is not None


def with_captions(cells: pl.DataFrame, options: ReadingOptions) -> tuple[pl.DataFrame, list[int]]:
    """Adds `caption`, the mark that a row stands under, and `board` if there are any. Also gives the boards' lines.

    `cells` also has `section` and `heads`.
    """
    filled = reduce(add, ((column != "").cast(pl.UInt32) for column in cells if column.name not in _NO_TEXT))
    plain = cells.with_columns(caption=pl.lit(""))
    if not (filled <= 2).any():
        return plain, []
    alone, text = filled == 1, pl.concat_str(_TEXTS)
    titles = cells.filter(alone).select(text).to_series()
    if marks := [title for title in titles.unique() if is_caption(title)]:
        mark = pl.when(alone).then(pl.when(text.is_in(marks)).then(text).otherwise(pl.lit("")))
        # A mark in a title block or a legend is far above the heading; a caption is right above it.
        ends = pl.col("heads") & ~(pl.lit(alone).shift(1, fill_value=False) & pl.col("section").shift(1).is_not_null())
        caption = pl.when(ends).then(pl.lit("")).otherwise(mark).forward_fill().fill_null("")
        plain = plain.with_columns(cells.select(caption=caption))
    if options.repeats == "once" or not (names := _boards(cells, filled)):
        return plain, []
    board = pl.col("line").replace_strict(names, default=None, return_dtype=pl.String)
    return plain.with_columns(board=board.forward_fill().fill_null("")), list(names)


def _boards(cells: pl.DataFrame, filled: pl.Series) -> dict[int, str]:
    """By line. Empty unless a caption speaks of a board or a number, or references repeat under different ones."""
    is_row = pl.lit(filled > 1) & ~pl.col("heads")
    in_place = (pl.col("section").is_not_null() & ~pl.col("heads")) | pl.col("heads").shift(-1, fill_value=False)
    has_rows = is_row.cast(pl.Int64).cum_sum(reverse=True) > is_row.cast(pl.Int64)
    names = {}
    for line, _, _, *row in (
        cells.select("line", "section", "heads", _TEXTS).filter(pl.lit(filled <= 2) & in_place & has_rows).iter_rows()
    ):
        name, *rest = filter(None, row)
        # "Board:" and its name may stand in two cells.
        if rest and re.fullmatch(r"(?i)(?:board|pcba?|assembly|module)(?: name)?:", name):
            name, rest = rest[0], []
            names[line] = name
        elif not rest and _may_name_board(name):
            names[line] = name.rstrip(": ")
    is_told = any(BOARD_WORD.search(name) or times_in(name) for name in names.values())
    if len(set(names.values())) < 2:
        # A lone caption above the heading is the title of the file.
        is_inside = cells.filter(pl.col("line").is_in(list(names)))["section"].is_not_null().any()
        return names if (is_told and is_inside and len(names) == 1) or any(map(times_in, names.values())) else {}
    return names if is_told or _references_repeat(cells, names) else {}


def _may_name_board(text: str) -> bool:
    if len(text) > _LONGEST_NAME or not any(map(str.isalpha, text)) or is_caption(text) or text.endswith("."):
        return False
    if re.search(PLAIN_LIST, text) and not BOARD_WORD.search(text):
        return False
    is_note = re.search(FOOTER, text.rstrip(":")) or re.search(r"(?i)\b(?:is|are|not|see|use|dn[pfi])\b", text)
    return not (re.match(CATEGORY, text) or _LISTING.search(text) or is_note)


def _references_repeat(cells: pl.DataFrame, names: dict[int, str]) -> bool:
    board = pl.col("line").replace_strict(names, default=None, return_dtype=pl.String).forward_fill()
    places = cells.with_columns(board=board).drop("line", "section", "heads").drop_nulls("board").unpivot(index="board")
    first = pl.col("value").str.extract(r"^([RCLDQUJ][1-9][0-9]?)(?:$|[-, ])")
    return bool(places.select("board", first).drop_nulls().unique()["value"].is_duplicated().any())
