"""Reads a table of rules: the one that ships, or the user's."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from partscount.analyses.derating.rules import CELSIUS, MARGIN, MEASURES, RATIO, TEMPERATURES, Rule, Slope
from partscount.files import built_in_rows
from partscount.findings import BadValueError, Finding, InputError, error, quoted, suggestion, warning
from partscount.quantities import parse_number
from partscount.tables.read import read_own_table
from partscount.tables.remarks import is_remark

_NEEDED = ("class_ids", "parameter", "limit")
_SLOPE = ("full_up_to_c", "ends_at_c", "limit_at_end")
_COLUMNS = (*_NEEDED, "unit", *_SLOPE, "application", "manual", "part_type", "condition", "source", "rule_set")
_IGNORED = ("line", "readings")
_OTHER_HEADINGS = {"class": "class_ids", "classes": "class_ids", "class_id": "class_ids", "part": "class_ids"}
_UNITS = {"ratio": RATIO, "%": RATIO, "degc": CELSIUS, "c": CELSIUS, "degc below rated max": MARGIN}
_FLAGS = {"": False, "no": False, "false": False, "0": False, "yes": True, "true": True, "1": True, "x": True}


@cache
def built_in_rules(name: str) -> list[Rule]:
    return [_rule(row, None) for row in built_in_rows(f"derating/{name}.csv")]


def read_rules(folder: Path, file: str) -> tuple[list[Rule], list[Finding]]:
    """The sound rows, and the findings. Raises InputError if the table cannot be read at all."""
    sheet, findings = read_own_table(folder, file, "parameter")
    rows = sheet.under_first_row()
    if "class_ids" not in rows.columns:
        rows = rows.rename(
            dict([(name, _OTHER_HEADINGS[name]) for name in rows.columns if name in _OTHER_HEADINGS][:1])
        )
    if faults := _heading_faults(rows.columns, file, sheet.cells["line"][0]):
        raise InputError(*faults)
    if rows.is_empty():
        raise InputError(
            error("empty-file", file, sheet.cells["line"][0], "the table has no rules", "Fill it in, or remove it.")
        )
    rules = []
    for row in rows.iter_rows(named=True):
        try:
            rules.append(_rule(dict.fromkeys(_COLUMNS, "") | row, file))
        except BadValueError as fault:
            findings.append(fault.at(file, row["line"]))
    if "rule_set" in rows.columns and len(sets := set(rows["rule_set"]) - {""}) > 1:
        message = f"the table holds {len(sets)} rule sets, and all of them are applied"
        findings.append(warning("mixed-rules", file, None, message, "Keep the rows of one."))
    if sheet.guessed_encoding:
        message = f"the text is not UTF-8, and was read as {sheet.guessed_encoding}"
        findings.append(warning("guessed-encoding", file, None, message, "Save it as UTF-8."))
    return rules, findings


def _heading_faults(columns: list[str], file: str, line: int) -> list[Finding]:
    faults = [
        error("unknown-column", file, line, f"{quoted(name)} is not a column of a table of rules", hint)
        for name in columns
        if name not in (*_COLUMNS, *_IGNORED) and not is_remark(name)
        for hint in [suggestion(name, _COLUMNS, f"The columns are: {', '.join(_COLUMNS)}.")]
    ]
    return faults + [
        error("missing-column", file, line, f"a table of rules needs the column '{name}'", "Add it.")
        for name in _NEEDED
        if name not in columns
    ]


def _rule(row: Mapping[str, Any], file: str | None) -> Rule:
    parameter = " ".join(row["parameter"].replace("_", " ").split())
    if (is_manual := _FLAGS.get(row["manual"].lower())) is None:
        raise BadValueError("bad-value", f"'manual' is {quoted(row['manual'])}", "Write yes, or leave it blank.")
    measure = None if is_manual else MEASURES.get(parameter.lower())
    if not (measure or is_manual):
        hint = suggestion(parameter, MEASURES, "Use voltage, power, current, temperature or junction temperature.")
        message = f"no line can say a part's {quoted(parameter)}" if parameter else "the parameter is blank"
        raise BadValueError("unknown-parameter", message, f"{hint} To check it by hand, give the row manual = yes.")
    unit = _unit(row["unit"], parameter, measure) if measure else row["unit"]
    return Rule(
        classes=tuple(re.findall(r"[^\s,;]+", row["class_ids"].lower())),
        parameter=parameter,
        measure=measure,
        limit=_ratio(row, "limit") if measure and unit == RATIO else _limit(row, unit),
        unit=unit,
        slope=_slope(row, unit) if measure else None,
        application=row["application"].lower(),
        part_type=row["part_type"],
        condition=row["condition"],
        source=row["source"] or f"{file}:{row['line']}",
        file=file,
        line=row.get("line"),
    )


def _unit(written: str, parameter: str, measure: str) -> str:
    """The parameter implies it, but a temperature may be a margin by its unit alone."""
    is_margin = parameter.lower().endswith("margin")
    allowed = [RATIO] if measure not in TEMPERATURES else [MARGIN] if is_margin else [CELSIUS, MARGIN]
    unit = _UNITS.get(re.sub(r"(?:[°º]|deg) ?", "deg", " ".join(written.lower().split()))) if written else allowed[0]
    unit = MARGIN if is_margin and unit == CELSIUS else unit
    if unit not in allowed:
        message = f"a limit on {quoted(parameter)} cannot be in {quoted(written)}"
        raise BadValueError("unknown-unit", message, f"Write {' or '.join(map(quoted, allowed))}, or leave it blank.")
    return unit


def _number(row: Mapping[str, Any], column: str, unit_pattern: str) -> float:
    try:
        return parse_number(re.sub(rf"\s*(?:{unit_pattern})$", "", row[column]))
    except BadValueError as fault:
        message = f"the {column} {quoted(row[column])} is not a number" if row[column] else f"the {column} is blank"
        raise BadValueError("bad-number", message, fault.hint) from None


def _ratio(row: Mapping[str, Any], column: str) -> float:
    is_percent = row[column].endswith("%") or row["unit"] == "%"
    ratio = _number(row, column, "%") / (100 if is_percent else 1)
    # A spreadsheet holds 60% as 0.6, which a unit of % would make a hundred times smaller.
    if not 0 <= ratio <= 1 or (0 < ratio <= 0.01 and is_percent and not row[column].endswith("%")):
        message = f"the {column} {quoted(row[column])} is not a share of the rating"
        raise BadValueError("bad-number", message, "Write 60% as 0.6 or '60%', with the unit 'ratio'.")
    return ratio


def _celsius(row: Mapping[str, Any], column: str) -> float:
    if not -100 <= (degrees := _number(row, column, "(?:°|º|deg)? ?C")) <= 400:
        raise BadValueError("bad-number", f"the {column} {quoted(row[column])} is out of range", "Give it in °C.")
    return degrees


def _limit(row: Mapping[str, Any], unit: str) -> float:
    if unit not in (CELSIUS, MARGIN):
        return _number(row, "limit", "%") / (100 if row["limit"].endswith("%") else 1)
    degrees = _celsius(row, "limit")
    if 0 < degrees < 1 or (degrees < 0 and unit == MARGIN):
        message = f"the limit {quoted(row['limit'])} is neither a temperature nor a margin"
        raise BadValueError(
            "bad-number", message, "Write 110 for 110 °C, or a margin of 40 for 40 °C below the rating."
        )
    return degrees


def _slope(row: Mapping[str, Any], unit: str) -> Slope | None:
    if not any(row[column] for column in _SLOPE):
        return None
    hint = f"A ratio that falls with temperature has all of {', '.join(_SLOPE)}. Any other limit has none."
    if unit != RATIO or not all(row[column] for column in _SLOPE):
        raise BadValueError("bad-value", "the row's slope is incomplete, or its limit is no ratio", hint)
    from_c, last = _celsius(row, "full_up_to_c"), _ratio(row, "limit_at_end")
    slope = Slope(from_c, "rated" if row["ends_at_c"].lower() == "tmax" else _celsius(row, "ends_at_c"), last)
    if last > _ratio(row, "limit") or (slope.to_c != "rated" and slope.to_c < from_c):
        raise BadValueError("bad-value", "the limit rises with temperature, or ends before it starts to fall", hint)
    return slope
