"""How many parts each row stands for, given its quantity, its references and the other rows."""

import polars as pl

from partscount.bom.options import ReadingOptions
from partscount.bom.reading.choices import AS_READ, ROW
from partscount.bom.reading.references import expand, unclear_lists
from partscount.bom.reading.repeats import IDENTITY, without_repeats, without_second_copy
from partscount.bom.reading.structure.amounts import for_one_board
from partscount.bom.reading.words import within
from partscount.bom.table import is_flat, with_structure
from partscount.findings import Choice, Finding, quoted, warning

_LETTERS = (
    Choice("Letters are the units of a package", ("letters",), "units"),
    Choice("Letters are channels, each with its own part", ("letters",), "channels"),
)
# After any other prefix, a letter is likelier a channel of a repeated circuit than a unit of one package.
_MULTI_UNIT = "^(?:U|IC|AR|DA|DD|N|Q|VT|V|OK|K|RL|RLY|RN|RA|RP|S|SW)[0-9]"
_WRITTEN_OUT = "^[A-Z]+[0-9]+(?:, ?[A-Z]+[0-9]+)*$"


def count_parts(lines: pl.DataFrame, options: ReadingOptions, file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """Makes `quantity` the number in one copy of the assembly, null where nothing gives one.

    `lines` has `count`, the cell's own number. Adds `row`, and leaves out rows that only repeat others.
    """
    lines = lines.with_row_index("row")
    if _is_plain(lines, options):
        return lines.with_columns(quantity="count"), []
    names = expand(lines, file) if lines["reference"].max() else pl.DataFrame()
    if names.is_empty():
        lines, findings = for_one_board(lines.with_columns(numbered=pl.lit(None, pl.Int64)), options, file)
        lines, repeats = without_second_copy(
            lines.drop("numbered").with_columns(quantity="count"), options.repeats, file
        )
        return lines, findings + repeats
    names = names.with_columns(numbered=pl.col("name").str.contains(r"^[^ ]*[0-9?*][^ ]*$"))
    lines, names, findings = without_repeats(lines, names, options.repeats, file)
    lines, names, of_units = _without_further_units(lines, names, options.letters, file)
    sizes = names.group_by("row").agg(named=pl.len().cast(pl.Int64), numbered=pl.col("numbered").sum().cast(pl.Int64))
    count, numbered = pl.col("count"), pl.col("numbered")
    lines, of_batch = for_one_board(lines.join(sizes, on="row", how="left", maintain_order="left"), options, file)
    findings += of_units + of_batch
    lines = lines.with_columns(
        quantity=pl.when(count > 0).then(pl.max_horizontal(count, numbered)).otherwise(pl.coalesce("named", count))
    )
    disagree = lines.filter((count > 0) & (numbered > 0) & ~count.is_between(numbered, "named"))
    if disagree.height:
        # The quantity may be that of the fitted parts only.
        off = pl.col("not_fitted_count").cast(pl.Int64, strict=False).fill_null(0)
        disagree = with_structure(disagree).filter(
            (count + off != numbered) & ((pl.col("fitted_count") == "") | (count > numbered))
        )
    findings += [_mismatch(file, *row) for row in disagree.select("line", "count", "numbered").iter_rows()]
    if lines["count"].has_nulls():
        unclear = unclear_lists(lines["row", "line", "reference", "quantity", "count"].filter(count.is_null()), names)
        findings += [_unclear_list(file, *row) for row in unclear["line", "reference", "quantity"].iter_rows()]
    return lines.drop("named", "numbered"), findings


def _is_plain(lines: pl.DataFrame, options: ReadingOptions) -> bool:
    """As in most files, every quantity is that of its references, and each of those is written out, and once."""
    references = lines["reference"]
    if options.batch or not is_flat(lines) or not references.str.contains(_WRITTEN_OUT).all():
        return False
    names = references.str.split(",")
    agree = names.list.len().eq_missing(lines["count"]).all()
    return agree and names.explode().str.strip_prefix(" ").n_unique() == lines["count"].sum()


def _mismatch(file: str, line: int, written: int, named: int) -> Finding:
    message = f"the quantity is {written:,}, but the references name {named:,}; {max(written, named):,} are counted"
    fewer = Choice(f"There are {min(written, named):,}", ROW, min(written, named))
    return warning("quantity-mismatch", file, line, message, "Correct the one that is wrong.").offering(AS_READ, fewer)


def _unclear_list(file: str, line: int, references: str, counted: int) -> Finding:
    message = f"the references {quoted(references)} are not a plain list, and are counted as {counted:,}"
    return warning("unclear-quantity", file, line, message, "Write them out, or give a quantity.").offering(AS_READ)


def _without_further_units(
    lines: pl.DataFrame, names: pl.DataFrame, letters: str | None, file: str
) -> tuple[pl.DataFrame, pl.DataFrame, list[Finding]]:
    """U1A and U1B are one package if they are the same part."""
    names = names.with_row_index("place")
    units = names.filter(pl.col("name").str.contains(r"^[A-Z]+[0-9]+[-.:]?[A-Z]$"))
    # A capacitor has no units, so C1A and C1B show that this board's letters are channels.
    are_channels = lines["count"].is_not_null().all() and units["name"].str.contains("^C[0-9]").sum() > 1
    if units.is_empty() or letters == "channels" or (are_channels and letters is None):
        return lines, names, []
    package = pl.col("name").str.extract(r"^([A-Z]+[0-9]+)")
    further = (
        units.filter(pl.col("name").str.contains(_MULTI_UNIT))
        .join(
            lines.select("row", "line", "count", "assembly", "description", *IDENTITY), on="row", maintain_order="left"
        )
        .filter(~pl.struct(package, "assembly", *IDENTITY).is_first_distinct())
    )
    names = names.join(further, on="place", how="anti", maintain_order="left")
    emptied = further.join(names, on="row", how="anti")
    # A unit with a quantity of its own, or a passive with a letter, speaks for channels.
    is_known = pl.concat_str("value", "part_number", "description", separator=" ").str.contains(
        f"(?i){within('multi_unit')}"
    )
    doubted = further if units["name"].str.contains("^[RCLD][0-9]").sum() > 1 else emptied.filter(pl.col("count") > 0)
    doubted = doubted.filter(~is_known)
    findings = [
        warning(
            "unclear-quantity",
            file,
            line,
            f"{quoted(name)} is taken as a further unit of one package, and adds no part",
        ).offering(*_LETTERS)
        for line, name in doubted.head(0 if letters else 1).select("line", "name").iter_rows()
    ]
    return lines.join(emptied, on="row", how="anti", maintain_order="left"), names, findings
