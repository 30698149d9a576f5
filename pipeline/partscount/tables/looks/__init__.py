"""What a spreadsheet shows beside its values: struck text, hidden rows, comments, merges, errors and indents.

The quick reader of values sees none of it. Each format has a module here that does, and that first searches the file's
bytes, so that a sheet with nothing to show costs almost nothing.
"""

from dataclasses import dataclass, field, replace

import polars as pl

from partscount.findings import Choice, Finding, warning
from partscount.tables.sheet import Look, LookKind, Sheet

# So that a cell's own indent is never as faint as one stray space.
_SPACES_OF_AN_INDENT = 2


@dataclass
class Appearance:
    """Of one sheet. Rows count from 1 and columns from 0, at column A.

    `texts` stand in for the values of cells, and `starts` has the first column with a value in each row.
    """

    looks: list[Look] = field(default_factory=list)
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    merges: list[tuple[int, int, int]] = field(default_factory=list)
    starts: dict[int, int] = field(default_factory=dict)

    def note(self, kind: LookKind, row: int, column: int | None = None, text: str = "") -> None:
        self.looks.append(Look(kind, row, None if column is None else f"c{column}", text.strip()))

    def note_indent(self, row: int, column: int, steps: int) -> None:
        if steps:
            self.note("indent", row, column, str(steps * _SPACES_OF_AN_INDENT))

    def note_conditional_strike(self) -> None:
        self.note("unread", 0, None, "a conditional format strikes text out")

    def note_runs(self, row: int, column: int, runs: list[tuple[str, bool]]) -> None:
        """`runs` are the pieces of a cell's text, and whether each is struck."""
        if any(is_struck and text.strip() for text, is_struck in runs):
            is_whole = all(is_struck or not text.strip() for text, is_struck in runs)
            struck = "".join(text if is_struck else " " for text, is_struck in runs)
            self.note("struck" if is_whole else "partly-struck", row, column, struck)


def with_appearance(sheet: Sheet, shown: Appearance) -> Sheet:
    """The sheet's columns then start at A, and no longer at the first that has a value."""
    cells = sheet.cells
    offset = next(
        (
            max(shown.starts[line] - next(index for index, cell in enumerate(row) if cell), 0)
            for line, *row in cells.head(100).iter_rows()
            if line in shown.starts
        ),
        0,
    )
    moved = {name: f"c{index + offset}" for index, name in enumerate(cells.columns[1:])}
    cells, typed = cells.rename(moved), (look._replace(column=moved[str(look.column)]) for look in sheet.looks)
    width = max([cells.width - 1 + offset, *(column + 1 for _, column in shown.texts)])
    names = [f"c{index}" for index in range(width)]
    new_lines = pl.DataFrame({"line": list({row for row, _ in shown.texts})}, schema={"line": pl.Int64})
    cells = cells.join(new_lines, on="line", how="full", coalesce=True).sort("line")
    cells = cells.select("line", *(pl.col(n).fill_null("") if n in cells else pl.lit("").alias(n) for n in names))
    for column in {column for _, column in shown.texts}:
        texts = {row: text for (row, own), text in shown.texts.items() if own == column}
        cells = cells.with_columns(
            pl.col("line").replace_strict(texts, default=pl.col(f"c{column}")).alias(f"c{column}")
        )
    lines = set(cells["line"])
    errors = (Look("error", row, f"c{column}", text) for (row, column), text in shown.texts.items())
    return replace(
        sheet,
        cells=cells,
        looks=(*typed, *(look for look in shown.looks if look.line in lines or look.kind == "unread"), *errors),
        merges=tuple((f"c{column}", top, bottom) for column, top, bottom in shown.merges) or sheet.merges,
    )


def look_warnings(sheet: Sheet) -> list[Finding]:
    """For a table that we define, such as a mapping, in which every row is used however it looks."""
    kinds = {"hidden": "hidden", "struck": "struck", "partly-struck": "struck"}
    findings = []
    for line, kind in dict.fromkeys((look.line, kinds[look.kind]) for look in sheet.looks if look.kind in kinds):
        choice = Choice(f"Its {kind} rows hold", (f"{kind}_rows", sheet.file), "used")
        message = f"the row {'is hidden' if kind == 'hidden' else 'has struck text'}, and is used"
        hint = f"Remove the row if it no longer holds. If it does, write `{choice.line()}` at the top of study.toml."
        findings.append(warning(f"{kind}-row", sheet.file, line, message, hint).offering(choice))
    return findings
