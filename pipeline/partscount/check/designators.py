"""Reference designators, which let a baseline tell lines apart however they are grouped."""

import re
from collections.abc import Iterable
from itertools import groupby

MOST_IN_A_RANGE = 1000
_PER_ROW = 20
_DESIGNATOR = re.compile(r"([^\s\d]*)([0-9]{1,9})\S*")
_RANGE = re.compile(r"([^\W\d]+)([1-9][0-9]{0,8})(?:-|–|\.\.)\1?([0-9]{1,9})")


def designators(reference: str) -> list[str]:
    """The designators that a cell lists, or none if it holds other words.

    >>> designators("R1-R3, R7;C2"), designators("bias network")
    (['R1', 'R2', 'R3', 'R7', 'C2'], [])
    """
    found = []
    for word in reference.replace(",", " ").replace(";", " ").split():
        if (span := _RANGE.fullmatch(word)) and 0 < int(span[3]) - int(span[2]) < MOST_IN_A_RANGE:
            found += [f"{span[1]}{number}" for number in range(int(span[2]), int(span[3]) + 1)]
        else:
            found.append(word)
    return found if len(found) == 1 or all(map(_DESIGNATOR.fullmatch, found)) else []


def in_rows(names: Iterable[str]) -> list[str]:
    """Sorted, and cut at fixed numbers, so that a new designator changes one row.

    >>> in_rows(["R10", "R2", "C1", "R21"])
    ['C1', 'R2 R10', 'R21']
    """
    ordered = sorted(map(_order, names))
    rows = groupby(ordered, key=lambda entry: (entry[0], entry[1] // _PER_ROW))
    return [" ".join(name for _, _, name in row) for _, row in rows]


def _order(name: str) -> tuple[str, int, str]:
    match = _DESIGNATOR.fullmatch(name)
    return (match[1], int(match[2]), name) if match else (name, 0, name)
