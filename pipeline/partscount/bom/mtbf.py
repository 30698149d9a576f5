"""A mapping's `mtbf` column, which is another way to give a part's `rate`."""

import re

import polars as pl

from partscount.findings import BadValueError, InputError, error, quoted
from partscount.quantities import parse_time


def with_mtbf_as_rate(rows: pl.DataFrame, file: str) -> pl.DataFrame:
    """`rows` has `line`, `mtbf` and `rate`, as text. Raises InputError."""
    rates, findings = [], []
    for line, mtbf, rate in rows["line", "mtbf", "rate"].iter_rows():
        if mtbf and rate:
            findings.append(error("conflicting-rate", file, line, "the row has both 'rate' and 'mtbf'", "Keep one."))
        try:
            rates.append(_as_rate(mtbf) if mtbf else rate)
        except BadValueError as fault:
            findings.append(fault.at(file, line))
    if findings:
        raise InputError(*findings)
    return rows.with_columns(rate=pl.Series(rates, dtype=pl.String))


def _as_rate(mtbf: str) -> str:
    """Years stay years, since only the study knows how long one is.

    >>> _as_rate("250000 h"), _as_rate("48 months")
    ('4e-06 /h', '0.25 /year')
    """
    hint = "Write a time such as '250000 h'."
    if re.match(r"[1-9][0-9]{0,2}\.[0-9]{3} ?h", mtbf, re.I):
        raise BadValueError("bad-number", f"the point in {quoted(mtbf)} may mark thousands", hint)
    if (hours := parse_time(mtbf)) < 1:
        raise BadValueError("bad-time", "an MTBF must be at least an hour", hint)
    years = parse_time(mtbf, hours_per_year=1)
    return f"{1 / hours!r} /h" if years == hours else f"{1 / years!r} /year"
