"""Which column holds which field: by its heading where that is clear, else by its cells."""

from collections.abc import Mapping, Sequence

import polars as pl

from partscount.bom.headings import UNKNOWN, Role, role_of
from partscount.bom.references import PLAIN_LIST, reference_count

_SAMPLE_ROWS = 2000
_COMMON_PREFIX = r"^(?i:R|C|L|D|Q|U|J|P|X|Y|T|S|F|K|IC|SW|FB|JP|CN|TP|LED)[0-9$]"


def assign_fields(body: pl.DataFrame, headings: Sequence[str], named: Mapping[str, str]) -> dict[str, str]:
    """The field of each column of `body` that is read, in order of preference."""
    sample = body.head(_SAMPLE_ROWS).drop("line")
    written = dict(zip(sample.columns, headings, strict=True))
    roles = {column: role_of(heading, named) for column, heading in written.items()}
    cells = {column: sample[column].filter(sample[column] != "") for column in roles}
    filled = body.select((pl.exclude("line") != "").any()).row(0, named=True)
    roles = {column: role for column, role in sorted(roles.items(), key=lambda item: item[1].rank) if filled[column]}
    reference = _reference_column(roles, cells, sample.height)
    quantity = _quantity_column(roles, sample, reference)
    fields = {}
    for column, role in roles.items():
        if column in (reference, quantity):
            fields[column] = "reference" if column == reference else "quantity"
        elif role.name == "reference" and _share(cells[column], PLAIN_LIST) > 0.5:
            # Some assemblers' templates have one column for each side of the board.
            fields[column] = "reference" if _adds_references(sample, column, reference) else "unused"
        elif role.name in ("reference", "name"):
            fields[column] = "unused" if _is_row_number(cells[column]) else "value"
        elif role.name == "rate":
            # To a buyer, a rate is a price.
            fields[column] = "rate" if _share(cells[column], r"(?i)fit|fpmh|/\s*(h|y|1)") else "unused"
        elif role.name == "other" and _share(cells[column], r"^(?:[-0-9.,$€£ ]{1,7}$|https?:)") > 0.9:
            fields[column] = "unused"
        else:
            fields[column] = "unused" if role.name == "quantity" else role.name
    if "description" not in fields.values():
        unnamed = (column for column, field in fields.items() if field in ("other", "maker"))
        wordy = (column for column in unnamed if _share(cells[column], r"\S \S+ .*[0-9]|[0-9].* \S+ \S") > 0.5)
        if described := next(wordy, None):
            fields[described] = "description"
    return {column: field for column, field in fields.items() if field != "unused"}


def _reference_column(roles: Mapping[str, Role], cells: Mapping[str, pl.Series], height: int) -> str | None:
    def likeness(column: str) -> float:
        return _share(cells[column], PLAIN_LIST) + _share(cells[column], _COMMON_PREFIX)

    declared = [column for column, role in roles.items() if role.name == "reference"]
    for column in declared:
        if roles[column].rank < 0 or likeness(column) >= 0.6:
            return column
    for names, least in ((("name",), 0.8), (("other", "value", "note", "unused", "description"), 1.3)):
        candidates = [
            column
            for column, role in roles.items()
            if role.name in names
            and 2 * cells[column].n_unique() >= (height if role.name != "name" else len(cells[column]))
            and _share(cells[column], r"^C[0-9]{4,}$") < 0.5  # LCSC's order codes
            and likeness(column) >= least
        ]
        if candidates:
            return max(candidates, key=likeness)
    # In French and Spanish, a "reference" beside a quantity is as often the maker's part number.
    has_quantity = any(role.name == "quantity" for role in roles.values())
    return next((column for column in declared if not has_quantity or _share(cells[column], PLAIN_LIST) > 0.3), None)


def _quantity_column(roles: Mapping[str, Role], sample: pl.DataFrame, reference: str | None) -> str | None:
    if declared := next((column for column, role in roles.items() if role.name == "quantity"), None):
        return declared
    # "Quality" is a common slip for "Quantity".
    for column, role in roles.items():
        if role.name == "quality" and _share(sample[column], r"^[0-9]*$") == 1:
            return column
    if reference is None:
        return None
    listed = sample.filter(pl.col(reference).str.contains(PLAIN_LIST))
    counts = reference_count(listed[reference]).cast(pl.String)
    for column, role in roles.items():
        if (role == UNKNOWN or role.name == "unused") and 0 < 0.7 * len(listed) <= (listed[column] == counts).sum():
            return column
    return None


def _share(cells: pl.Series, pattern: str) -> float:
    return int(cells.str.contains(pattern).sum()) / max(len(cells), 1)


def _is_row_number(cells: pl.Series) -> bool:
    return (_share(cells, r"^[0-9]{1,4}$") > 0.6 and "1" in cells and "2" in cells) or cells.to_list() == ["1"]


def _adds_references(sample: pl.DataFrame, column: str, reference: str | None) -> bool:
    """Whether the two columns never repeat each other."""
    return reference is not None and not ((sample[column] == sample[reference]) & (sample[column] != "")).any()
