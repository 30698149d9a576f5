"""The appearance of an xls file, through xlrd."""

import io
import re
from itertools import pairwise
from typing import Any

import xlrd

from partscount.tables.looks import Appearance

# xlrd passes over the BIFF8 record CF. This finds one that has a font, which follows any number format.
_CONDITIONAL_FONT = re.compile(rb"(?s)\xb1\x01..[\x01\x02][\x00-\x08].{7}([\x04-\x07\x14-\x17\x24-\x27\x34-\x37])(.).")
_HAS_NUMBER_FORMAT, _IS_OWN_FORMAT = 0x02, 0x01
_FONT_EFFECTS_AT = 68
_STRUCK = (b"\x80\x00", b"\x82\x00")  # Upright, and in italics.


def appearances(content: bytes) -> dict[str, Appearance]:
    """By the name of the sheet."""
    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    shown = {page.name: _appearance(book, page) for page in book.sheets()}
    if any(map(_strikes, _CONDITIONAL_FONT.finditer(content))):
        for appearance in shown.values():
            appearance.note_conditional_strike()
    return shown


def _strikes(record: re.Match[bytes]) -> bool:
    content, font = record.string, record.end()
    if record[1][0] & _HAS_NUMBER_FORMAT:
        font += int.from_bytes(content[font : font + 2], "little") if record[2][0] & _IS_OWN_FORMAT else 2
    return content[font + _FONT_EFFECTS_AT : font + _FONT_EFFECTS_AT + 2] in _STRUCK


def _appearance(book: Any, page: Any) -> Appearance:
    shown = Appearance()
    shown.merges = [(left, top + 1, bottom) for top, bottom, left, _ in page.merged_cells if bottom > top + 1]
    for index, row in page.rowinfo_map.items():
        if row.hidden or row.height == 0:
            shown.note("hidden", index + 1)
    for (index, column), note in page.cell_note_map.items():
        shown.note("comment", index + 1, column, note.text)
    for index in range(page.nrows):
        for column, cell in enumerate(page.row(index)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                shown.texts[index + 1, column] = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
            elif (text := str(cell.value)).strip():
                shown.starts.setdefault(index + 1, column)
                style = book.xf_list[cell.xf_index]
                fonts = [(0, style.font_index), *page.rich_text_runlist_map.get((index, column), ()), (len(text), 0)]
                runs = [
                    (text[start:end], bool(book.font_list[font].struck_out))
                    for (start, font), (end, _) in pairwise(fonts)
                ]
                shown.note_runs(index + 1, column, runs)
                shown.note_indent(index + 1, column, style.alignment.indent_level)
    return shown
