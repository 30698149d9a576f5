"""The appearance of an ods file, from its XML."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from partscount.tables.looks import Appearance

_SIGNS = re.compile(
    rb'line-through-(?:style|type)="(?!none)|visibility="[cf]|<office:annotation|rows-spanned="(?!1")|value-type="error"'
    rb'|margin-left="0*\.?0*[1-9][^<>]*/></style:style>'
)
_NOT_CALCULATED = re.compile(rb"<table:table-cell(?![^<>]*value-type)[^<>]*table:formula")
# A row or cell that is repeated more often than this is filling, out to the edge of the sheet.
_MOST_REPEATS = 10_000
_POINTS = {"in": 72, "cm": 28.35, "mm": 2.835, "pt": 1}
_POINTS_OF_AN_INDENT = 10

Styles = Mapping[str, Mapping[str, str]]


def appearances(content: bytes) -> dict[str, Appearance]:
    """By the name of the sheet."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = [archive.read(name) for name in ("styles.xml", "content.xml") if name in archive.namelist()]
    if not any(map(_SIGNS.search, parts)) and not (b"table:formula" in parts[-1] and _NOT_CALCULATED.search(parts[-1])):
        return {}
    roots = list(map(fromstring, parts))
    styles: dict[str, dict[str, str]] = {}
    for style in (style for root in roots for style in root.iterfind(".//{*}style")):
        own = {key: value for element in style.iter() for key, value in _attributes(element).items()}
        styles[own.get("name", "")] = styles.get(own.get("parent-style-name", ""), {}) | own
    shown = {
        _attributes(table).get("name", ""): _appearance(table, styles) for table in roots[-1].iterfind(".//{*}table")
    }
    applied = {_attributes(condition).get("apply-style-name", "") for condition in roots[-1].iterfind(".//{*}map")}
    if any(_is_struck(styles.get(name, {}), False) for name in applied):
        for appearance in shown.values():
            appearance.note_conditional_strike()
    return shown


def _attributes(element: Element) -> dict[str, str]:
    """Without their namespaces. LibreOffice's own `value-type`, which tells an error, comes last and so wins."""
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def _numbered(elements: list[Element], counter: str) -> Iterator[tuple[int, Element, dict[str, str]]]:
    place = 0
    for element in elements:
        attributes = _attributes(element)
        repeats = int(attributes.get(counter, 1))
        is_filling = element.tag.endswith("cell") and not len(element) and "formula" not in attributes
        for index in range(0 if repeats > _MOST_REPEATS or is_filling else repeats):
            yield place + index, element, attributes
        place += repeats


def _appearance(table: Element, styles: Styles) -> Appearance:
    shown = Appearance()
    columns = _numbered(table.findall(".//{*}table-column"), "number-columns-repeated")
    defaults = {index: attributes.get("default-cell-style-name", "") for index, _, attributes in columns}
    for index, element, of_row in _numbered(table.findall(".//{*}table-row"), "number-rows-repeated"):
        row = index + 1
        if of_row.get("visibility", "visible") != "visible":
            shown.note("hidden", row)
        for column, cell, own in _numbered(list(element), "number-columns-repeated"):
            style = styles.get(
                own.get("style-name") or of_row.get("default-cell-style-name") or defaults.get(column, ""), {}
            )
            runs = [run for text in cell.iterfind("{*}p") for run in _runs(text, _is_struck(style, False), styles)]
            text = "".join(piece for piece, _ in runs)
            if comment := cell.findall("{*}annotation/{*}p"):
                shown.note("comment", row, column, "\n".join("".join(part.itertext()) for part in comment))
            if (spanned := int(own.get("number-rows-spanned", 1))) > 1:
                shown.merges.append((column, row, row + spanned - 1))
            if own.get("value-type") == "error":
                shown.texts[row, column] = text if text.startswith("#") else "#VALUE!"
            elif "formula" in own and "value-type" not in own and not runs:
                shown.texts[row, column] = "=" + own["formula"].partition("=")[2]
            elif text.strip():
                shown.starts.setdefault(row, column)
                shown.note_runs(row, column, runs)
                shown.note_indent(row, column, _indent(style.get("margin-left", "")))
    return shown


def _is_struck(style: Mapping[str, str], inherited: bool) -> bool:
    lines = [style[key] for key in ("text-line-through-style", "text-line-through-type") if key in style]
    return "none" not in lines if lines else inherited


def _runs(element: Element, is_struck: bool, styles: Styles) -> Iterator[tuple[str, bool]]:
    yield element.text or "", is_struck
    for child in element:
        style = styles.get(_attributes(child).get("style-name", ""), {})
        yield from _runs(child, _is_struck(style, is_struck), styles)
        yield child.tail or "", is_struck


def _indent(margin: str) -> int:
    """
    >>> _indent("0.706cm"), _indent("")
    (2, 0)
    """
    found = re.fullmatch(r"([0-9]*\.?[0-9]+)(in|cm|mm|pt)", margin)
    return round(float(found[1]) * _POINTS[found[2]] / _POINTS_OF_AN_INDENT) if found else 0
