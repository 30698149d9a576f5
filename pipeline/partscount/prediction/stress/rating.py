"""Rates distinct lines by part stress: each goes to the model of its class's section, or keeps its generic rate."""

import math

import numpy as np
import polars as pl

from partscount.model.basis import EDITIONS
from partscount.prediction.inputs import INPUTS
from partscount.prediction.method import Fault, ModelRates, Rating, Setting, weakest
from partscount.prediction.stress import makers_rates, vita
from partscount.prediction.stress.model import Factors, Model
from partscount.prediction.stress.parts import ORIGINS, UNUSED, Parts
from partscount.prediction.stress.sections import MODELS
from partscount.prediction.stress.tables import Mask, classes, distinct_rows, in_environment, table
from partscount.prediction.stress.unused_inputs import warn_of_unused

_VLSI = "vlsi"
_OWN_PI_Q = pl.col("own").str.contains("pi_q")


def rate_by_stress(lines: pl.DataFrame, setting: Setting) -> Rating:
    lines = lines.with_columns(commercial=vita.IS_COMMERCIAL, model_row=_model_row())
    modelled, rest = lines.filter(lines["model_row"].is_not_null()), lines.filter(lines["model_row"].is_null())
    sections = {name: row["section"] for name, row in classes().items()}
    modelled = _with_quality(_with_memory_size(modelled), setting).with_columns(
        section=pl.col("model_row").replace_strict(sections, return_dtype=pl.String)
    )
    models, faults = [], _without_model(rest)
    for (section,), group in modelled.partition_by("section", as_dict=True).items():
        parts = _parts(group, section, setting)
        models.append(_rates(MODELS[section], parts, setting))
        faults += parts.faults
    others = vita.rate_by_count(rest, setting) if setting.basis.with_vita else makers_rates.not_asked_for(rest)
    return Rating([*models, *others.models], [*faults, *others.faults])


def _model_row() -> pl.Expr:
    """A line's row in the class tables. A class that the user's library replaces no longer has the handbook's model."""
    part, is_handbooks = pl.col("part"), pl.col("origin") == "handbook"
    describes_die = pl.col("feature_size_um").is_not_null() | pl.col("die_area_cm2").is_not_null()
    is_vlsi = is_handbooks & describes_die & part.str.contains(r"^ic\.mos\.(digital|microprocessor|pla)\.")
    return pl.when(is_vlsi).then(pl.lit(_VLSI)).when(is_handbooks & part.is_in(list(classes()))).then(part)


def _with_memory_size(lines: pl.DataFrame) -> pl.DataFrame:
    """The size that an export gives is a memory's. A processor's flash is not its word length."""
    memories = [name for name, row in classes().items() if row["section"] == "5.2"]
    reads = pl.col("bits").is_null() & pl.col("part").is_in(memories)
    return lines.with_columns(
        bits=pl.when(reads).then("memory_bits").otherwise("bits"),
        bits_origin=pl.when(reads).then(weakest("memory_bits")).otherwise("bits_origin"),
    )


def _with_quality(lines: pl.DataFrame, setting: Setting) -> pl.DataFrame:
    """πQ is as in parts count, but for the finer levels of sections 11.2 and 13.1, custom screening, and VITA."""
    finer = {f"{row['quality_group']} {row['level']}": float(row["pi_q"]) for row in table("quality")}
    level = pl.col("written_quality").str.to_uppercase()
    of_level = pl.format("{} {}", "quality_group", level).replace_strict(finer, default=None, return_dtype=pl.Float64)
    # Section 5.10. Below 11 points its equation would make screening worse than none.
    screened = pl.when(pl.col("family") == "ic").then((2 + 87 / pl.col("screening_points")).clip(upper_bound=10))
    if setting.basis.with_vita:
        lines = lines.with_columns(pi_q=vita.pi_q("stress"))
    return lines.with_columns(
        pi_q=pl.when(_OWN_PI_Q).then("pi_q").otherwise(pl.coalesce(screened, of_level, "pi_q")),
        quality=pl.when(~_OWN_PI_Q & screened.is_not_null())
        .then(pl.lit("Custom screening"))
        .when(of_level.is_not_null())
        .then(level)
        .otherwise("quality"),
    )


