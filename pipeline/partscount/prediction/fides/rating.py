"""FIDES as a method of prediction."""

from collections.abc import Iterator, Mapping
from functools import partial

import polars as pl

from partscount.findings import BadValueError
from partscount.model.fides import FidesBasis
from partscount.prediction.fides.choosing import Chosen, NoModelError, choose
from partscount.prediction.fides.constants import FACTORS, JOINT
from partscount.prediction.fides.equations import CAUSES, FAMILIES
from partscount.prediction.fides.facts import with_situations
from partscount.prediction.fides.guide import Guide, load_guide
from partscount.prediction.fides.pricing import NUMBERS, own_inputs, priced
from partscount.prediction.fides.temperatures import temperature_faults
from partscount.prediction.fides.unused_inputs import unused_inputs
from partscount.prediction.method import Fault, ModelRates, Rating, Setting

_EQUATION = "πPM πprocess Σ (t/T) λphysical πinduced"
_SHOWN = (*FACTORS, "pi_class", "c_sensitivity", "pi_pm", "pi_process", "pi_ruggedising")
_CHOSEN = ("fides_model", "fides_package", "pins")
_INPUTS = [column for name in NUMBERS for column in (name, f"{name}_origin")]
_OF_A_SITUATION = {
    "situation": pl.UInt32,
    "choice": pl.UInt32,
    "assumed": pl.Boolean,
    "reason": pl.String,
    **{f"{name}_origin": pl.String for name in _CHOSEN},
}
_PROVENANCE = (
    pl.when(pl.col("own_rows") > 0)
    .then(pl.lit("with the study's own rows"))
    .when(pl.col("readings") > 1)
    .then(pl.lit("two readings"))
    .otherwise(pl.lit("one reading"))
)


def split_name(phase: int, cause: str) -> str:
    return f"{cause} {phase}"


def rate_by_fides(lines: pl.DataFrame, setting: Setting) -> Rating:
    """A line's own figures stand, and so do those of a class from the study's library, unless it names a model."""
    basis = setting.basis.fides
    guide, origin = load_guide(basis, setting.study.folder), pl.col("origin")
    lines = lines.filter(origin != "line", (origin != "library") | pl.col("fides_model").is_not_null())
    lines = with_situations(own_inputs(lines))
    chosen, faults = _choose_all(lines, guide, basis)
    joints = [situation for situation, one in chosen.items() if one.fair[0].model == JOINT]
    free = lines.filter(pl.col("situation").is_in(joints)).select("working", part_rate_fit=0.0, quality=pl.lit(""))
    models = [ModelRates("FIDES 2022: a joint is in the model of its part", "0", free)]
    chosen = {situation: one for situation, one in chosen.items() if situation not in joints}
    if chosen:
        lines = lines.filter(pl.col("situation").is_in(chosen))
        rated = _rated(lines, chosen, guide, basis)
        models += _by_family(rated, guide)
        faults += [*temperature_faults(lines, guide), *unused_inputs(lines, rated, setting.study.other_readers)]
    return Rating(models, faults, partial(_fair_rates, lines, chosen, guide, basis))


def _choose_all(lines: pl.DataFrame, guide: Guide, basis: FidesBasis) -> tuple[dict[int, Chosen], list[Fault]]:
    chosen, failures = {}, dict[int, Exception]()
    for line in lines.filter(pl.col("working") == pl.col("situation")).iter_rows(named=True):
        try:
            chosen[line["situation"]] = choose(line, guide)
        except (BadValueError, NoModelError) as failure:
            failures[line["situation"]] = failure
    faults = []
    for working, situation in lines.filter(pl.col("situation").is_in(failures))["working", "situation"].rows():
        if isinstance(fault := failures[situation], BadValueError):
            faults.append(Fault(working, fault.code, fault.message, fault.hint))
        elif not basis.fallback:
            faults.append(Fault(working, "", str(fault), unrated=True))
    return chosen, faults


