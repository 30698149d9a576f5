"""A table's columns while they are being accounted for."""

from dataclasses import dataclass, field
from functools import cached_property

import polars as pl

from partscount.bom.options import ReadingOptions, spelling
from partscount.bom.reading.headings import subjects_of
from partscount.bom.reading.references import PLAIN_START, STARTS_AS_REFERENCE
from partscount.bom.reading.survey.cells import Cells
from partscount.bom.table import (
    CELL_BREAK,
    FIELDS,
    MARK_FIELDS,
    RATING_TEXTS,
    ColumnFate,
    Fate,
    PartTable,
    filled,
    joined,
)
from partscount.findings import Choice, Finding, quoted, warning
from partscount.tables.remarks import without_total
from partscount.tables.sheet import Sheet

_AS_CLUES = "searched for marks, and for what the part is"


@dataclass
class Columns:
    """`body` has the rows under the heading, which is on `line`. `fields` gives a field to each column that is read.

    A step may add a column of its own to both. `variants` has the names that the study's `variant` could take.
    """

    sheet: Sheet
    line: int
    body: pl.DataFrame
    headings: dict[str, str]
    fields: dict[str, str]
    options: ReadingOptions
    findings: list[Finding] = field(default_factory=list)
    variants: list[str] = field(default_factory=list)
    has_variant: bool = False
    _verdicts: dict[str, tuple[Fate, str]] = field(default_factory=dict)
    _cells: dict[str, Cells] = field(default_factory=dict)
    _all_plain: dict[str, bool] = field(default_factory=dict)

    @cached_property
    def in_use(self) -> list[str]:
        unread = [column for column in self.headings if column not in self.fields]
        empty = set(unread) - set(filled(self.body, unread) if unread else ())
        return [column for column in self.headings if column not in empty]

    @property
    def is_all_referenced(self) -> bool:
        """Whether every row starts with a plain reference, as in most exports."""
        if (reference := self.of("reference")) is None:
            return False
        if reference not in self._all_plain:
            self._all_plain[reference] = self.body[reference].str.contains(PLAIN_START).all()
        return self._all_plain[reference]

    @cached_property
    def parts(self) -> pl.DataFrame:
        """Roughly the rows that list parts, so that no footer spoils the look of a column."""
        reference, quantity = self.of("reference"), self.of("quantity")
        signs = [pl.col(reference).str.contains(STARTS_AS_REFERENCE)] if reference else []
        signs += [pl.col(quantity).str.contains("^[0-9]")] if quantity else []
        rows = self.body.select("line", *self.headings)
        if not signs or self.is_all_referenced:
            return rows
        is_label = pl.any_horizontal(pl.col(list(self.headings)[:2]).str.ends_with(":"))
        return without_total(rows.filter(pl.any_horizontal(signs) & ~is_label))

    def cells(self, column: str) -> Cells:
        if column not in self._cells:
            self._cells[column] = Cells(self.parts[column])
        return self._cells[column]

    def of(self, name: str) -> str | None:
        """The first column that is read as this field."""
        return next((column for column, own in self.fields.items() if own == name), None)

    def name(self, column: str) -> str:
        return self.headings[column] or f"column {list(self.headings).index(column) + 1}"

    def is_about(self, column: str, *subjects: str) -> bool:
        return not subjects_of(self.headings[column]).isdisjoint(subjects)

    def is_named(self, column: str) -> bool:
        """Whether the study's `columns` names it."""
        return spelling(self.headings[column]) in map(spelling, self.options.columns.values())

    def is_unexplained(self, column: str) -> bool:
        """By any step so far, and by the study."""
        return column not in self._verdicts and spelling(self.name(column)) not in map(spelling, self.options.headings)

    def open(self, *fields: str) -> list[str]:
        """The filled columns that no step has explained, and that have no field or one of these."""
        return [
            column
            for column in self.in_use
            if column not in self._verdicts and self.fields.get(column, "other") in ("other", *fields)
        ]

    def read(self, column: str, name: str, why: str = "") -> None:
        if name in ("quantity", "reference") and (rival := self.of(name)) not in (None, column):
            self.pass_over(str(rival), f"{quoted(self.name(column))} is read in its place")
        self.fields[column], self._verdicts[column] = name, ("read", why)

    def derive(self, column: str, name: str, cells: pl.Expr, why: str) -> None:
        """Reads the column through an expression."""
        self.fields.pop(column, None)
        self._verdicts[column] = ("read", why)
        self.add(name, cells)

    def add(self, name: str, cells: pl.Expr) -> None:
        """Gives the field a further column, which the file does not have."""
        column = f"added{self.body.width}"
        self.body, self.fields[column] = self.body.with_columns(cells.fill_null("").alias(column)), name

    def pass_over(self, column: str, why: str) -> None:
        self.fields.pop(column, None)
        self._verdicts[column] = ("harmless", why)

    def judge(self, column: str, fate: Fate, why: str) -> None:
        """Leaves its field as it is."""
        self._verdicts[column] = (fate, why)

    def warn(self, code: str, message: str, *choices: Choice, line: int | None = None) -> None:
        self.findings.append(warning(code, self.sheet.file, line or self.line or None, message).offering(*choices))

    def report(self, column: str, why: str, *meanings: tuple[str, str]) -> None:
        """Warns that a column is not read. Each meaning is a label and a value for the study's `headings`."""
        self.judge(column, "reported", why)
        key = ("headings", self.name(column))
        choices = (Choice(label, key, value) for label, value in (("It changes nothing", "ignore"), *meanings))
        message = f"the column {quoted(self.name(column))} {why}; it is taken to change nothing"
        self.warn("unread-column", message, *choices)

    def fates(self) -> tuple[ColumnFate, ...]:
        fates = []
        for column, heading in self.headings.items():
            name = self.fields.get(column)
            if column in self.in_use:
                fate, why = self._verdicts.get(column, ("read", _AS_CLUES if name == "other" else ""))
                fates.append(ColumnFate(self.name(column), fate, name, why))
            elif heading:
                fates.append(ColumnFate(heading, "harmless", None, "empty"))
        return tuple(fates)

    def cells_by_field(self) -> dict[str, pl.Expr]:
        """Of several columns, marks are joined. Otherwise the first filled cell is read, and the others give clues."""
        of_field = {
            name: [column for column in self.fields if self.fields[column] == name] for name in self.fields.values()
        }
        spare = of_field.pop("other", [])
        # X7R or 2 W also says what the part is.
        spare += [own[0] for name, own in of_field.items() if name in RATING_TEXTS and name != "voltage"]
        read = {}
        for name, (first, *rest) in of_field.items():
            if name in MARK_FIELDS or not rest:
                read[name] = joined([first, *rest])
            elif name == "reference":
                read[name] = pl.concat_str(first, *rest, separator=", ").str.strip_chars(", ")
            else:
                read[name] = pl.coalesce(*(pl.when(pl.col(one) != "").then(one) for one in (first, *rest)), pl.lit(""))
                spare += rest if name in FIELDS else []
        if further := of_field.get("value", [])[1:]:
            # With both a Comment and a Value, either may be the one that was changed to NC.
            marked = (pl.when(pl.col(column).str.contains(r"\bN[./]?[CMIU]\b")).then(column) for column in further)
            notes = read.get("note", pl.lit(None, pl.String))
            read["note"] = pl.concat_str(notes, *marked, separator=CELL_BREAK, ignore_nulls=True)
        return {**read, "other": joined(spare)}

    def table(self, rows: pl.DataFrame, skipped: tuple[int, ...] = (), *, native: bool = False) -> PartTable:
        return PartTable(
            self.sheet,
            rows,
            {self.name(column): name for column, name in self.fields.items() if column in self.headings},
            tuple(self.findings),
            skipped,
            native,
            any(self.headings.values()),
            self.fates(),
            tuple(self.variants),
            self.has_variant,
        )