def _parts(lines: pl.DataFrame, section: str, setting: Setting) -> Parts:
    keys, row_of = distinct_rows(lines["model_row", "part", "commercial"])
    rows = []
    for name, part, is_commercial in keys:
        # Section 5.3 has no row in Appendix A, so the pins are those of the line's class.
        row = classes()[part] | classes()[name]
        rows.append(vita.with_defaults(row) if is_commercial and setting.basis.with_vita else row)
    return Parts(lines, rows, row_of, section, setting.basis)


def _rates(model: Model, parts: Parts, setting: Setting) -> ModelRates:
    factors = model.factors(parts) | _environment(model, parts)
    rate_fit = 1000 * model.total(factors | {"pi_q": parts.pi_q})
    _check(parts, np.isfinite(rate_fit) & (rate_fit > 0))
    warn_of_unused(parts, setting.study.uses_fides)
    has_pi_q = "πQ" in model.equation
    shown = factors | ({"pi_q": parts.pi_q} if has_pi_q else {})
    columns = {"part_rate_fit": rate_fit, "pi_q": parts.pi_q} | shown
    series = [parts.lines["working"], parts.lines["quality"], *(pl.Series(*each) for each in columns.items())]
    inputs = [name for name, (_, origins) in parts.used.items() if origins.any()]
    for name in inputs:
        values, origins = parts.used[name]
        origin = pl.Series(f"{name}_origin", ORIGINS).gather(origins)
        value = pl.Series(name, values.tolist() if INPUTS[name] == pl.String else values, INPUTS[name])
        series += [value.scatter(np.flatnonzero(origins == UNUSED), None), origin]
    source = f"{EDITIONS['217F2']}, section {model.section}"
    return ModelRates(source, model.equation, pl.DataFrame(series).filter(parts.is_rated), tuple(shown), inputs)


def _environment(model: Model, parts: Parts) -> Factors:
    if not model.environments:
        return {}
    if math.isnan(pi_e := in_environment(model.environments, parts.basis.environment)):
        message = f"section {model.section} has no factor for environment {parts.basis.environment}"
        parts.refuse(np.True_, "missing-rate", message, "Choose another class, or give the line its own 'rate'.")
    return {"pi_e": np.full(len(parts), pi_e)}


def _check(parts: Parts, has_rate: Mask) -> None:
    """What holds for every model: it gives a rate, within the part's rating."""
    is_known = parts.lines["junction_is_stated"].to_numpy() | ~parts.is_default("rise_c")
    too_hot = is_known & (parts.given("junction_c") > parts.given("rated_temperature_c"))
    if parts.section.startswith("6."):
        # A discrete semiconductor's rated temperature is its junction's.
        parts.refuse(too_hot, "overstress", "the junction is above the rated temperature", "No model holds there.")
    else:
        hint = "Unless that rating is of the air around the part, no model holds there."
        parts.warn(too_hot, "out-of-range", "the junction or hot spot is above the rated temperature", hint)
    message = f"section {parts.section} gives no rate for these inputs"
    parts.refuse(~has_rate, "out-of-range", message, "Correct them, or give the line its own 'rate'.")
    parts.record_words()
    if parts.section.startswith("5."):
        parts.input("screening_points", where=parts.known("screening_points"))


def _without_model(lines: pl.DataFrame) -> list[Fault]:
    """A line with its own figures asks for no model."""
    hint = "The temperature and the stress do not change it. Name a class that has a model, or give the line a 'rate'."
    return [
        Fault(
            working,
            "no-stress-model",
            f"'{part}' has no model of part stress, so its generic rate is used",
            hint,
            "warning",
            once=True,
        )
        for working, part in lines.filter(pl.col("origin") != "line")["working", "part"].iter_rows()
    ]
