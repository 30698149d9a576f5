"""The report as a spreadsheet: every line of every BOM, with live formulas for the roll-up."""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import chain, islice
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from partscount import __version__
from partscount.bom.reading.file_kinds import WORKBOOK_KEYWORD
from partscount.figures import counted
from partscount.progress import report_progress
from partscount.report.fides_cells import fides_worksheets
from partscount.report.phase_cells import phase_worksheets
from partscount.report.working_cells import DEFAULTS_WIDTHS, WORKING_COLUMNS, basis_notes, defaults_rows, working_cells
from partscount.results.caveats import nominal_rates, not_the_answer, without_repair
from partscount.results.evaluate import Results

ROWS_OF_A_SHEET = 1_048_575
_LONGEST_TEXT = 32_000
# Field of a line, heading and width.
_LINE_COLUMNS = (
    ("block", "Block", 14),
    ("file", "File", 16),
    ("line", "Line", 6),
    ("reference", "References", 18),
    ("description", "Description", 34),
    ("status", "Status", 13),
    ("quantity", "N", 7),
    ("part", "Class", 26),
    ("quality", "Quality", 12),
    ("lambda_g", "λG (FPMH)", 12),
    ("pi_q", "πQ (blank: in λG)", 10),
    ("pi_l", "πL", 6),
    ("rate_fit", "Rate (FIT)", 12),
    ("basis", "Basis", 10),
    ("family", "Family", 11),
    ("value", "Value", 14),
    ("part_number", "Part number", 20),
    ("footprint", "Footprint", 20),
    ("reason", "Why", 50),
    ("source", "Source", 36),
    ("own", "Own figures", 12),
    ("evidence", "Handbook cell", 12),
    ("caution", "Caution", 30),
    # The totals go by this number, since a spreadsheet matches the names "a" and "A", or "7" and "007", alike.
    ("block_number", "Block no.", 9),
    *WORKING_COLUMNS,
    ("assembly", "Assembly", 30),
    ("assembly_number", "Assembly no.", 9),
)
_ASSEMBLY_WIDTHS = {
    "Block": 14,
    "No.": 6,
    "Assembly": 50,
    "Line": 6,
    "Copies": 8,
    "Parts": 8,
    "Each (FIT)": 12,
    "All (FIT)": 12,
}
_LETTERS = {field: xl_col_to_name(index) for index, (field, _, _) in enumerate(_LINE_COLUMNS)}
_LINE_FORMULA = (
    '=IF({status}#="fitted",1000*{quantity}#*{lambda_g}#*IF({pi_q}#="",1,{pi_q}#)*IF({pi_l}#="",1,{pi_l}#),0)'
).format(**_LETTERS)


@dataclass(frozen=True)
class _Formula:
    """`value` is shown by viewers that do not calculate."""

    text: str
    value: float
    style: Any = None


class _Sheet:
    """Writes row after row. Only a `_Formula` becomes a formula, so users' text stays text."""

    def __init__(self, book: Any, name: str, widths: Iterable[int]) -> None:
        self.name, self.rows = name, 0
        self.page = book.add_worksheet(name)
        self._heading = book.add_format({"bold": True, "bg_color": "#EEF1F5", "bottom": 1, "text_wrap": True})
        for column, width in enumerate(widths):
            self.page.set_column(column, column, width)

    def add(self, cells: Iterable[object] = (), style: Any = None) -> None:
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                text = cell if len(cell) <= _LONGEST_TEXT else f"{cell[:_LONGEST_TEXT]}… (cut to fit a cell)"
                # The writer would take text in <r> tags for markup of its own.
                text += " " * text.endswith("</r>")
                if text:
                    self.page.write_string(self.rows, column, text, style)
            elif isinstance(cell, _Formula):
                self.page.write_formula(self.rows, column, cell.text, cell.style or style, cell.value)
            elif cell is not None:
                self.page.write_number(self.rows, column, cell, style)
        self.rows += 1

    def head(self, headings: Iterable[str]) -> None:
        self.add(headings, self._heading)

    def cells(self, field: str) -> str:
        """A whole column of a sheet of lines, so that no sorting takes a line out of it."""
        return f"'{self.name}'!${_LETTERS[field]}$2:${_LETTERS[field]}${self.rows}"


