"""Finds the table, or tables, in a sheet that a design tool exported."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import polars as pl

from partscount.bom.options import ReadingOptions, spelling
from partscount.bom.reading.choices import AS_READ, Rows
from partscount.bom.reading.columns import assign_fields
from partscount.bom.reading.headings import heading_rows, subjects_of
from partscount.bom.reading.marks import marks_outside
from partscount.bom.reading.part_rows import part_rows
from partscount.bom.reading.references import PLAIN_LIST
from partscount.bom.reading.stated_cells import exported_inputs
from partscount.bom.reading.structure.captions import with_captions
from partscount.bom.reading.survey import survey
from partscount.bom.reading.survey.columns import Columns
from partscount.bom.table import PartTable, with_every_field, with_structure
from partscount.findings import Finding, InputError, error, quoted, warning
from partscount.tables.sheet import Merge, Sheet, kept

MAX_TABLES = 50
_SHIFT_HINT = "Put quotes around a cell that holds the separator, and check how the row was read."


def exported_table(sheet: Sheet, options: ReadingOptions) -> PartTable | None:
    """None if no heading and no column of the sheet looks like a BOM's."""
    headings = heading_rows(sheet, options.columns) or heading_rows(sheet, {"other": options.variant or ""})
    if len(headings) > MAX_TABLES:
        message = f"the sheet has more than {MAX_TABLES} tables with different headings"
        raise InputError(error("too-large", sheet.file, None, message, "Keep one BOM in a file."))
    is_heading = pl.col("line").is_in([line for lines in headings.values() for line in lines])
    if sheet.layout == "KiCad XML":  # Its components may share a line, even with the heading.
        is_heading = pl.int_range(pl.len()) == 0
    cells = sheet.cells.with_columns(section=pl.when(is_heading).then("line").forward_fill(), heads=is_heading)
    cells, boards = with_captions(cells, options)
    cells = kept(cells, ~cells.drop_in_place("heads"))
    tables, unread = [], []
    for heading, lines in headings.items():
        body = kept(cells, cells["section"] == lines[0] if len(lines) == 1 else cells["section"].is_in(lines))
        if table := _section(sheet, body, heading, boards, options):
            tables.append(table)
        elif body.height:
            message = "the table under this heading has no references and no quantities, and is not counted"
            unread.append(
                warning("skipped-row", sheet.file, lines[0], message, "If it lists parts, give quantities.").offering(
                    AS_READ
                )
            )
    # Rows above the first heading are a title, unless they list parts under headings that are not known.
    above = cells.head(cells["section"].null_count())
    above = above.with_columns(section=pl.lit(0, pl.Int64)) if above.height else above
    guessed = _section(sheet, above, [""] * (sheet.cells.width - 1), boards, replace(options, columns={}))
    if guessed and guessed.rows.height > (2 if any(table.rows.height for table in tables) else 0):
        tables.insert(0, guessed)
    if not tables:
        return PartTable(sheet, with_every_field(cells.clear()), {}, ()) if headings and cells.is_empty() else None
    rows = tables[0].rows
    if tables[1:]:
        rows = pl.concat((with_structure(table.rows) for table in tables), how="diagonal")
        rows = rows.sort("line", maintain_order=True)
    skipped = tuple(sorted(line for table in tables for line in table.skipped))
    if outside := [*skipped, *(() if guessed is tables[0] else above["line"])]:
        text = pl.concat_str(pl.exclude("line"), separator=" ").str.strip_chars()
        notes = sheet.cells.filter(pl.col("line").is_in(list(set(outside) - set(boards)))).select("line", text=text)
        unread += marks_outside(notes, rows["reference"], sheet.file)
    return PartTable(
        sheet,
        rows,
        {heading: field for table in tables for heading, field in table.columns.items()},
        (*unread, *(finding for table in tables for finding in table.findings)),
        skipped,
        headed=any(table.headed for table in tables),
        fates=tuple(dict.fromkeys(fate for table in tables for fate in table.fates)),
        variants=tuple(dict.fromkeys(name for table in tables for name in table.variants)),
        has_variant=any(table.has_variant for table in tables),
    )


