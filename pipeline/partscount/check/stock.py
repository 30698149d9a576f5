"""A block's fitted parts, by how they are rated."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from partscount.check.drift import rounded
from partscount.check.holdings import Columns, Entry, Holding, Rating
from partscount.check.records import BlockRecord, PartRecord, UnratedRecord

if TYPE_CHECKING:
    import polars as pl

    from partscount.prediction.rated_bom import RatedBom


def rated_holdings(source: "RatedBom | BlockRecord | None") -> dict[Rating, Holding]:
    if source is None or isinstance(source, BlockRecord):
        parts = source.parts if source else []
        return {Rating(*[getattr(part, name) for name in Rating._fields]): Holding.of_record(part) for part in parts}
    lines = source.fitted.filter(~source.fitted["unrated"] & (source.fitted["quantity"] > 0))
    # Rounded as in the baseline, so that the two agree on which parts are alike.
    figures = [lines[name] for name in ("lambda_g", "pi_q", "pi_l", "part_rate_fit")]
    lines = lines.with_columns(
        *(column.replace({value: rounded(value) for value in column.drop_nulls().unique()}) for column in figures),
        *(lines[name].fill_null("") for name in ("part", "quality", "own")),
    )
    return {Rating(*key): holding for key, holding in _grouped(lines, Rating._fields).items()}


def unrated_holdings(source: "RatedBom | BlockRecord | None") -> dict[str, Holding]:
    """By description."""
    if source is None or isinstance(source, BlockRecord):
        return {record.description: Holding.of_record(record) for record in (source.unrated if source else [])}
    if not source.fitted["unrated"].any():
        return {}
    import polars as pl

    from partscount.check.labels import tidy

    lines = source.fitted.filter("unrated").with_columns(text=tidy(pl.col("description")), description=pl.lit(""))
    return {text: holding for (text,), holding in _grouped(lines, ["text"]).items()}


def part_records(holdings: Mapping[Rating, Holding]) -> list[PartRecord]:
    ordered = sorted(holdings, key=lambda rating: rating._replace(pi_q=rating.pi_q or 0))
    return [PartRecord(**rating._asdict(), **holdings[rating].record_fields()) for rating in ordered]


def unrated_records(holdings: Mapping[str, Holding]) -> list[UnratedRecord]:
    return [UnratedRecord(description=text, **holdings[text].record_fields()) for text in sorted(holdings)]


def _grouped(lines: "pl.DataFrame", keys: Sequence[str]) -> dict[tuple[Any, ...], Holding]:
    import polars as pl

    from partscount.check.labels import labelled

    groups = lines.with_row_index("member").group_by(keys, maintain_order=True).agg("member", pl.col("quantity").sum())

    @cache
    def entries() -> tuple[pl.DataFrame, list[int]]:
        members = groups.select("member").with_row_index("group").explode("member")
        ordered = lines.select("line", "quantity", "reference", "description")[members["member"]]
        ordered = ordered.with_columns(members["group"]).with_columns(
            held=pl.col("quantity").sum().over("group", "line")
        )
        rows = labelled(ordered)
        return rows.select(Entry._fields), [0, *rows["group"].rle().struct.field("len").cum_sum()]

    def columns(group: int) -> Columns:
        rows, starts = entries()
        return [column.to_list() for column in rows[starts[group] : starts[group + 1]]]

    totals = groups.select(*keys, "quantity").iter_rows()
    return {total[:-1]: Holding(total[-1], partial(columns, group)) for group, total in enumerate(totals)}
