"""Writes a mapping row for each open line of a BOM, for the user to fill in."""

import os
from pathlib import Path

from partscount.bom.mapping import SELECTORS, read_mapping
from partscount.files import write_atomically
from partscount.findings import InputError, error, quoted
from partscount.plain_text import FORMULA_GUARD, csv_cell
from partscount.prediction.open_parts import OpenPart
from partscount.prediction.rated_bom import RatedBom
from partscount.tables.read import read_sheets

_HEADINGS = ("block", *SELECTORS, "class", "quality", "rate", "ignore", "fitted", "source", "suggested", "note")


def write_open_rows(path: Path, bom: RatedBom, block: str) -> int:
    """Adds the rows that the file lacks, and returns their number. They settle nothing until they are filled in."""
    if path.suffix.lower() != ".csv":
        message = f"{quoted(path.name)} is not a .csv file, the only kind of mapping that is written"
        raise InputError(error("bad-output", None, None, message, "Name one, such as mapping.csv."))
    rows, headings = [], list(_HEADINGS)
    if os.path.lexists(path) and not (sheet := read_sheets(path.parent, path.name)[0]).cells.is_empty():
        read_mapping(path.parent, path.name)  # Whatever is not a sound mapping is left alone.
        old = sheet.under_first_row().drop("line").rename({"part": "class", "line_": "line"}, strict=False)
        rows, headings = old.to_dicts(), list(dict.fromkeys([*old.columns, *_HEADINGS]))
    if bom.basis.rated_by == "fides":
        headings = list(dict.fromkeys([*headings, "fides_model", "fides_package", "pins"]))
    known, count = {_key(row) for row in rows}, len(rows)
    for part in (*bom.unrated_parts, *bom.assumed_parts):
        row = {**selectors_of(part, block), "suggested": part.part, "note": f"{part.description}: {part.reason}"}
        if _key(row) not in known:
            known.add(_key(row))
            rows.append(row)
    if len(rows) > count:
        table = [headings, *([row.get(heading) or "" for heading in headings] for row in rows)]
        text = "".join(",".join(map(csv_cell, cells)) + "\n" for cells in table)
        # The byte-order mark tells Excel that this is UTF-8.
        write_atomically(path, text.encode("utf-8-sig"))
    return len(rows) - count


def selectors_of(part: OpenPart, block: str) -> dict[str, str]:
    """What is likeliest to name the same part, and only that, in the next export."""
    if any(map(str.isdigit, part.part_number)):
        return {"part_number": part.part_number}
    # A bare "10u" may be a capacitor or an inductor.
    if any(map(str.isalnum, part.value)) and (part.footprint or not part.reference or part.value[0].isalpha()):
        return {"value": part.value, "footprint": part.footprint}
    return {"block": block, "reference": part.reference} if part.reference else {"description": part.description}


def _key(row: dict[str, str]) -> tuple[str, ...]:
    return tuple(row.get(column, "").replace(FORMULA_GUARD, "").upper() for column in ("block", *SELECTORS))