def _section(
    sheet: Sheet, body: pl.DataFrame, headings: Sequence[str], boards: list[int], options: ReadingOptions
) -> PartTable | None:
    if body.is_empty():
        return None
    heading_of, line = dict(zip(sheet.cells.columns[1:], headings, strict=True)), body["section"][0]
    ignored = [spelling(heading) for heading, meaning in options.headings.items() if meaning == "ignore"]
    heeded = {column: heading for column, heading in heading_of.items() if spelling(heading) not in ignored}
    fields = assign_fields(body[list(heeded)], list(heeded.values()), options.columns) if heeded else {}
    of_field = {field: [column for column in fields if fields[column] == field] for field in fields.values()}
    if not any(headings) and "reference" not in of_field:
        return None
    _check_single(sheet.file, line, {field: [heading_of[column] for column in own] for field, own in of_field.items()})
    findings: list[Finding] = []
    reference = of_field.get("reference", [""])[0]
    if not any(headings):
        body = body.filter(pl.col(reference).str.contains(PLAIN_LIST).cum_max())
        if body.is_empty():
            return None
        message = "no heading is known, so the columns were recognised from their cells"
        hint = "Check the lines with `partscount bom`, or name the block's 'columns'."
        findings.append(warning("guessed-columns", sheet.file, body["line"][0], message, hint))
    elif sheet.name is None:
        width = max(index for index, heading in enumerate(headings) if heading) + 1
        body = _unshifted(body, list(heading_of), width, reference, sheet.file, findings)
    # A count or a reference that spans rows is there once; a value or a mark is for each of them.
    once = {
        column
        for column in heading_of
        if fields.get(column) in ("reference", "quantity") or "item" in subjects_of(heading_of[column])
    }
    body = _filled_down(body, [merge for merge in sheet.merges if merge[0] in set(heading_of) - once])
    # A name in another column may be a part that lacks its quantity.
    is_caption = pl.col("line").is_in(boards) & pl.any_horizontal(pl.col(*{"c0", reference or "c0"}) != "")
    captions = body.filter(is_caption)["line"].to_list() if boards else []
    body = body.filter(~is_caption) if len(captions) else body
    columns = Columns(sheet, line, body, heading_of, fields, options, findings)
    stated = exported_inputs(columns)
    survey(columns)
    if body.is_empty() or not (columns.of("reference") or columns.of("quantity")):
        return None
    read = {**({"assembly": pl.col("board")} if "board" in body.columns else {}), **columns.cells_by_field()}
    rows = with_every_field(columns.body.select("line", "section", "caption", **read))
    rows = rows.with_columns(columns.body.select(stated)) if stated else rows
    told = Rows(sheet, options).with_setting("part", or_count=True)
    rows, skipped, doubts = part_rows(
        rows, body[list(heading_of)], told, sheet.file, is_all_referenced=columns.is_all_referenced
    )
    columns.findings += doubts
    return columns.table(rows, (*skipped, *captions))


def _check_single(file: str, line: int, headings: Mapping[str, Sequence[str]]) -> None:
    """With two tables side by side, the right one's parts would take the left one's values and marks."""
    repeated = [field for field, own in headings.items() if all(own) and len(set(own)) < len(own)]
    if "reference" in repeated and len(repeated) > 1:
        message = f"two columns are headed {quoted(headings['reference'][0])}, so tables seem to stand side by side"
        raise InputError(error("duplicate-column", file, line, message, "Put one below the other."))


def _filled_down(body: pl.DataFrame, merges: Sequence[Merge]) -> pl.DataFrame:
    for column in {column for column, _, _ in merges}:
        bottoms = {top: bottom for own, top, bottom in merges if own == column}
        bottom = pl.col("line").replace_strict(bottoms, default=None, return_dtype=pl.Int64)
        text = pl.when(bottom.is_not_null()).then(column).forward_fill()
        is_covered = (pl.col("line") <= bottom.forward_fill()) & (pl.col(column) == "")
        body = body.with_columns(pl.when(is_covered).then(text).otherwise(column))
    return body


def _unshifted(
    body: pl.DataFrame, columns: Sequence[str], width: int, reference: str, file: str, findings: list[Finding]
) -> pl.DataFrame:
    """Warns of rows that run past the last heading, and mends those whose references lacked their quotes."""
    if width == len(columns):
        return body
    is_long = pl.any_horizontal(pl.col(columns[width:]) != "")
    long = body.filter(is_long)["line"]
    if len(long) > 10 and len(long) > body.height / 2:
        message = "most rows have more cells than there are headings, so a heading may be missing"
        findings.append(warning("shifted-row", file, body["section"][0], message, "Check the lines as they were read."))
    else:
        message = "the row has more cells than there are headings"
        findings += [warning("shifted-row", file, line, message, _SHIFT_HINT) for line in long]
    if not reference:
        return body
    place, mended = columns.index(reference), []
    follower = pl.col(columns[min(place + 1, len(columns) - 1)])
    # A reference that is a word, such as BMP beside the device BMP280, starts no run of numbers.
    may_run_on = pl.col(reference).str.contains("[0-9]$") & follower.str.contains(r"^[A-Z]{1,3}[1-9][0-9]{0,2}$")
    for row in body.filter(may_run_on).iter_rows(named=True):
        cells = [row[column] for column in columns]
        alike, end = re.compile(re.escape(cells[place].rstrip("0123456789")) + "[1-9][0-9]{0,2}"), place + 1
        while end < len(cells) and alike.fullmatch(cells[end]) and cells[end] != cells[place]:
            end += 1
        if end > place + 1:
            cells[place:end] = [", ".join(cells[place:end])]
            mended.append(row | dict(zip(columns, cells + [""] * (end - place - 1), strict=True)))
            message = "the row has more cells than there are headings"
            findings.append(warning("shifted-row", file, row["line"], message, _SHIFT_HINT))
    repairs = pl.DataFrame(mended, schema=body.schema)
    return pl.concat([body.join(repairs, on="line", how="anti"), repairs]).sort("line") if mended else body
