"""Lists of references, such as "R1-R5, R9", become one row for each part."""

from collections.abc import Sequence

import polars as pl

from partscount.findings import InputError, error, quoted

MAX_RANGE = 10_000
MAX_REFERENCES = 10_000_000

WRITTEN_NAME = r"[A-Za-z][0-9]+"
_ONE = r"[A-Za-z][A-Za-z_$]{0,7}[1-9][0-9]{0,6}[A-Za-z]?"
# A cell that holds nothing but ordinary references.
PLAIN_LIST = rf"^{_ONE}(?:[-–~.,; \n]+(?:{_ONE}|[0-9]+))*[,; ]*$"
PLAIN_START = "^[A-Z]+[0-9]"
# A cell that starts with something that could be a reference: R1, 2R1, U$3, LED_PWR1, C?, REF**.
STARTS_AS_REFERENCE = r"^[0-9]{0,3}[A-Za-zА-Я_$#][A-Za-zА-Я_$#+.\[-]{0,24}[0-9?*]"
# A cell that starts with the reference of a single part, and not of an assembly as A1 and PCB2 are.
PART_REFERENCE = r"^(?:R|C|L|D|Q|U|J|P|X|Y|T|S|F|K|IC|SW|FB|JP|CN|TP|LED|RN|RV|RT|VR|CR|CON|OSC|XTAL|RLY)[0-9]"
_RANGE = r"^(?<prefix>[^ ~-]*?[^0-9 ~-])(?<first>[0-9]+)[-~](?<again>[^ ~-]*?[^0-9 ~-])?(?<last>[0-9]+)$"
_LEFT_SHORT = r"^[RCLDQU][0-9]+(?:[A-Z][-~]|[-~/:][A-Z]*[0-9])|\.\."
_WITH_FACTOR = r"[0-9] +[x×*] ?[0-9]+$"
_IS_LONG = (pl.col("size") > MAX_RANGE) | (pl.col("least") > 1e15)
_SPELLINGS = (
    (r"\([^)]*\)|(?:^|[ _-])DN[PFI](?:$|[ ,])", ","),
    (r"[‐−]", "-"),
    (r"([0-9])\s*(?:\.{2,3}|--|->|[~〜–—‒÷→]|\s(?:TO|THRU|THROUGH|BIS|À)\s)\s*([\w$#])", "$1~$2"),
    (r"[\[<]([0-9]+)[:~]([0-9]+)[\]>]", "$1~$2"),
    (r"([0-9])\s*-\s+|([0-9])\s+-", "$1$2-"),
    (r"([0-9]):([A-Z]+[0-9])", "$1~$2"),
    (r"[\[\]]", ""),
    (r"[;\n、|&]|\sAND\s", ","),
    (r"([0-9])(?:[./]| ?\+ ?)([A-Z]+[0-9])", "$1,$2"),
    (r"([0-9])(?:[./]| ?\+ ?)([A-Z]+[0-9])", "$1,$2"),  # Again, for the neighbours that the first pass overlapped.
    (r"([0-9][A-Z]?|[?*])\s+", "$1,"),
)


def prefix_of(reference: pl.Expr) -> pl.Expr:
    """The letters of the first reference, in capitals. Eagle's U$1 keeps its $, since it may be any part."""
    return reference.str.extract(r"^[0-9]{0,3}([A-Za-z]+\$?)").str.to_uppercase().fill_null("")


def expand(rows: pl.DataFrame, file: str, *, refuse_long: bool = True) -> pl.DataFrame:
    """`row` and `name`, in capitals, for each reference. `rows` has `row`, `line` and `reference`.

    A `count` column, if there is one, settles whether R1-5 is five parts or one. Without `refuse_long`, a range
    that is too long stays one name.
    """
    names = _names(rows.filter(pl.col("reference") != ""))
    maybe = names["name"].str.contains("[0-9][-~]")
    if not maybe.any():
        return names
    counts = rows.select("row", "line", count=pl.col("count") if "count" in rows.columns else pl.lit(None, pl.Int64))
    names = names.with_row_index("place")
    first, last = (pl.col(end).cast(pl.Float64) for end in ("first", "last"))
    is_short = pl.col("again").is_null() & (last > first) & pl.col("count").ne_missing(pl.col("written"))
    ranges = (
        names.with_columns(written=pl.len().over("row"))
        .filter(maybe)
        .with_columns(pl.col("name").str.extract_groups(_RANGE).struct.unnest())
        .join(counts, on="row")
        .filter(is_short | (pl.col("again") == pl.col("prefix")) & (last != first))
        .with_columns(size=(last - first).abs() + 1, least=pl.min_horizontal(first, last))
    )
    ranges = ranges if refuse_long else ranges.filter(~_IS_LONG)
    _check_ranges(ranges, file)
    numbers = pl.int_ranges(pl.col("least").cast(pl.Int64), (pl.col("least") + pl.col("size")).cast(pl.Int64))
    members = ranges.select("place", "row", "prefix", number=numbers).explode("number")
    members = members.select("place", "row", name=pl.col("prefix") + pl.col("number").cast(pl.String))
    return (
        pl.concat([names.join(ranges, on="place", how="anti"), members])
        .sort("place", maintain_order=True)
        .drop("place")
    )


