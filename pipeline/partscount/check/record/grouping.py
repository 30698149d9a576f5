"""A block's fitted parts, by how they are rated."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from partscount.check.record.alike_parts import AlikeParts, Columns, Entry, Identity, Rating
from partscount.check.record.baseline_format import BlockRecord, PartRecord, UnratedRecord, fingerprint_counts
from partscount.check.record.rounding import rounded

if TYPE_CHECKING:
    import polars as pl

    from partscount.prediction.rated_bom import RatedBom

# Labelling has a fixed cost, so small groups share one pass. A large one waits until it is asked for.
_LINES_LABELLED_ALONE = 5000


def rated_parts(source: "RatedBom | BlockRecord | None") -> dict[Rating, AlikeParts]:
    if source is None or isinstance(source, BlockRecord):
        parts = source.parts if source else []
        return {Rating(*[getattr(part, name) for name in Rating._fields]): AlikeParts.of_record(part) for part in parts}
    import polars as pl

    from partscount.check.record.line_fingerprints import model_inputs

    method = pl.when(pl.col("working").is_not_null()).then("method").otherwise(pl.lit(""))
    lines = _fitted(source.lines.with_columns(method=method, inputs=model_inputs(source)), unrated=False)
    # Rounded as in the baseline, so that the two agree on which parts are alike.
    figures = [lines[name] for name in ("lambda_g", "pi_q", "pi_l", "part_rate_fit")]
    lines = lines.with_columns(
        *(column.replace({value: rounded(value) for value in column.drop_nulls().unique()}) for column in figures),
        *(lines[name].fill_null("") for name in ("part", "quality", "own")),
    )
    return {Rating(*key): alike for key, alike in _grouped(source, lines, Rating._fields).items()}


def unrated_parts(source: "RatedBom | BlockRecord | None") -> dict[Identity, AlikeParts]:
    if source is None or isinstance(source, BlockRecord):
        records = source.unrated if source else []
        return {Identity(one.part_number, one.value, one.description): AlikeParts.of_record(one) for one in records}
    import polars as pl

    from partscount.check.record.labels import tidy

    lines = _fitted(source.lines, unrated=True).with_columns(tidy(pl.col(Identity._fields)))
    return {Identity(*key): alike for key, alike in _grouped(source, lines, Identity._fields).items()}


def non_electrical_parts(source: "RatedBom | BlockRecord | None") -> AlikeParts:
    """A baseline keeps only their fingerprints."""
    if source is None or isinstance(source, BlockRecord):
        return AlikeParts(load_written=lambda: fingerprint_counts(source.non_electrical if source else []))
    lines = _numbered(source.lines).filter(status="non_electrical")
    return _grouped(source, lines, ["status"]).get(("non_electrical",), AlikeParts())


def part_records(groups: Mapping[Rating, AlikeParts]) -> list[PartRecord]:
    ordered = sorted(groups, key=lambda rating: rating._replace(pi_q=rating.pi_q or 0))
    return [PartRecord(**rating._asdict(), **groups[rating].record_fields()) for rating in ordered]


def unrated_records(groups: Mapping[Identity, AlikeParts]) -> list[UnratedRecord]:
    return [UnratedRecord(**identity._asdict(), **groups[identity].record_fields()) for identity in sorted(groups)]


def _fitted(lines: "pl.DataFrame", *, unrated: bool) -> "pl.DataFrame":
    return _numbered(lines).filter(status="fitted", unrated=unrated)


def _numbered(lines: "pl.DataFrame") -> "pl.DataFrame":
    return lines.with_row_index("position", offset=1).filter(lines["quantity"] > 0)


def _grouped(bom: "RatedBom", lines: "pl.DataFrame", keys: Sequence[str]) -> dict[tuple[Any, ...], AlikeParts]:
    import polars as pl

    from partscount.check.record.labels import labelled
    from partscount.check.record.line_fingerprints import fingerprints

    groups = lines.with_row_index("member").group_by(keys, maintain_order=True).agg("member", pl.col("quantity").sum())
    is_large = groups["member"].list.len() >= _LINES_LABELLED_ALONE

    @cache
    def entries(large_group: int | None) -> dict[tuple[int, ...], pl.DataFrame]:
        members = groups.select("member").with_row_index("group")
        members = members.filter(~is_large if large_group is None else pl.col("group") == large_group).explode("member")
        ordered = lines.select("position", "line", "quantity", "reference", *Identity._fields)[members["member"]]
        rows = labelled(ordered.with_columns(members["group"], held="quantity")).with_columns(row="position")
        return rows.select("group", *Entry._fields).partition_by("group", as_dict=True, include_key=False)

    def columns(group: int) -> Columns:
        return [column.to_list() for column in entries(group if is_large[group] else None)[group,]]

    @cache
    def fingerprinted() -> tuple[list[str | None], list[int], list[list[int]]]:
        own = fingerprints(bom, lines["position"] - 1)
        return own.to_list(), lines["quantity"].to_list(), groups["member"].to_list()

    def written(group: int) -> Counter[str]:
        counts: Counter[str] = Counter()
        if not bom.reading.native:
            names, quantities, members = fingerprinted()
            for member in members[group]:
                if name := names[member]:
                    counts[name] += quantities[member]
        return counts

    totals = groups.select(*keys, "quantity").iter_rows()
    return {
        total[:-1]: AlikeParts(total[-1], partial(columns, group), partial(written, group))
        for group, total in enumerate(totals)
    }
