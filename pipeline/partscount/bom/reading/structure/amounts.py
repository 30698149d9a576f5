"""Quantities that are no plain count for one board: spares, units, batches, and counts of parts that are left off."""

import re

import polars as pl

from partscount.bom.options import ReadingOptions
from partscount.bom.reading.quantity import batch_choices, written_count
from partscount.bom.reading.words import is_word
from partscount.bom.table import is_flat
from partscount.findings import Choice, Finding, quoted, warning

_CODE = "unclear-quantity"
_SPARES = r"(?i)^([0-9]+) ?(?:pcs ?)?[(,]? ?(?:\+|plus) ?[0-9]+ ?(?:spares?|extras?|reserve|attrition|ersatz)\)?$"


def with_counts(rows: pl.DataFrame, file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """Adds `written`, the quantity with its unit, and `count`, which is null unless that is a number of pieces."""
    numbers = rows["quantity"].cast(pl.UInt16, strict=False)  # Most files have nothing else.
    count = written_count(pl.col("quantity")) if numbers.has_nulls() else numbers.cast(pl.Int64)
    lines = rows.with_columns(written="quantity", count=count)
    if lines["count"].has_nulls():
        spared = pl.col("quantity").str.extract(_SPARES).cast(pl.Int64, strict=False)
        lines = lines.with_columns(count=pl.coalesce("count", spared))
    if is_flat(rows) or not (rows["unit"] != "").any():
        return lines, []
    units = [
        unit
        for unit in rows["unit"].unique()
        if re.search(r"\w", unit) and not is_word(unit.upper().rstrip("."), "piece")
    ]
    is_measure = pl.col("unit").is_in([unit for unit in units if is_word(unit.upper().rstrip("."), "measure")])
    findings = [
        warning(_CODE, file, line, f"the unit {quoted(unit)} may be more than one part; it is taken as one")
        for line, unit in lines.filter(pl.col("unit").is_in(units) & ~is_measure).select("line", "unit").iter_rows()
    ]
    return lines.with_columns(
        written=pl.when(is_measure).then(pl.format("{} {}", "written", "unit").str.strip_chars()).otherwise("written"),
        count=pl.when(~is_measure | (pl.col("count") == 0)).then("count"),
    ), findings


def for_one_board(lines: pl.DataFrame, options: ReadingOptions, file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """Makes `count` that of one copy of its assembly. `lines` has `numbered`, the number of its references."""
    count, numbered = pl.col("count"), pl.col("numbered")
    findings: list[Finding] = []
    if not is_flat(lines) and (lines["copies"] > 1).any():
        lines, findings = _for_one_copy(lines, options, file)
    batch = pl.lit(options.batch) if options.batch else pl.col("batch").cast(pl.Int64, strict=False).fill_null(1)
    if options.batch == 1 or (options.batch is None and (is_flat(lines) or not (lines["batch"] != "").any())):
        lines, of_multiple = _with_common_multiple(lines, file)
        return lines, findings + ([] if options.batch else of_multiple)
    uneven = lines.filter((count % batch != 0) & numbered.is_null())
    findings += [
        warning(
            _CODE,
            file,
            line,
            f"{written:,} parts do not divide among {boards:,} boards; {-(-written // boards):,} are counted",
        )
        for line, written, boards in uneven.select("line", "count", batch.alias("boards")).iter_rows()
    ]
    # An order is rounded up, so what is over the references is no further part.
    is_rounded = (batch > 1) & (count // batch == numbered)
    return lines.with_columns(
        count=pl.when(is_rounded).then(numbered).otherwise((count + batch - 1) // batch)
    ), findings


def _with_common_multiple(lines: pl.DataFrame, file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """Quantities for four boards look just like a board that has one drawn channel four times, so none is divided."""
    if lines["numbered"].null_count() == lines.height or not (lines["count"] > lines["numbered"]).any():
        return lines, []
    listed = lines.filter((pl.col("numbered") > 0) & (pl.col("count") > 0))
    ratios = (listed["count"] / listed["numbered"]).unique()
    if listed.height < 2 or len(ratios) > 1 or (times := int(ratios[0])) != ratios[0] or times < 2:
        return lines, []
    message = f"every quantity is {times} times its references; all are counted, but they may be for {times} boards"
    finding = warning(_CODE, file, listed["line"][0], message).offering(*batch_choices(times))
    # One finding stands for the mismatch of every row.
    return lines.with_columns(numbered=pl.lit(None, pl.Int64)), [finding]


def _for_one_copy(lines: pl.DataFrame, options: ReadingOptions, file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """Some systems print each quantity already multiplied by the assemblies above it."""
    count, numbered, copies = pl.col("count"), pl.col("numbered"), pl.col("copies")
    inner = lines.filter((copies > 1) & (count > 0))
    divides = inner.height > 0 and inner.select((count % copies == 0).all()).item()
    listed = inner.filter(numbered > 0)
    is_shown = divides and listed.height > 0 and listed.select((count == numbered * copies).all()).item()
    findings = []
    if options.quantities == "total" or (options.quantities is None and is_shown):
        uneven = inner.filter(count % copies != 0).select("line", "count", "copies")
        findings = [
            warning(
                _CODE, file, line, f"{written:,} parts do not divide among {among:,} assemblies, and are rounded up"
            )
            for line, written, among in uneven.iter_rows()
        ]
        return lines.with_columns(count=(count + copies - 1) // copies), findings
    if options.quantities is None and divides and listed.is_empty() and inner.height > 1:
        message = (
            "every quantity in an assembly is a multiple of the number of assemblies; each is taken as for one of them"
        )
        choices = (
            Choice("They are for one assembly", ("quantities",), "each"),
            Choice("They are already multiplied", ("quantities",), "total"),
        )
        findings.append(warning(_CODE, file, inner["line"][0], message).offering(*choices))
    return lines, findings


def with_part_left_off(lines: pl.DataFrame, file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """Where a column counts the parts that are fitted, or that are not, a line becomes two."""
    if (
        is_flat(lines)
        or not lines.select(((pl.col("fitted_count") != "") | (pl.col("not_fitted_count") != "")).any()).item()
    ):
        return lines, []
    quantity, off = pl.col("quantity"), pl.col("off")
    lines = lines.with_columns(
        off=pl.coalesce(written_count(pl.col("not_fitted_count")), quantity - written_count(pl.col("fitted_count")), 0)
    )
    findings = [
        warning(
            _CODE,
            file,
            line,
            f"the counts do not add up, since {number:,} of {total:,} parts would be left off; all are counted",
        )
        for line, number, total in lines.filter((off > quantity) | (off < 0))
        .select("line", "off", "quantity")
        .iter_rows()
    ]
    lines = lines.with_columns(off=pl.when(off.is_between(0, quantity)).then(off).otherwise(0))
    is_some = (off > 0) & (off < quantity)
    why = pl.format("the row counts {} of its {} as not fitted", off, quantity)
    left = lines.filter(is_some).with_columns(quantity=off, reference=pl.lit(""), left_off=why)
    lines = lines.with_columns(
        quantity=pl.when(is_some).then(quantity - off).otherwise(quantity),
        left_off=pl.when((off > 0) & ~is_some).then(why).otherwise("left_off"),
    )
    return pl.concat([left, lines]).sort("row", maintain_order=True).drop("row", "off").with_row_index("row"), findings