def render_workbook(results: Results) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"constant_memory": True}) as book:
        # A fixed date keeps the file the same from run to run.
        properties = {"keywords": WORKBOOK_KEYWORD, "created": datetime(2000, 1, 1)}
        book.set_properties({**properties, "comments": f"Written by partscount {__version__}"})
        blocks = _Sheet(book, "Blocks", (22, 28, 24, 14, 12, 12, 14, 14, 12, 12, 24))
        _write_reliability(book, results)
        sheets = _write_lines(book, results)
        _write_blocks(blocks, book, results, sheets)
        if assemblies := list(_assembly_rows(results, sheets)):
            _write_table(book, "Assemblies", _ASSEMBLY_WIDTHS, assemblies)
        if defaults := defaults_rows(results):
            _write_table(book, "Defaults", DEFAULTS_WIDTHS, defaults)
        own = (*fides_worksheets(results), *phase_worksheets(results))
        for table in chain(own, *(one.worksheets(results) for one in results.study.analyses)):
            _write_table(book, *table)
        findings = ((one.file, one.line, one.code, one.message, one.hint) for one in results.findings)
        _write_table(book, "Findings", {"File": 22, "Line": 6, "Code": 20, "Finding": 90, "Hint": 60}, findings)
    return stream.getvalue()


def _write_table(
    book: Any, name: str, widths: dict[str, int], rows: Iterable[Iterable[object]], notes: Sequence[str] = ()
) -> None:
    """What one sheet cannot hold goes on in "NAME 2", and so on."""
    remaining, number = iter(rows), 1
    first = list(islice(remaining, 1))
    while first or number == 1:
        sheet = _Sheet(book, f"{name} {number}" if number > 1 else name, widths.values())
        for note in notes:
            sheet.add([note])
        sheet.head(widths)
        for row in chain(first, islice(remaining, ROWS_OF_A_SHEET - sheet.rows)):
            sheet.add(row)
        first, number = list(islice(remaining, 1)), number + 1


