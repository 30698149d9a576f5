"""A block's parts by how they are rated, in one form for a BOM and for a baseline."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from partscount.check.designators import designators, in_rows
from partscount.check.drift import rounded
from partscount.check.records import BlockRecord, Counted, PartRecord, UnratedRecord

if TYPE_CHECKING:
    import polars as pl

    from partscount.prediction.rated_bom import RatedBom


class Rating(NamedTuple):
    """How a part is rated. `own` lists the figures that its line gave."""

    part: str
    quality: str
    own: str
    lambda_g: float
    pi_q: float | None
    pi_l: float
    part_rate_fit: float


class Entry(NamedTuple):
    """Parts that go by one label: a designator, else their line's text. A baseline keeps no `line`."""

    label: str
    quantity: int
    line: int | None
    is_designator: bool


@dataclass(frozen=True)
class Holding:
    """Parts that are alike. They are listed only on demand, since most holdings never change."""

    quantity: int = 0
    list_entries: Callable[[], Iterable[Entry]] = tuple

    @cached_property
    def entries(self) -> list[Entry]:
        return list(self.list_entries())

    @cached_property
    def by_label(self) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = {}
        for entry in self.entries:
            found.setdefault(entry.label, []).append(entry)
        return found

    @cached_property
    def line_quantities(self) -> Counter[int | None]:
        totals: Counter[int | None] = Counter()
        for entry in self.entries:
            totals[entry.line] += entry.quantity
        return totals

    def record_fields(self) -> dict[str, Any]:
        labels: Counter[str] = Counter()
        for entry in self.entries:
            if entry.label and not entry.is_designator:
                labels[entry.label] += entry.quantity
        references = in_rows(entry.label for entry in self.entries if entry.is_designator)
        return {"quantity": self.quantity, "references": references, "labels": dict(sorted(labels.items()))}


@dataclass(frozen=True)
class Stock:
    """The fitted parts of a block. `unrated` is by description."""

    rated: Mapping[Rating, Holding] = field(default_factory=dict)
    unrated: Mapping[str, Holding] = field(default_factory=dict)

    @classmethod
    def of_bom(cls, bom: "RatedBom | None") -> "Stock":
        if bom is None:
            return cls()
        counted = bom.fitted.filter(~bom.fitted["unrated"] & (bom.fitted["quantity"] > 0))
        rated: dict[Rating, list[Row]] = {}
        for (part, quality, own, lambda_g, pi_q, pi_l, rate_fit), rows in _grouped(counted, *Rating._fields):
            factors = rounded(lambda_g or 0), None if pi_q is None else rounded(pi_q), rounded(pi_l or 1)
            rating = Rating(part or "", quality or "", own or "", *factors, rounded(rate_fit or 0))
            rated.setdefault(rating, []).extend(rows)
        return cls({rating: _holding(rows) for rating, rows in rated.items()}, unrated_holdings(bom))

    @classmethod
    def of_record(cls, block: BlockRecord) -> "Stock":
        rated = {Rating(*(getattr(part, name) for name in Rating._fields)): _recorded(part) for part in block.parts}
        return cls(rated, {record.description: _recorded(record) for record in block.unrated})

    def part_records(self) -> list[PartRecord]:
        ordered = sorted(self.rated, key=lambda rating: rating._replace(pi_q=rating.pi_q or 0))
        return [PartRecord(**rating._asdict(), **self.rated[rating].record_fields()) for rating in ordered]

    def unrated_records(self) -> list[UnratedRecord]:
        return [UnratedRecord(description=text, **self.unrated[text].record_fields()) for text in sorted(self.unrated)]


# A line's number, quantity, reference and description.
Row = tuple[int, int, str | None, str | None]


def unrated_holdings(bom: "RatedBom") -> dict[str, Holding]:
    unrated: dict[str, list[Row]] = {}
    for line, quantity, reference, description in _rows(bom.fitted.filter("unrated")):
        unrated.setdefault(_tidy(description), []).append((line, quantity, reference, ""))
    return {description: _holding(rows) for description, rows in unrated.items()}


def uncounted_lines(bom: "RatedBom") -> dict[str, tuple[int, str]]:
    """The lines that add nothing to the rate, by each label and class that they name: their number, and why."""
    lines = bom.lines.filter((bom.lines["status"] != "fitted") | bom.lines["unrated"])
    found = {}
    for (line, _, reference, description), status, part in zip(
        _rows(lines), lines["status"], lines["part"], strict=True
    ):
        for label in (*designators(reference or ""), _tidy(reference) or _tidy(description) or part):
            found[label] = line, "unrated" if status == "fitted" else status
    return found


def _rows(lines: "pl.DataFrame") -> Iterator[Row]:
    return lines.select("line", "quantity", "reference", "description").iter_rows()


def _grouped(lines: "pl.DataFrame", *keys: str) -> Iterator[tuple[tuple[Any, ...], Iterable[Row]]]:
    groups = lines.group_by(keys, maintain_order=True).agg("line", "quantity", "reference", "description")
    for group in groups.iter_rows():
        yield group[: len(keys)], zip(*group[len(keys) :], strict=True)


def _holding(rows: list[Row]) -> Holding:
    return Holding(sum(row[1] for row in rows), partial(_line_entries, rows))


def _line_entries(rows: list[Row]) -> Iterator[Entry]:
    for line, quantity, reference, description in rows:
        if reference and len(names := designators(reference)) == quantity:
            for name in names:
                yield Entry(name, 1, line, True)
        else:
            yield Entry(_tidy(reference) or _tidy(description), quantity, line, False)


def _recorded(record: Counted) -> Holding:
    def entries() -> list[Entry]:
        named = [Entry(name, 1, None, True) for row in record.references for name in row.split()]
        named += [Entry(label, quantity, None, False) for label, quantity in record.labels.items()]
        rest = record.quantity - sum(entry.quantity for entry in named)
        return [*named, Entry("", rest, None, False)] if rest else named

    return Holding(record.quantity, entries)


def _tidy(text: str | None) -> str:
    return " ".join(text.split()) if text else ""
