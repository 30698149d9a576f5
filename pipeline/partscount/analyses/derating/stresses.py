"""The stresses of each fitted line of a block, at the temperature at which it is judged."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from partscount.analyses.derating.checks import Load, Stresses
from partscount.analyses.derating.doubts import understated_loads
from partscount.bom.reading.references import expand
from partscount.findings import Finding
from partscount.model.basis import Basis
from partscount.prediction.inputs import GOVERNED, line_inputs
from partscount.prediction.rated_bom import RatedBom
from partscount.study.blocks import Block
from partscount.study.load import Study

_GOVERNED_BY = {family: quantity.partition("_")[0] for quantity, families in GOVERNED.items() for family in families}
_LOADS = [f"{end}_{quantity}" for quantity in GOVERNED for end in ("applied", "rated")]
_WITH_ORIGINS = (*_LOADS, "stress", "temperature_c", "rise_c")
_INPUTS = (
    *_WITH_ORIGINS,
    *(f"{name}_origin" for name in _WITH_ORIGINS),
    *("family", "junction_c", "junction_is_stated", "rated_temperature_c", "application"),
)
# What people write in a column of waivers where there is none, and what a spreadsheet's faulty formula leaves.
_NO_WAIVER = r"(?i)^(?:\W*|no|n|none|nil|n/?a|false|0|tb[cd]|todo|pending|open|rejected|no waiver|#[A-Z/0]+[!?]?|=.*)$"


@dataclass(frozen=True)
class Ambient:
    """`phase` names the phase whose temperature it is, if the study has phases, or one of FIDES's profile."""

    basis: Basis
    phase: str | None
    of_profile: bool = False

    @property
    def celsius(self) -> float:
        return self.basis.ambient_c


def hottest_ambient(study: Study, block: Block) -> Ambient:
    """Of the phases in which the block is not held OFF. Alternatives play no part."""
    phases = [phase for phase in study.phases if block.name not in phase.keys.off] or study.phases
    ambients = [Ambient(study.on_basis(**phase.keys.basis_changes()).basis_of(block), phase.name) for phase in phases]
    hottest = max(ambients, key=lambda ambient: ambient.celsius, default=Ambient(study.basis_of(block), None))
    return _with_profile(hottest, study) if hottest.basis.rated_by == "fides" else hottest


def _with_profile(ambient: Ambient, study: Study) -> Ambient:
    """The peak of the profile's hottest phase ON, unless the study states a hotter temperature."""
    from partscount.prediction.fides.guide import load_guide

    # FIDES takes no temperature from a basis, and derating does.
    basis, phases = replace(ambient.basis, handbook="217F2"), load_guide(ambient.basis.fides, study.folder).phases
    peaks = [(max(phase["t_c"], phase["tmax_c"] or phase["t_c"]), phase["phase"]) for phase in phases if phase["on"]]
    peak_c, name = max(peaks, default=(None, None))
    if peak_c is None or (basis.temperature_c is not None and basis.temperature_c >= peak_c):
        return replace(ambient, basis=basis)
    return Ambient(replace(basis, temperature_c=peak_c), name, of_profile=True)


def stressed_lines(bom: RatedBom, ambient: Ambient) -> tuple[list[dict[str, Any]], list[Finding]]:
    """The fitted lines of the BOM itself, each with its `references`, `waiver`, `fair_classes` and `stresses`."""
    inputs, findings = line_inputs(replace(bom, setting=replace(bom.setting, basis=ambient.basis)))
    settled = bom.settled.to_dict()
    # A line with a rate of its own has no class for the prediction, but its text may still tell one.
    identified = pl.lit(settled.get("class", ""), pl.String)
    lines = (
        bom.lines.with_row_index("row")
        .with_columns(
            pl.lit(settled.get("between"), pl.String).alias("between"),
            pl.lit(settled.get("fair_classes"), pl.List(pl.String)).alias("fair_classes"),
            inputs["waiver"].str.replace(_NO_WAIVER, "").fill_null(""),
            inputs.select(_INPUTS).to_struct("inputs"),
            part=pl.when(pl.col("part") == "").then(identified).otherwise("part").fill_null(""),
            assumed=pl.col("assumed") | (pl.col("part") == ""),
        )
        .filter((pl.col("status") == "fitted") & ~pl.col("added") & (pl.col("quantity") > 0))
        .with_columns(alike=pl.col("row").first().over("inputs"))
    )
    distinct = lines.filter(pl.col("row") == pl.col("alike"))
    stresses = {row: _stresses(own) for row, own in distinct.select("row", "inputs").iter_rows()}
    references = dict(_references(lines, bom.file))
    kept = (
        "row",
        "alike",
        "file",
        "line",
        "reference",
        "description",
        "quantity",
        "part",
        "assumed",
        "waiver",
        "between",
        "fair_classes",
    )
    rows = lines.select(kept).to_dicts()
    for row in rows:
        row |= {"references": references.get(row.pop("row"), []), "stresses": stresses[row.pop("alike")]}
    return rows, [*findings, *understated_loads(bom.known_lines()[0], inputs)]


def _references(lines: pl.DataFrame, file: str) -> Iterator[tuple[int, list[str]]]:
    names = expand(lines.select("row", "line", "reference", count="quantity"), file, refuse_long=False)
    named = names.group_by("row").agg(pl.col("name").unique(maintain_order=True)).join(lines, on="row")
    for row, own, written in named.select("row", "name", "reference").iter_rows():
        yield row, [written] if own == [written.upper()] else own


def _stresses(inputs: dict[str, Any]) -> Stresses:
    governed_by = _GOVERNED_BY.get(inputs["family"])
    loads = {}
    for quantity in GOVERNED:
        measure, applied, rated = quantity.partition("_")[0], inputs[f"applied_{quantity}"], inputs[f"rated_{quantity}"]
        if measure == governed_by and inputs["stress"] is not None:
            loads[measure] = Load(applied, rated, inputs["stress"], inputs["stress_origin"])
        elif applied is not None and rated:
            origins = {inputs[f"{end}_{quantity}_origin"] for end in ("applied", "rated")}
            loads[measure] = Load(applied, rated, applied / rated, "read" if "read" in origins else "stated")
        else:
            loads[measure] = Load(applied, rated)
    has_junction = inputs["junction_is_stated"] or inputs["rise_c_origin"] != "default"
    return Stresses(
        **loads,
        governed_by=governed_by,
        bare_stress=None if governed_by and loads[governed_by].applied is not None else inputs["stress"],
        temperature_c=inputs["temperature_c"],
        temperature_origin=inputs["temperature_c_origin"],
        junction_c=inputs["junction_c"] if has_junction else None,
        rated_temperature_c=inputs["rated_temperature_c"],
        application=inputs["application"] or "",
    )