def _write_lines(book: Any, results: Results) -> dict[str, list[_Sheet]]:
    """Returns the sheets that hold each block's lines."""
    boms = {name: result.bom for name, result in results.blocks.items() if result.bom}
    total, done = sum(bom.lines.height for bom in boms.values()), 0
    numbers = {name: number for number, name in enumerate(results.blocks, start=1)}
    sheets: dict[str, list[_Sheet]] = {name: [] for name in boms}
    for name, bom in boms.items():
        rest, places = bom.lines, {one.path: place for place, one in enumerate(bom.assemblies, start=1)}
        while rest.height:
            if done % ROWS_OF_A_SHEET == 0:
                sheet = _sheet_of_lines(book, done // ROWS_OF_A_SHEET, min(total - done, ROWS_OF_A_SHEET))
            lines = rest.head(ROWS_OF_A_SHEET - done % ROWS_OF_A_SHEET)
            sheets[name].append(sheet)
            for line in lines.iter_rows(named=True):
                line["block"], line["block_number"] = name, numbers[name]
                line["assembly_number"] = places.get(line["assembly"])
                line |= working_cells(bom, line["working"])
                line["basis"] = next((flag for flag in ("unrated", "assumed", "added") if line[flag]), "")
                line["rate_fit"] = _Formula(_LINE_FORMULA.replace("#", str(sheet.rows + 1)), line["rate_fit"] or 0)
                sheet.add([line[field] for field in _LETTERS])
                done += 1
                if done % 1000 == 0:
                    report_progress("Writing lines", done, total)
            rest = rest.slice(lines.height)
    return sheets


def _sheet_of_lines(book: Any, index: int, lines: int) -> _Sheet:
    sheet = _Sheet(book, f"Lines {index + 1}" if index else "Lines", (width for _, _, width in _LINE_COLUMNS))
    sheet.head(heading for _, heading, _ in _LINE_COLUMNS)
    sheet.page.freeze_panes(1, 0)
    sheet.page.autofilter(0, 0, lines, len(_LINE_COLUMNS) - 1)
    return sheet


def _write_blocks(sheet: _Sheet, book: Any, results: Results, sheets: dict[str, list[_Sheet]]) -> None:
    bold, share = book.add_format({"bold": True}), book.add_format({"num_format": "0.0%"})
    mission = results.study.mission
    sheet.add([results.study.title], bold)
    if results.library:
        defaulted = f" Assumed by default: {', '.join(mission.defaulted)}." if mission.defaulted else ""
        sheet.add([f"{mission.basis}.{defaulted}"])
        sheet.add(["A line's rate is 1000 × N × λG × πQ × πL. The rates below follow any edit of the lines."])
        for note in basis_notes(results):
            sheet.add([note])
    if caveat := nominal_rates(results.study):
        sheet.add([caveat])
    for note in _unrated_notes(results):
        sheet.add([note], bold)
    sheet.add()
    parts = ("Fitted parts", "Unrated parts", "Assumed (FIT)", "Assumed share", "Board added", "Joints added")
    sheet.head(("Block", "Title", "BOM or source", "Rate (FIT)", *parts, "MTBF (h), not a service life"))
    for number, (name, result) in enumerate(results.blocks.items(), start=1):
        bom, keys, row = result.bom, result.block.keys, sheet.rows + 1
        mtbf = _Formula(f"=1E9/D{row}", result.mtbf_hours) if result.rate_fit else None
        if bom is None:
            sheet.add(
                (name, keys.title, keys.source or "Given by the study", result.rate_fit, *[None] * len(parts), mtbf)
            )
            continue
        own = sheets[name]
        sheet.add(
            (
                name,
                keys.title,
                bom.file,
                _Formula(_sum(own, number, "rate_fit"), bom.rate_fit),
                _Formula(_sum(own, number, "quantity", status="fitted", basis="<>added"), bom.summary.fitted_parts),
                _Formula(_sum(own, number, "quantity", basis="unrated"), bom.summary.unrated),
                _Formula(_sum(own, number, "rate_fit", basis="assumed"), bom.assumed_fit),
                _Formula(f"=IF(D{row}=0,0,G{row}/D{row})", bom.assumed_share, share),
                keys.board or "no",
                sum(keys.solder_joints.values()) or "no",
                mtbf,
            )
        )


def _assembly_rows(results: Results, sheets: dict[str, list[_Sheet]]) -> Iterator[tuple[object, ...]]:
    """Those inside an assembly follow it, so its lines have a run of numbers."""
    for number, (name, result) in enumerate(results.blocks.items(), start=1):
        assemblies = result.bom.assemblies if result.bom else []
        for place, one in enumerate(assemblies, start=1):
            last = next(
                (at for at in range(place, len(assemblies)) if not one.holds(assemblies[at].path)), len(assemblies)
            )
            run = [("assembly_number", f">={place}"), ("assembly_number", f"<={last}")]
            parts = _Formula(_sum(sheets[name], number, "quantity", *run, status="fitted"), one.fitted_parts)
            rate = _sum(sheets[name], number, "rate_fit", *run)
            each = _Formula(f"=({rate[1:]})/{one.copies}", one.each_fit)
            yield name, place, one.path, one.line, one.copies, parts, each, _Formula(rate, one.rate_fit)


def _sum(sheets: Sequence[_Sheet], block_number: int, field: str, *pairs: tuple[str, str], **conditions: str) -> str:
    def term(sheet: _Sheet) -> str:
        tests = "".join(f',{sheet.cells(column)},"{wanted}"' for column, wanted in (*pairs, *conditions.items()))
        return f"SUMIFS({sheet.cells(field)},{sheet.cells('block_number')},{block_number}{tests})"

    return "=" + ("+".join(map(term, sheets)) or "0")


def _write_reliability(book: Any, results: Results) -> None:
    caveats = *filter(None, (not_the_answer(results.study), without_repair(results.study))), *_unrated_notes(results)
    notes = ["These are values, not formulas: run partscount again after a change.", *caveats, ""]
    rows = (
        (name, *cells)
        for name, result in (*results.configurations.items(), *results.blocks.items())
        for cells in zip(results.study.mission.times_hours, result.reliability, result.unreliability, strict=True)
    )
    widths = {"Configuration or block": 26, "Time (h)": 14, "Reliability": 22, "Unreliability": 22}
    _write_table(book, "Reliability", widths, rows, notes)


def _unrated_notes(results: Results) -> list[str]:
    count = results.unrated_parts
    return [f"Every figure leaves out {counted(count, 'unrated part')}."] if count else []
