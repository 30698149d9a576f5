"""What a life profile and each of the guide's tables must hold. Every column is text, as it was read."""

from collections.abc import Collection, Iterator
from copy import copy

import pandera.polars as pa
import polars as pl

from partscount.prediction.fides.guide import PACKAGE_TERMS, Row, built_in
from partscount.tables.validation import as_number, rule

YES, NO = ("1", "1.0", "1,0", "yes", "true", "on"), ("0", "0.0", "0,0", "no", "false", "off")
# The figures that the equation of each family takes, besides the base rate.
_SHARES = ("g_th", "g_tcy", "g_mech", "g_rh")
_NEEDS = {
    "resistor": ("ea_ev", "a_c", *_SHARES),
    **dict.fromkeys(("ceramic", "tant", "alu", "film"), ("ea_ev", "s_ref", *_SHARES)),
    "inductor": ("ea_ev", "dt_c", *_SHARES),
    "piezo": _SHARES,
    "fuse": ("ea_ev", "s_ref", *_SHARES, "g_chem"),
    "opto": ("l_solder", "l_mech"),
}


def _number(low: float, high: float, *, optional: bool = False) -> pa.Column:
    def holds(cell: pl.Expr) -> pl.Expr:
        return as_number(cell).is_between(low, high) | (cell == "") & optional

    span = f"from {low:,.10g} to {high:,.10g}"
    hint = f"Write a plain number {span}, with no unit and no separator of thousands."
    return pa.Column(str, rule("bad-number", f"is not a number {span}", hint, holds), required=not optional)


def _one_of(words: Collection[str], hint: str = "") -> pa.Column:
    hint = hint or f"Choose from {', '.join(words)}."
    return pa.Column(str, rule("bad-value", "is not known", hint, lambda cell: cell.str.to_lowercase().is_in(words)))


def _model(*families: str) -> pa.Column:
    hint = f"Write FAMILY/NAME, where the family is one of {', '.join(families)}."
    pattern = rf"(?i)^(({'|'.join(families)})/\w+{'|fuse' * ('fuse' in families)})$"
    return pa.Column(str, rule("bad-value", "is of no family here", hint, lambda cell: cell.str.contains(pattern)))


_NAME = pa.Column(str, rule("bad-value", "is blank", "Name it.", lambda cell: cell != ""))
_EVIDENCE = {
    "readings": _number(1, 100, optional=True),
    "source": pa.Column(str, rule("missing-source", "is blank", "Say where it comes from.", lambda cell: cell != "")),
}
_SENSITIVITY = {"csens": _number(1, 10, optional=True), "csens_readings": _number(1, 100, optional=True)}
_COLUMNS = {
    "profile": {
        "phase": _NAME,
        "hours": _number(1e-6, 1e7),
        "on": _one_of((*YES, *NO), "Write 1 or 0. A phase that is partly ON is two rows."),
        "t_c": _number(-100, 200),
        "rh_pct": _number(0, 100),
        "dt_c": _number(0, 300),
        "cycles": _number(0, 1e9),
        "cycle_h": _number(0, 1e7),
        "tmax_c": _number(-100, 200),
        "grms": _number(0, 100),
        "pi_application": _number(1, 10),
        "chemical": _number(0, 16),
    },
    "passives": {
        "model": _model("resistor", "ceramic", "tant", "alu", "film", "inductor", "piezo", "fuse"),
        "lambda0_fit": _number(1e-9, 1e4),
        "ea_ev": _number(0, 2, optional=True),
        "s_ref": _number(0.01, 1, optional=True),
        **dict.fromkeys(("a_c", "dt_c"), _number(0, 300, optional=True)),
        **dict.fromkeys(_SHARES, _number(0, 1)),
        "g_chem": _number(0, 1, optional=True),
        **_SENSITIVITY,
        **_EVIDENCE,
    },
    "dies": {
        "model": _model("ic", "discrete", "power", "led", "opto"),
        "lambda0_fit": _number(1e-9, 1e4),
        "ea_ev": _number(0, 2),
        **dict.fromkeys(("l_solder", "l_mech"), _number(0, 1e3, optional=True)),
        **_SENSITIVITY,
        **_EVIDENCE,
    },
    "discrete_packages": {
        "family": _one_of(("discrete", "led")),
        "package": _NAME,
        **{f"l_{term}": _number(0, 1e3) for term in PACKAGE_TERMS},
        **_EVIDENCE,
    },
    "ic_packages": {
        "package": _NAME,
        "max_pins": _number(1, 1e6),
        **{f"a_{term}": _number(0, 50, optional=term == "rh") for term in PACKAGE_TERMS},
        **{f"b_{term}": _number(0, 5, optional=term == "rh") for term in PACKAGE_TERMS},
        **_EVIDENCE,
    },
    "factors": {
        "factor": _one_of(list(dict.fromkeys(row["factor"] for row in built_in("factors")))),
        "case": _NAME,
        "value": _number(1e-6, 1e3),
        **_EVIDENCE,
    },
}
SCHEMAS = {
    table: pa.DataFrameSchema({name: copy(column) for name, column in columns.items()})
    for table, columns in _COLUMNS.items()
}


def row_faults(table: str, row: Row) -> Iterator[tuple[str, str]]:
    """The message and the hint of each fault that lies between a row's cells."""
    if table == "profile":
        if row["cycles"] and row["dt_c"] and not row["cycle_h"]:
            yield "the phase has cycles that take no time", "Give 'cycle_h', the hours of one cycle."
    elif table == "ic_packages" and (row["a_rh"] is None) != (row["b_rh"] is None):
        yield "only one of a_rh and b_rh is given", "Give both, or neither for a hermetic package."
    elif table == "factors":
        cases = [one["case"] for one in built_in("factors") if one["factor"] == row["factor"]]
        if row["factor"] == "pcb_class" and not row["case"].isdecimal():
            yield "the case of a pcb_class is not a width", "Give a whole number of micrometres."
        if row["factor"] in ("pm", "pw", "film", "csens") and row["case"] not in cases:
            yield f"no equation takes this case of '{row['factor']}'", f"Choose from {', '.join(cases)}."
    elif "model" in row:
        for name in _NEEDS.get(row["model"].partition("/")[0], ()):
            if row[name] is None:
                yield f"the {name} is blank, and the model's equation takes it", "Fill it in."
        is_fuse = row["model"].startswith("fuse")
        if row.get("g_chem") and not is_fuse:
            yield "only a fuse's equation takes g_chem", "Leave it blank."
        # The one reading of a fuse has shares that do not add up, and the guide may have them so.
        if table == "passives" and not is_fuse and abs(sum(row[share] for share in _SHARES) - 1) > 0.021:
            yield "g_th, g_tcy, g_mech and g_rh do not add up to 1", "They are shares of the base rate."
