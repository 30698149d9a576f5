"""Which column holds which field: by its heading where that is clear, else by its cells."""

import re
from collections.abc import Mapping, Sequence

import polars as pl

from partscount.bom.reading.headings import UNKNOWN, Role, role_of
from partscount.bom.reading.references import PLAIN_LIST, WRITTEN_NAME
from partscount.bom.table import filled

Sample = Mapping[str, Sequence[str]]

_SAMPLE_ROWS = 300
_COMMON_PREFIX = r"^(?i:R|C|L|D|Q|U|J|P|X|Y|T|S|F|K|IC|SW|FB|JP|CN|TP|LED)[0-9$]"
_UNANNOTATED = r"^[A-Za-z]{1,4}\?"


def assign_fields(body: pl.DataFrame, headings: Sequence[str], named: Mapping[str, str]) -> dict[str, str]:
    """The field of each column of `body` that is read, in order of preference."""
    places = pl.Series(range(0, body.height, body.height // _SAMPLE_ROWS + 1), dtype=pl.UInt32)
    sample = body[places].to_dict(as_series=False)
    roles = {column: role_of(heading, named) for column, heading in zip(sample, headings, strict=True)}
    in_use = filled(body, body.columns)
    roles = {column: role for column, role in sorted(roles.items(), key=lambda item: item[1].rank) if column in in_use}
    reference = _reference_column(roles, sample)
    quantity = _quantity_column(roles, sample, reference)
    fields = {}
    for column, role in roles.items():
        if column in (reference, quantity):
            fields[column] = "reference" if column == reference else "quantity"
        else:
            fields[column] = _other_field(role.name, sample[column], sample[reference] if reference else None)
    if "description" not in fields.values():
        unnamed = (column for column, field in fields.items() if field in ("other", "maker"))
        wordy = (column for column in unnamed if _share(sample[column], r"^(?=.*[0-9])\S+ \S+ \S") > 0.5)
        if described := next(wordy, None):
            fields[described] = "description"
    return {column: field for column, field in fields.items() if field != "unused"}


def _reference_column(roles: Mapping[str, Role], sample: Sample) -> str | None:
    def likeness(column: str) -> float:
        return _share(sample[column], PLAIN_LIST) + _share(sample[column], _COMMON_PREFIX)

    declared = [column for column, role in roles.items() if role.name == "reference"]
    for column in declared:
        if roles[column].rank < 0 or likeness(column) + _share(sample[column], _UNANNOTATED) >= 0.6:
            return column
    for names, least in ((("name",), 0.7), (("other", "value", "note", "unused", "description"), 1.3)):
        candidates = [
            column
            for column, role in roles.items()
            if role.name in names
            and 2 * len(set(sample[column])) >= sum(role.name != "name" or cell != "" for cell in sample[column])
            # Neither LCSC's order codes, Eagle's angles nor package sizes
            and _share(sample[column], r"^(?:C[0-9]{4,}|M?R(?:0|90|180|270)|[RCL]1206)$") < 0.5
            and likeness(column) >= least
        ]
        if candidates:
            return max(candidates, key=likeness)
    # In French and Spanish, a "reference" beside a quantity is as often the maker's part number.
    has_quantity = any(role.name == "quantity" for role in roles.values())
    return next((column for column in declared if not has_quantity or _share(sample[column], PLAIN_LIST) > 0.3), None)


def _quantity_column(roles: Mapping[str, Role], sample: Sample, reference: str | None) -> str | None:
    # "Quality" is a common slip for "Quantity".
    declared = [
        column
        for column, role in roles.items()
        if role.name == "quantity" or (role.name == "quality" and _share(sample[column], "^[0-9]+$") == 1)
    ]
    equals = [column for column in declared if roles[column].rank == roles[declared[0]].rank]
    if len(equals) == 1:
        return equals[0]
    counts = {
        index: str(len(re.findall(WRITTEN_NAME, cell)))
        for index, cell in enumerate(sample[reference] if reference else ())
        if re.search(PLAIN_LIST, cell)
    }

    def agrees(column: str, share: float) -> bool:
        return sum(sample[column][index] == count for index, count in counts.items()) >= share * len(counts)

    if equals:  # Such as "Qty 10", for ten boards, before "Quantity".
        return next((column for column in equals if agrees(column, 0.2)), equals[0])
    # Where every count is one, a column of sheet numbers would agree with them too.
    unknown = (column for column, role in roles.items() if role == UNKNOWN and set(counts.values()) - {"1"})
    return next((column for column in unknown if agrees(column, 0.8)), None)


def _other_field(role: str, cells: Sequence[str], references: Sequence[str] | None) -> str:
    if role == "reference" and references and _share(cells, PLAIN_LIST) > 0.5:
        # Some assemblers' templates have a column for each side of the board.
        repeats = any(cell and cell == reference for cell, reference in zip(cells, references, strict=True))
        return "unused" if repeats else "reference"
    if role == "reference":
        return "part_number" if _share(cells, "[0-9]") > 0.5 else "other"
    if role == "name":
        numbers = [cell for cell in cells if cell.isdigit()]
        share = _share(cells, "^[0-9]+$")
        if "1" in numbers[:1] and share > 0.6:
            return "unused"
        # Item numbers no longer start at 1 once rows are deleted or sorted, and would hide the real values.
        return "other" if share > 0.9 else "value"
    if role == "rate":
        # To a buyer, a rate is a price.
        return "unused" if _share(cells, r"(?i)fit|fpmh|/\s*(h|y|1)|^#[A-Z]|^=") == 0 and any(cells) else "rate"
    if role == "quantity" or (role == "other" and _share(cells, r"^(?:[-0-9.,$€£ ]{1,7}$|https?:)") > 0.9):
        return "unused"
    return role


def _share(cells: Sequence[str], pattern: str) -> float:
    """Of the cells that are not blank."""
    matches = list(map(re.compile(pattern).search, filter(None, cells)))
    return (len(matches) - matches.count(None)) / max(len(matches), 1)
