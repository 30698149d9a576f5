"""The figures that the guide's tables hold for one model in one package."""

import math
import re
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

from partscount.files import built_in_rows
from partscount.prediction.fides.equations import family_of
from partscount.prediction.fides.guide import FOLDER, PACKAGE_TERMS, Guide, Row

JOINT = "joint"
_OF_A_MODEL = ("ea_ev", "s_ref", "a_c", "dt_c", "g_th", "g_tcy", "g_mech", "g_rh", "g_chem", "l_solder", "l_mech")
FACTORS = ("lambda_0", *(f"lambda_{term}" for term in PACKAGE_TERMS), "pi_mount", "pi_technology", "pi_pw", "pi_film")
CONSTANTS = (*FACTORS, *_OF_A_MODEL, "c_sensitivity", "pi_pm", "readings", "csens_readings", "own_rows")


class Choice(NamedTuple):
    model: str
    package: str | None = None
    pins: float | None = None

    def __str__(self) -> str:
        """
        >>> str(Choice("ic/fpga", "PBGA", 256.0)), str(Choice("alu/wet"))
        ('ic/fpga PBGA-256', 'alu/wet')
        """
        return self.model + (f" {self.package}" if self.package else "") + (f"-{self.pins:g}" if self.pins else "")


def rules(name: str) -> list[dict[str, str]]:
    return built_in_rows(f"{FOLDER}/rules/{name}.csv")


@cache
def defaults_of(model: str) -> dict[str, str]:
    return next(row for row in rules("defaults") if re.fullmatch(row["models"], model))


def model_names(guide: Guide) -> list[str]:
    others = (f"connector/{case}" for case in guide.factors["connector_type"] if case != "pcb")
    return [*guide.models, "connector", *others, "pcb"]


def is_complete(model: str, guide: Guide) -> bool:
    """No reading of the 2022 edition has the sensitivity of a film capacitor or a fuse."""
    return model not in guide.models or guide.models[model]["csens"] is not None


def package_names(model: str, guide: Guide) -> Collection[str]:
    table = family_of(model).packages
    return guide.ic_packages if table == "ic" else guide.discrete_packages.get(table) or guide.factors.get(table, {})


def most_pins(package: str | None, guide: Guide) -> float:
    return guide.ic_packages[package][-1]["max_pins"] if package and package in guide.ic_packages else math.inf


def constants_of(choice: Choice, guide: Guide) -> dict[str, float | None]:
    """Some of CONSTANTS. `readings` is the fewest of any built-in row behind the base rates."""
    stem, _, name = choice.model.partition("/")
    found: dict[str, float | None] = {}
    rows: list[Row] = []
    if model := guide.models.get(choice.model):
        found = {column: model.get(column) for column in _OF_A_MODEL} | {"lambda_0": model["lambda0_fit"]}
        sensitivity, readings = model["csens"], model["csens_readings"]
        rows.append(model)
    else:
        sensitivity, readings = guide.factor("csens", stem), guide.factors["csens"][stem]["readings"]
    if stem == "connector":
        rows.append(guide.factors["connector_type"][name or "pcb"])
        found["lambda_0"] = rows[-1]["value"]
    if choice.package:
        package, figures = _package(choice, guide)
        rows.append(package)
        found |= figures
    return found | {
        "c_sensitivity": sensitivity,
        "pi_pm": guide.factor("pm", "active" if family_of(stem).is_active else "other"),
        "pi_pw": guide.factor("pw", "default") if stem == "power" else None,
        "pi_film": guide.factor("film", "default") if stem == "film" else None,
        "readings": min((row["readings"] for row in rows if row["readings"]), default=None),
        "csens_readings": readings,
        "own_rows": sum("own" in row for row in rows),
    }


def _package(choice: Choice, guide: Guide) -> tuple[Row, dict[str, float | None]]:
    table, name = family_of(choice.model).packages, choice.package or ""
    if table == "ic":
        assert choice.pins
        row = next(row for row in guide.ic_packages[name] if choice.pins <= row["max_pins"])
        return row, {
            f"lambda_{term}": 0 if a is None else math.exp(-a) * choice.pins ** row[f"b_{term}"]
            for term in PACKAGE_TERMS
            for a in [row[f"a_{term}"]]
        }
    if table in guide.discrete_packages:
        row = guide.discrete_packages[table][name]
        return row, {f"lambda_{term}": row[f"l_{term}"] for term in PACKAGE_TERMS}
    row = guide.factors[table][name]
    return row, {f"pi_{table.partition('_')[2]}": row["value"]}
