"""Which inputs are most worth stating. Each default is moved over its usual span, and the lines are rated again."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from partscount.bom.line_columns import BY_INPUT, BY_NAME, STATED
from partscount.prediction.method import ModelRates
from partscount.prediction.workings import is_default

_NO_DEFAULTS = pl.DataFrame(schema={"working": pl.UInt32, "input": pl.String})


@dataclass(frozen=True)
class WorthStating:
    """An input that is a default on some parts, whose rate is `rate_fit`. It matters most on `line`.

    `low_fit` and `high_fit` are the block's rate if each of those parts had the better or the worse of `tried`.
    They are None for an input that has no usual span.
    """

    input: str
    parts: int
    rate_fit: float
    tried: tuple[str, ...]
    low_fit: float | None
    high_fit: float | None
    line: int
    reference: str


def tried(
    lines: pl.DataFrame,
    resolved: pl.DataFrame,
    models: Sequence[ModelRates],
    rate: Callable[[pl.DataFrame], pl.DataFrame],
) -> pl.DataFrame:
    """`working`, `input` (a column's name), and one part's `low_fit` and `high_fit`, for each default that is used.

    `lines` are the distinct ones before their inputs are `resolved`. `rate` gives such lines a `part_rate_fit`.
    """
    alike = pl.concat([_NO_DEFAULTS.select("working", first="working"), *(_alike(model, lines) for model in models)])
    defaults = _defaults(models, resolved).join(alike, on="working")
    spans = [(column.name, cell) for column in BY_NAME.values() for cell in column.usual]
    ends_of_spans = pl.DataFrame(spans, schema=["input", "cell"], orient="row")
    trials = defaults.filter(working=pl.col("first")).join(ends_of_spans, on="input").with_row_index("trial")
    changed = trials.join(lines, on="working", maintain_order="left")
    stated = {
        STATED + name: pl.when(pl.col("input") == name)
        .then("cell")
        .otherwise(changed.get_column(STATED + name, default=None))
        for name in trials["input"].unique()
    }
    rates = rate(changed.with_columns(**stated, working="trial").drop("trial", "input", "cell", "first"))
    fit = pl.col("part_rate_fit")
    ends = (
        trials.join(rates.rename({"working": "trial"}), on="trial")
        .group_by("first", "input")
        .agg(low_fit=fit.min(), high_fit=fit.max())
    )
    return defaults.join(ends, on=["first", "input"], how="left").drop("first")


def _alike(model: ModelRates, lines: pl.DataFrame) -> pl.DataFrame:
    """Lines of one class that differ only in what the model does not use are tried once, as the `first` of them."""
    own = model.lines.select("working", "part_rate_fit", *model.inputs, *(f"{name}_origin" for name in model.inputs))
    own = own.join(lines.select("working", "part"), on="working")
    return own.select("working", first=pl.col("working").min().over(own.columns[1:]))


def _defaults(models: Sequence[ModelRates], resolved: pl.DataFrame) -> pl.DataFrame:
    used = (
        model.lines.lazy().filter(is_default(name)).select("working", input=pl.lit(BY_INPUT[name].name))
        for model in models
        for name in model.inputs
        if name in BY_INPUT
    )
    defaults = pl.concat([_NO_DEFAULTS.lazy(), *used]).collect()
    # A junction is a default because its temperature or its rise is, and those are what a user knows.
    is_junction = pl.col("input") == "junction"
    junctions = resolved.select("working", pl.col("^(temperature|rise)_c.*$")).join(
        defaults.filter(is_junction), on="working", how="semi"
    )
    parts = (
        junctions.filter(is_default(f"{name}_c")).select("working", input=pl.lit(name))
        for name in ("temperature", "rise")
    )
    return pl.concat([defaults.filter(~is_junction), *parts]).unique(maintain_order=True)


def worth_stating(fitted: pl.DataFrame, defaults: pl.DataFrame, block_fit: float) -> list[WorthStating]:
    """Those that could move the rate most come first. One that moves it over none of its span is left out."""
    lines = fitted["working", "quantity", "part_rate_fit"].with_row_index("row")
    pairs = lines.join(defaults, on="working", maintain_order="left").partition_by("input", as_dict=True)
    ranked = []
    for (name,), own in pairs.items():
        quantity, fit, low, high = (
            own[each].to_numpy() for each in ("quantity", "part_rate_fit", "low_fit", "high_fit")
        )
        fall, gain = quantity * np.fmax(fit - low, 0), quantity * np.fmax(high - fit, 0)
        less, more, is_untried = float(fall.sum()), float(gain.sum()), np.isnan(low)
        if is_untried.all():
            span: tuple[tuple[str, ...], float | None, float | None] = (), None, None
        elif less + more > 1e-9 * block_fit:
            span = BY_NAME[name].usual, block_fit - less, block_fit + more
        else:
            continue
        # Of lines that matter equally, the first.
        chief = own["row"][int(np.where(is_untried, quantity * fit, fall + gain).argmax())]
        rate_fit, place = float((quantity * fit).sum()), (fitted["line"][chief], fitted["reference"][chief])
        ranked.append(
            ((-less - more, -rate_fit, name), WorthStating(name, int(quantity.sum()), rate_fit, *span, *place))
        )
    return [one for _, one in sorted(ranked)]