def _rated(lines: pl.DataFrame, chosen: Mapping[int, Chosen], guide: Guide, basis: FidesBasis) -> pl.DataFrame:
    """Lines in one situation and with the same inputs are priced once."""
    choices = {choice: index for index, choice in enumerate(dict.fromkeys(one.fair[0] for one in chosen.values()))}
    rows = [
        (
            key,
            choices[one.fair[0]],
            one.is_assumed,
            one.reason,
            *("default" if name in one.unsettled else "read" for name in _CHOSEN),
        )
        for key, one in chosen.items()
    ]
    lines = _with_alike(
        lines.select("working", "situation", *_INPUTS, pl.col(f"{name}_origin" for name in _CHOSEN).name.prefix("own_"))
    )
    distinct = lines.filter(pl.col("working") == pl.col("alike")).join(
        pl.DataFrame(rows, _OF_A_SITUATION, orient="row"), on="situation", maintain_order="left"
    )
    distinct, split = priced(distinct, list(choices), guide, basis)
    names = [split_name(phase, cause) for phase in range(len(guide.phases)) for cause in CAUSES]
    fit, is_single = pl.col("part_rate_fit"), (pl.col("readings") == 1).fill_null(False)
    distinct = distinct.with_columns(
        *pl.from_numpy(split.reshape(distinct.height, -1), names, orient="row").get_columns(),
        *(pl.coalesce(f"own_{name}_origin", f"{name}_origin").alias(f"{name}_origin") for name in _CHOSEN),
        fides_model="model",
        one_reading=fit * is_single,
        one_reading_with_sensitivity=fit * (is_single | (pl.col("csens_readings") == 1).fill_null(False)),
        quality=pl.lit(""),
        provenance=_PROVENANCE,
    )
    kept = distinct.drop("working", pl.selectors.starts_with("usual_", "takes_", "own_"))
    return lines.select("working", "alike").join(kept, on="alike", maintain_order="left")


def _with_alike(lines: pl.DataFrame) -> pl.DataFrame:
    differing = [name for name in lines.columns[1:] if lines[name].count()]
    return lines.with_columns(alike=pl.col("working").first().over(differing))


def _by_family(rated: pl.DataFrame, guide: Guide) -> Iterator[ModelRates]:
    split = [split_name(phase, cause) for phase in range(len(guide.phases)) for cause in CAUSES]
    figures = (*split, "one_reading", "one_reading_with_sensitivity")
    for (stem, provenance), lines in rated.partition_by("stem", "provenance", as_dict=True).items():
        family = FAMILIES[str(stem)]
        factors = [name for name in _SHOWN if lines[name].count()]
        inputs = [name for name in (*_CHOSEN[:2], *family.inputs) if lines[name].count()]
        if stem == "pcb":
            lines = lines.rename({"pins": "terminations", "pins_origin": "terminations_origin"})
            inputs[inputs.index("pins")] = "terminations"
        yield ModelRates(f"FIDES 2022, {family.title}; {provenance}", _EQUATION, lines, factors, inputs, figures)


def _fair_rates(lines: pl.DataFrame, chosen: Mapping[int, Chosen], guide: Guide, basis: FidesBasis) -> pl.DataFrame:
    pairs = [(situation, choice) for situation, one in chosen.items() if one.is_assumed for choice in one.fair]
    if not pairs:
        return pl.DataFrame()
    choices = {choice: index for index, choice in enumerate(dict.fromkeys(choice for _, choice in pairs))}
    rows = [(situation, choices[choice], str(choice)) for situation, choice in pairs]
    table = pl.DataFrame(rows, {"situation": pl.UInt32, "choice": pl.UInt32, "part": pl.String}, orient="row")
    lines = _with_alike(lines.select("working", "situation", *_INPUTS))
    distinct = lines.filter(pl.col("working") == pl.col("alike")).join(
        table, on="situation", maintain_order="left_right"
    )
    rates = priced(distinct, list(choices), guide, basis)[0].select("alike", "part", "part_rate_fit")
    # `cells` are those of a mapping's row that would settle a line so.
    cells = {str(one): (one.model, one.package or "", f"{one.pins:g}" if one.pins else "") for one in choices}
    stating = pl.DataFrame([(name, *own) for name, own in cells.items()], ["part", *_CHOSEN], orient="row")
    rates = rates.join(stating.select("part", cells=pl.struct(_CHOSEN)), on="part", maintain_order="left")
    return lines.select("working", "alike").join(rates, on="alike", maintain_order="left_right").drop("alike")
