"""Lines that cannot be counted as they stand, once it is known what they are."""

import re
import unicodedata
from fractions import Fraction

import polars as pl

from partscount.bom.reading.choices import AS_READ
from partscount.bom.reading.quantity import QUANTITY_HINT
from partscount.bom.reading.words import words_of
from partscount.findings import Finding, error, quoted, warning

_UNREAD = (pl.col("count").is_null() & (pl.col("written") != "")) | pl.col("quantity").is_null()


def native_quantity_faults(lines: pl.DataFrame, file: str) -> list[Finding]:
    if not lines["count"].has_nulls():
        return []
    return [_bad_quantity(file, *row) for row in lines.filter(_UNREAD).select("line", "written").iter_rows()]


def with_quantities_settled(lines: pl.DataFrame, file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """A quantity such as "as required" or "0.5 m" is an error only where it would hide a part that can fail."""
    if not lines["count"].has_nulls():
        return lines, []
    unread = lines.filter(_UNREAD & ~pl.col("mechanical") & (pl.col("mark") == ""))
    findings, skipped, pieces = [], [], []
    for row, line, written, reference, named, family, part in unread.select(
        "row", "line", "written", "reference", pl.col("quantity") // pl.col("copies"), "family", "class"
    ).iter_rows():
        what, share = f"the quantity {quoted(written)} is not a count", _fraction(written)
        is_listed = re.match("[A-Za-z_$]+[0-9?]", reference) is not None
        is_measure = re.fullmatch(rf"[0-9][0-9.,/]* ?{words_of('measure')}\.?", written.upper()) is not None
        # A length of wire, or a piece of a strip of pins, is one part in each place.
        if is_listed and named and (is_measure or (family == "connector" and 0 < share < named)):
            continue
        if not is_listed and (is_measure or (family == "other" and not part)) and not written.startswith(("#", "=")):
            skipped.append(row)
            findings.append(warning("skipped-row", file, line, f"{what}, so the row is not counted"))
        elif is_listed and written and (written[0] not in "-0123456789." or 0 < share < 1):
            findings.append(
                warning("bad-quantity", file, line, f"{what}, so the references are counted", _hint(written))
            )
        elif 0 < share < 1:
            pieces.append(row)
            findings.append(warning("bad-quantity", file, line, f"{what}, and is taken as one piece"))
        else:
            findings.append(_bad_quantity(file, line, written))
    quantity = pl.coalesce("quantity", pl.when(pl.col("row").is_in(pieces)).then("copies"), 0)
    return lines.filter(~pl.col("row").is_in(skipped)).with_columns(quantity=quantity), findings


def lumped_rows(lines: pl.DataFrame, electrical_prefixes: list[str], file: str) -> list[Finding]:
    """Grouping by a blank part number puts unlike things in one row, where a fiducial would hide a connector."""
    if not lines["mechanical"].any():
        return []
    has_list = pl.col("value").str.contains(",", literal=True) & pl.col("reference").str.contains("[, ]")
    findings = []
    for line, references in lines.filter("mechanical", has_list).select("line", "reference").iter_rows():
        prefixes = set(re.findall(r"([A-Z]+)[0-9]", references.upper()))
        if len(prefixes) > 1 and not prefixes.isdisjoint(electrical_prefixes):
            message = "the row seems to group unlike things, and all are taken as non-electrical"
            hint = "Export the BOM grouped by value, or give each kind of part a row."
            findings.append(warning("unclear-quantity", file, line, message, hint).offering(AS_READ))
    return findings


def _fraction(written: str) -> Fraction:
    """0 if it is none.

    >>> [str(_fraction(text)) for text in ("0,25", "1/4", "½", "1e400")]
    ['1/4', '1/4', '1/2', '0']
    """
    text = unicodedata.normalize("NFKC", written).replace(",", ".").replace("⁄", "/")
    is_plain = re.fullmatch(r"[0-9]{0,3}\.[0-9]{1,20}|[0-9]{1,3}/[1-9][0-9]{0,2}", text)
    return Fraction(text) if is_plain else Fraction(0)


def _hint(written: str) -> str:
    if written.startswith("="):
        return "The formula was never calculated: open the file in a spreadsheet, recalculate it and save it."
    return QUANTITY_HINT


def _bad_quantity(file: str, line: int, written: str) -> Finding:
    message = f"the quantity {quoted(written)} is not a count of parts" if written else "the quantity is blank"
    return error("bad-quantity", file, line, message, _hint(written))
