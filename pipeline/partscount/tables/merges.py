"""The cells of an xlsx file that are merged down over several rows. Only the top one holds the text."""

import html
import io
import re
import zipfile

from partscount.tables.extent import column_number
from partscount.tables.sheet import Merge

_FILLED = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})[0-9]+"[^<>/]*>(?!</)')
_RANGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')


def merged_down(content: bytes) -> dict[str, tuple[Merge, ...]]:
    """By the name of the sheet. Empty for any other kind of spreadsheet."""
    if not content.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = set(archive.namelist())
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= members:
            return {}
        paths = {
            link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/")
            for link in _tags("Relationship", archive.read("xl/_rels/workbook.xml.rels"))
        }
        return {
            sheet.get("name", ""): _merges(archive.read(path))
            for sheet in _tags("sheet", archive.read("xl/workbook.xml"))
            if (path := paths.get(sheet.get("id"), "")) in members
        }


def _merges(xml: bytes) -> tuple[Merge, ...]:
    spans = [(column_number(letters), int(top), int(bottom)) for letters, top, bottom in _RANGE.findall(xml)]
    if not (spans := [(column, top, bottom) for column, top, bottom in spans if bottom > top]):
        return ()
    # A sheet's cells start at the first column that has a value.
    first = min(map(column_number, set(_FILLED.findall(xml))), default=1)
    return tuple((f"c{column - first}", top, bottom) for column, top, bottom in spans)


def _tags(name: str, xml: bytes) -> list[dict[str, str]]:
    """The attributes of each tag with this name."""
    return [
        {key: html.unescape(value) for key, value in re.findall(r'\b(\w+)="([^"]*)"', tag)}
        for tag in re.findall(rf"<(?:\w+:)?{name}\s([^<]*)", xml.decode(errors="replace"))
    ]
