"""Text becomes rows: with separators, or in aligned columns."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

import polars as pl

from partscount.findings import InputError, error
from partscount.tables.decoding import Text
from partscount.tables.indents import indents_in_cells, indents_in_text
from partscount.tables.sheet import MAX_ROWS, Look, Row, Sheet, check_size, has_padding, too_large

# On a tie the first wins, since commas are the likeliest to stand inside cells.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_SAMPLE_LINES = 300
_MAX_CELL_CHARACTERS = 10_000_000
_ERROR = re.compile(r"#(?:N/?A|NV|NAME\?|(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|BEZUG|WERT|VALEUR)!)")
_GAP = re.compile(r"(?<=\S) {2,}(?=\S)")
_TABBED_HEADING = re.compile(r"(?:[A-Za-z][A-Za-z ]*+\t){3}[^,;|]*+")
_DECIMAL_COMMA = re.compile(r"\s*[-+]?[0-9.]*,[0-9]+([eE][-+]?[0-9]+)?\s*")


def text_sheet(text: Text, file: str) -> Sheet:
    if text.content.count("\n") > MAX_ROWS:
        raise too_large(file, f"more than {MAX_ROWS:,} lines")
    csv.field_size_limit(max(csv.field_size_limit(), _MAX_CELL_CHARACTERS))
    content = text.content
    declared = re.match(r'"?sep=([^"\w\n ])"?[^\w\n]*(?=\n)', content, re.IGNORECASE)
    content = content[declared.end() :] if declared else content
    start = content[:1_000_000].split("\n", 10 * _SAMPLE_LINES)[: 10 * _SAMPLE_LINES]
    sample = [line[:5000] for line in islice(filter(str.strip, start), _SAMPLE_LINES)]
    separator, even_rows = (declared[1], len(sample)) if declared else _separator(sample)
    aligned = sum("  " in line.strip() for line in sample) > even_rows and _aligned_heading(start, separator)
    if separator == "\t" and (tabbed := _tab_aligned_heading(start, sample)):
        aligned, content = tabbed, content.expandtabs()
    looks: tuple[Look, ...] = ()
    if aligned:
        sheet = Sheet.from_rows(file, None, _aligned_rows(content.split("\n"), *aligned))
    elif (frame := _plain_frame(content, separator, sample, file)) is not None:
        is_padded = has_padding(frame, content)
        sheet = Sheet.from_frame(file, None, frame, is_padded=is_padded)
        looks = tuple(indents_in_cells(frame)) if is_padded else ()
    else:
        sheet = Sheet.from_rows(file, None, _separated_rows(content.split("\n"), separator, file))
        looks = tuple(indents_in_text(content, separator))
    layout = "aligned columns" if aligned else f"separated by {_SEPARATORS.get(separator, separator)}"
    looks += tuple(_errors(sheet)) if "#" in content and _ERROR.search(content) else ()
    guess = text.encoding if text.guessed else None
    return replace(
        sheet,
        layout=f"{text.encoding} text, {layout}",
        guessed_encoding=guess,
        looks=looks,
        stray_byte_line=text.stray_byte_line,
    )


def _errors(sheet: Sheet) -> Iterator[Look]:
    """A spreadsheet writes them into a text file as it shows them."""
    for column in sheet.cells.columns[1:]:
        faulty = sheet.cells.filter(pl.col(column).str.contains(f"^{_ERROR.pattern}$"))
        yield from (Look("error", line, column, text) for line, text in faulty.select("line", column).iter_rows())


def _separator(sample: Sequence[str]) -> tuple[str, int]:
    """The separator that splits the most lines, most evenly, and the number of lines that it splits alike."""
    best, best_score, even_rows = "\t", 0.0, 0
    # In a short OrCAD report, the commas of the page header and the references outnumber the tabs.
    for separator in "\t" if any(map(_TABBED_HEADING.fullmatch, sample[:30])) else _SEPARATORS:
        holding = [line for line in sample if separator in line]
        if all(map(_DECIMAL_COMMA.fullmatch, holding)):
            continue
        rows = csv.reader((f"{line}\n" for line in sample), delimiter=separator, skipinitialspace=True)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        for width, count in widths.most_common(1):
            score = (widths.total() + count) * (1 if width > 2 else 0.9)
            if score > best_score:
                best, best_score, even_rows = separator, score, count
    return best, even_rows


def _plain_frame(content: str, separator: str, sample: Sequence[str], file: str) -> pl.DataFrame | None:
    """The quick way, for a long text with sound quotes and a row on each line. None for any other."""
    if len(sample) < _SAMPLE_LINES or separator not in _SEPARATORS:
        return None
    # Each quote opens a cell, closes it on the same line, or is doubled inside it.
    edge = f"[^\n{separator}]"
    if not re.fullmatch(rf'[^"]*+(?:(?<!{edge})"[^"\n]*+(?:""[^"\n]*+)*+"(?!{edge})[^"]*+)*+', content):
        return None
    width, height = max(map(len, csv.reader(sample, delimiter=separator))), content.count("\n") + 1
    check_size(file, height, width)
    schema = {f"c{index}": pl.String for index in range(width)}
    try:
        frame = pl.read_csv(f"{separator.join(schema)}\n{content}\n".encode(), separator=separator, schema=schema)
    except pl.exceptions.PolarsError:  # A later row is wider than the sample.
        return None
    lines = pl.int_range(1, height + 1, eager=True).alias("line")
    return frame.insert_column(0, lines) if frame.height == height else None


def _separated_rows(lines: Sequence[str], separator: str, file: str) -> Iterator[Row]:
    start = 0
    while start < len(lines):
        first = start
        rest = (f"{lines[index]}\n" for index in range(first, len(lines)))
        reader = csv.reader(rest, delimiter=separator, strict=True, skipinitialspace=True)
        try:
            for row in reader:
                yield start + 1, row
                start = first + reader.line_num
        except csv.Error:
            start += 1
            yield start, _loosely_quoted(lines[start - 1], separator, file, start)


def _loosely_quoted(text: str, separator: str, file: str, line: int) -> list[str]:
    """Eagle and others do not double an inch mark, so here a quote closes a cell only just before a separator."""
    mark = re.escape(separator)
    cell = re.compile(rf' *+(?:"(.*?)" *+|([^"{mark}][^{mark}]*+|))({mark}|$)')
    cells, position = [], 0
    while found := cell.match(text, position):
        cells.append(found[2] if found[1] is None else found[1])
        position = found.end()
        if not found[3]:
            return cells
    raise InputError(error("bad-csv", file, line, "a quote in this row is never closed", "Check its quotes."))


def _aligned_heading(lines: Sequence[str], separator: str) -> tuple[int, list[int]] | None:
    """The index of the first line whose words start columns in the lines below, and where those columns start."""
    for index, heading in enumerate(lines[:60]):
        below = [line for line in lines[index + 1 : index + _SAMPLE_LINES] if re.search(r"[^\W_]", line)]
        if not below or separator in heading or not _GAP.search(heading):
            continue
        starts = [
            start
            for start in (word.end() for word in re.finditer(r" (?=\S)", heading[:5000]))
            if heading[:start].strip()
            and sum(line[start - 1 : start] in ("", " ") for line in below) >= 0.9 * len(below)
            and (
                heading[start - 2] == " "
                or 2 * sum(bool(line[start : start + 1].strip()) for line in below) > len(below)
            )
        ]
        if all(gap.end() in starts for gap in _GAP.finditer(heading)):
            return index, [0, *starts]
    return None


def _tab_aligned_heading(lines: Sequence[str], sample: Sequence[str]) -> tuple[int, list[int]] | None:
    """Someone who widens a column of an aligned list in an editor does it with tabs, which then separate nothing."""
    if 2 * sum("  \t" in line for line in sample) <= len(sample):
        return None
    found = _aligned_heading([line[:5000].expandtabs() for line in lines], "\t")
    return found if found and _GAP.search(lines[found[0]]) else None


def _aligned_rows(lines: Sequence[str], heading: int, starts: Sequence[int]) -> Iterator[Row]:
    spans = list(pairwise([*starts, None]))
    for index, line in enumerate(lines):
        yield index + 1, [line] if index < heading else [line[start:end] for start, end in spans]