def unclear_lists(rows: pl.DataFrame, names: pl.DataFrame) -> pl.DataFrame:
    """The `rows` whose `names` may be another number of parts, as in "R1A-R1D", "R1 x8" and "R1-R8 except R4"."""
    numbered = pl.col("numbered")
    words = names.filter(~numbered).join(names.filter(numbered), on="row", how="semi")
    unclear = pl.concat([words, names.filter(pl.col("name").str.contains(_LEFT_SHORT))])["row"]
    return rows.filter(pl.col("row").is_in(unclear.implode()) | pl.col("reference").str.contains(_WITH_FACTOR))


def names_in_any_cell(rows: Sequence[Sequence[str]]) -> list[tuple[int, str]]:
    """The row and name of each ordinary reference, in order, in a table whose columns are not known.

    >>> names_in_any_cell([["2", "R1-R2", "10k"], ["1", "C7", "1n"]])
    [(0, 'R1'), (0, 'R2'), (1, 'C7')]
    """
    places = [(index, cell) for index, cells in enumerate(rows) for cell in cells]
    cells = pl.DataFrame(places, schema={"line": pl.Int64, "reference": pl.String}, orient="row").with_row_index("row")
    try:
        names = expand(cells.filter(pl.col("reference").str.contains(STARTS_AS_REFERENCE)), "", refuse_long=False)
    except InputError:
        return []
    ordinary = names.filter(pl.col("name").str.contains(f"^{_ONE}$"))
    return ordinary.join(cells, on="row", maintain_order="left").select("line", "name").rows()


def reference_count(cells: pl.Series) -> pl.Series:
    """How many names each cell writes out; a range is one."""
    return cells.str.count_matches(WRITTEN_NAME)


def split_off(lines: pl.DataFrame, chosen: pl.DataFrame, file: str) -> pl.DataFrame:
    """Splits lines so that the references in `chosen` (`row`, `name`, `tag`) stand apart, and adds `tag`."""
    touched = lines.join(chosen, on="row", how="semi")
    names = expand(touched.with_columns(count=pl.col("quantity") // pl.col("copies")), file).unique(maintain_order=True)
    is_whole, is_last = pl.len().over("row") == 1, pl.col("row").is_last_distinct()
    size = pl.col("size") * pl.col("copies")
    surplus = pl.col("quantity") - size.sum().over("row")
    pieces = (
        names.join(chosen.unique(["row", "name"], keep="first"), on=["row", "name"], how="left", maintain_order="left")
        .group_by("row", "tag", maintain_order=True)
        .agg(pl.col("name").str.join(", "), size=pl.len().cast(pl.Int64))
        .join(touched, on="row")
        .sort("row", "tag", nulls_last=True)
        .with_columns(
            reference=pl.when(is_whole).then("reference").otherwise("name"),
            quantity=pl.when(is_whole).then("quantity").otherwise((size + is_last * surplus).clip(0)),
        )
        .select(*lines.columns, "tag")
    )
    every = pl.concat([lines.join(chosen, on="row", how="anti"), pieces], how="diagonal")
    return every.sort("row", maintain_order=True).drop("row").with_row_index("row")


def _names(rows: pl.DataFrame) -> pl.DataFrame:
    cells = rows.select("row", name=pl.col("reference").str.to_uppercase())
    is_simple = cells["name"].str.contains(r"^[A-Z]+[0-9]+(?:(?:, ?|-)[A-Z]+[0-9]+)*$")
    if not is_simple.all():
        tidied = cells["name"].filter(~is_simple).str.normalize("NFKC")
        for pattern, spelling in _SPELLINGS:
            tidied = tidied.str.replace_all(pattern, spelling)
        cells = cells.with_columns(cells["name"].scatter((~is_simple).arg_true(), tidied))
    name = pl.col("name")
    names = cells.with_columns(name.str.split(",")).explode("name").with_columns(name.str.strip_chars())
    names = names.filter(~name.is_in(["", "-", "~", "N/A"]))
    if is_simple.all():
        return names
    # In "R1, 2, 5-7" the numbers go on with the prefix before them.
    is_bare = name.str.contains(r"^[0-9]+(?:[-~][0-9]+)?$") & ~pl.col("row").is_first_distinct()
    if not names.select(is_bare.any()).item():
        return names
    prefix = pl.when(~is_bare).then(name.str.extract(r"^([A-Z]*)")).forward_fill()
    return names.with_columns(name=pl.when(is_bare).then(prefix + name).otherwise(name))


def _check_ranges(ranges: pl.DataFrame, file: str) -> None:
    long = ranges.filter(_IS_LONG)
    hint = "Check its ends, or give only a quantity."
    if findings := [
        error("range-too-long", file, line, f"the range {quoted(name)} has more than {MAX_RANGE:,} references", hint)
        for line, name in long.select("line", "name").iter_rows()
    ]:
        raise InputError(*findings)
    if ranges["size"].sum() > MAX_REFERENCES:
        message = f"the file's ranges hold more than {MAX_REFERENCES:,} references"
        raise InputError(error("too-large", file, None, message, "Give quantities in place of the ranges."))
