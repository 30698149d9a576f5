"""What a table of classes and a table of quality factors must hold. Every column is text, as it was read."""

from collections.abc import Collection

import pandera.polars as pa

from partscount.library.parts import RATE_COLUMNS
from partscount.tables.validation import as_number, rule

_SOURCE = pa.Column(
    str, rule("missing-source", "is blank", "Say where the figure comes from.", lambda cell: cell != "")
)
_RATE = rule(
    "bad-rate",
    "is not a rate above zero",
    "Give failures per 10^6 h as a plain number. Leave the cell blank where there is no rate.",
    lambda cell: (cell == "") | as_number(cell).is_between(1e-24, 1e12),
)

QUALITY_SCHEMA = pa.DataFrameSchema(
    {
        "quality_group": pa.Column(str),
        "level": pa.Column(str, rule("bad-value", "is blank", "Name the level.", lambda cell: cell != "")),
        "pi_q": pa.Column(str, rule("bad-number", "is not above zero", "Give πQ.", lambda cell: as_number(cell) > 0)),
        "spellings": pa.Column(str),
        "default_for": pa.Column(str),
        "source": _SOURCE,
    }
)


def class_schema(quality_groups: Collection[str]) -> pa.DataFrameSchema:
    id_rules = [
        rule(
            "bad-id", "is not an id", "Use letters, digits, dots and dashes.", lambda cell: cell.str.contains(r"^\S+$")
        ),
        rule(
            "duplicate-part",
            "is listed twice",
            "Keep one row.",
            lambda cell: cell.str.to_lowercase().is_first_distinct(),
        ),
    ]
    group_rule = rule(
        "unknown-quality-group",
        "is not one of this handbook's",
        f"Leave it blank if the rates include quality, or use one of: {', '.join(quality_groups)}.",
        lambda cell: cell.is_in(["", *quality_groups]),
    )
    rates = {column: pa.Column(str, _RATE, required=False) for column in RATE_COLUMNS}
    return pa.DataFrameSchema(
        {"id": pa.Column(str, id_rules), "quality_group": pa.Column(str, group_rule), "source": _SOURCE, **rates}
    )
