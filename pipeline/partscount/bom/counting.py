"""How many parts each row stands for, given its quantity, its references and the other rows."""

import polars as pl

from partscount.bom.quantity import written_count
from partscount.bom.references import expand
from partscount.findings import Finding, quoted, warning

# After any other prefix, a letter is likelier a channel of a repeated circuit than a unit of one package.
_MULTI_UNIT_PREFIXES = [
    "U",
    "IC",
    "AR",
    "DA",
    "DD",
    "N",
    "Q",
    "VT",
    "V",
    "OK",
    "K",
    "RL",
    "RLY",
    "RN",
    "RA",
    "RP",
    "S",
    "SW",
]
_IDENTITY = ("value", "part_number", "part")


def count_parts(rows: pl.DataFrame, file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """Makes `quantity` a number, null where nothing gives one, and keeps the cell as `written`.

    Adds `row`, and `count`, the cell's own number. Leaves out rows that only repeat others.
    """
    lines = rows.with_row_index("row").with_columns(written="quantity", count=written_count(pl.col("quantity")))
    names = expand(lines, file)
    if names.is_empty():
        return lines.with_columns(quantity="count"), []
    names = names.with_columns(numbered=pl.col("name").str.contains(r"^[^ ]*[0-9?*][^ ]*$"))
    lines, names, findings = _without_repeats(lines, names, file)
    lines, names = _without_further_units(lines, names)
    sizes = names.group_by("row").agg(named=pl.len().cast(pl.Int64), numbered=pl.col("numbered").sum().cast(pl.Int64))
    count, numbered = pl.col("count"), pl.col("numbered")
    lines = lines.join(sizes, on="row", how="left", maintain_order="left").with_columns(
        quantity=pl.when(count > 0).then(pl.max_horizontal(count, numbered)).otherwise(pl.coalesce("named", count))
    )
    disagree = lines.filter((count > 0) & (numbered > 0) & ~count.is_between(numbered, "named"))
    findings += [
        warning(
            "quantity-mismatch",
            file,
            line,
            f"the quantity is {written:,}, but the references name {named:,}; {max(written, named):,} are counted",
            "Correct the one that is wrong.",
        )
        for line, written, named in disagree.select("line", "count", "numbered").iter_rows()
    ]
    return lines.drop("named", "numbered"), findings


def _without_repeats(
    lines: pl.DataFrame, names: pl.DataFrame, file: str
) -> tuple[pl.DataFrame, pl.DataFrame, list[Finding]]:
    """A table that only lists parts again is left out. Any other repeat is counted, with a warning."""
    if names["name"].n_unique() == names.height:
        return lines, names, []
    placed = names.with_columns(lines.select("line", "section", "caption", *_IDENTITY)[names["row"]])
    annotated = placed.filter(pl.col("numbered") & ~pl.col("name").str.contains(r"[?*]"))
    annotated = annotated.with_columns(
        again=~pl.col("name").is_first_distinct(), first=pl.col("line").first().over("name")
    )
    again = pl.col("again")
    # Another board in the same sheet may reuse the references, but for other values.
    alike = (pl.col("value") == pl.col("value").first().over("name")) | (pl.col("caption") != "")
    sections = annotated.with_columns(alike=alike).group_by("section").agg(again.all() & (pl.col("alike").mean() > 0.9))
    sections = sections.filter(again)
    dropped = lines.filter(pl.col("section").is_in(sections["section"].implode()))["row"]
    twice = annotated.filter(~pl.col("row").is_in(dropped.implode()))
    copies = twice.group_by("name", *_IDENTITY).agg(pl.col("row").n_unique())["row"]
    findings = []
    if len(copies) > 1 and (copies == 2).all():
        second = twice.filter(again)
        dropped = pl.concat([dropped, second["row"]])
        message = "from here on, the file lists every part a second time; each is counted once"
        findings.append(warning("duplicate-reference", file, second["line"][0], message, "Remove the second listing."))
    is_kept = ~pl.col("row").is_in(dropped.implode())
    repeats = (
        annotated.filter(again & is_kept).group_by("line", maintain_order=True).agg(pl.col("name", "first").first())
    )
    findings += [
        warning(
            "duplicate-reference",
            file,
            line,
            f"{quoted(name)} is already on line {first}; both are counted",
            "Give each part its own reference, or remove the repeat.",
        )
        for line, name, first in repeats.iter_rows()
    ]
    # A list of parts not to fit often repeats the main table, which then has to carry its mark.
    unfit = annotated.filter(~is_kept & (pl.col("caption") != ""))["name"]
    listed = (
        names.filter(is_kept & pl.col("name").is_in(unfit.implode())).group_by("row").agg(pl.col("name").str.join(" "))
    )
    note = pl.when(pl.col("name").is_null()).then("note").otherwise(pl.format("{} | Not fitted: {}", "note", "name"))
    lines = lines.filter(is_kept).join(listed, on="row", how="left", maintain_order="left").with_columns(note=note)
    return lines.drop("name"), names.filter(is_kept), findings


def _without_further_units(lines: pl.DataFrame, names: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """U1A and U1B are one package if they are the same part."""
    names = names.with_row_index("place")
    units = names.filter(pl.col("name").str.contains(r"^[A-Z]+[0-9]+[-.:]?[A-Z]$"))
    if units.is_empty():
        return lines, names
    package = pl.col("name").str.extract(r"^([A-Z]+[0-9]+)")
    further = (
        units.filter(pl.col("name").str.extract("^([A-Z]+)").is_in(_MULTI_UNIT_PREFIXES))
        .join(lines.select("row", *_IDENTITY), on="row", maintain_order="left")
        .filter(~pl.struct(package, *_IDENTITY).is_first_distinct())
    )
    names = names.join(further, on="place", how="anti", maintain_order="left")
    emptied = further.join(names, on="row", how="anti").select("row")
    return lines.join(emptied, on="row", how="anti", maintain_order="left"), names
