"""What a column's heading means, and which rows are headings."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import chain

from partscount.bom.rules import any_of, rule_table
from partscount.tables.sheet import Sheet, kept

TITLE_ROWS = 100
_KEY_ROLES = {"reference", "quantity", "name"}
_KEY_WORD = re.compile(r"(?i)ref|desig|q(ua|t)")
_DATA = re.compile(r"^[A-Za-z]{0,4}[0-9]+(?:[-, ]|$)")
_QUANTITY = re.compile(r"(?i)(?:qty|quantity)\b[^:]*$")
_SPARE_FIELD = re.compile(r"(?i)(?:field|user|column) ?[0-9]+")


@dataclass(frozen=True)
class Role:
    """Of two columns with the same role, the one with the lower `rank` is read."""

    name: str
    rank: int


UNKNOWN = Role("other", 1000)


def role_of(heading: str, named: Mapping[str, str] | None = None) -> Role:
    """`named` maps fields to the headings that the user gave them.

    >>> [role_of(heading).name for heading in ("Reference(s)", "Mfr. #", "Manufacturer Part Number 1", "Stück")]
    ['reference', 'part_number', 'part_number', 'quantity']
    """
    for name, written in (named or {}).items():
        if heading.casefold().split() == written.casefold().split():
            return Role(name, -1)
    return _usual_role(heading[:100])


@lru_cache(maxsize=10_000)
def _usual_role(heading: str) -> Role:
    for spelling in _spellings(heading):
        if found := _heading_pattern().fullmatch(spelling):
            name, _, rank = str(found.lastgroup).rpartition("_")
            return Role(name, int(rank))
    return UNKNOWN


@lru_cache(maxsize=10_000)
def subjects_of(heading: str) -> frozenset[str]:
    """What a column may be about, by subjects.csv. Its cells decide whether it is.

    >>> sorted(subjects_of("BOM Level")), sorted(subjects_of("Unit price €"))
    (['level'], ['buying'])
    """
    spellings = _spellings(heading[:100])
    return frozenset(name for name, pattern in _subject_patterns() if any(map(pattern.fullmatch, spellings)))


def _spellings(heading: str) -> list[str]:
    # Altium leaves "Column=Designator" where a template was not filled in, and KiCad "${QUANTITY}".
    text = unicodedata.normalize("NFKC", heading).casefold().removeprefix("column=").replace("#", "no")
    # "Quantity (pcs)" is known without its brackets, and "位号 Designator" by either language.
    spellings = (text, re.sub(r"\(.*\)", "", text), re.sub(r"[^ -ɏ]", "", text))
    return [re.sub(r"[\W_]+", "", spelling).rstrip("0123456789") for spelling in spellings]


@cache
def _subject_patterns() -> list[tuple[str, re.Pattern[str]]]:
    rows = rule_table("subjects").select("subject", "patterns").iter_rows()
    return [(subject, re.compile(any_of(patterns))) for subject, patterns in rows]


@cache
def _heading_pattern() -> re.Pattern[str]:
    rows = rule_table("headings").select("role", "order", "patterns").iter_rows()
    return re.compile("|".join(f"(?P<{role}_{order}>{any_of(patterns)})" for role, order, patterns in rows))


def heading_rows(sheet: Sheet, named: Mapping[str, str]) -> dict[tuple[str, ...], list[int]]:
    """Each different heading row, with the lines where it stands. A paged report repeats its heading."""
    later = sheet.cells.slice(TITLE_ROWS)
    # Past the title, only a row with no count and no reference in it can be one. The first columns rule out most.
    for column in later.columns[1:]:
        later = kept(later, ~later[column].str.contains(_DATA.pattern)) if later.height else later
    alike: dict[tuple[str, ...], list[int]] = {}
    for line, *written in chain(sheet.cells.head(TITLE_ROWS).iter_rows(), later.iter_rows()):
        alike.setdefault(tuple(written), []).append(line)
    found: dict[tuple[str, ...], list[int]] = {}
    for cells, lines in alike.items():
        could_be = not (found and any(map(_DATA.match, cells))) or any(map(_KEY_WORD.match, cells))
        if could_be and _is_heading(cells, named):
            found[cells] = lines
    return found


def _is_heading(cells: Sequence[str], named: Mapping[str, str]) -> bool:
    filled = [cell for cell in cells if cell and not _SPARE_FIELD.fullmatch(cell)]
    roles = [role_of(cell, named) for cell in filled]
    known = [role.name for role in roles if role != UNKNOWN]
    known += ["quantity" for cell, role in zip(filled, roles, strict=True) if role == UNKNOWN and _QUANTITY.match(cell)]
    known += ["level" for cell in filled if "level" in subjects_of(cell)]
    if any(role.rank < 0 for role in roles) and len(filled) > 1:
        return True
    if not _KEY_ROLES.intersection(known) or any(re.fullmatch(r"[A-Z]{1,2}[0-9]+", cell) for cell in filled[:1]):
        return False
    # A title block has labels too, but each is followed by its value.
    if len(known) < 3 and any(cell.endswith(":") or cell.isdigit() for cell in filled):
        return False
    # The rest may be the user's own parameters, or variants.
    if {role.name for role in roles[:2]} in ({"reference", "value"}, {"description", "quantity"}):
        return True
    sure = {"reference", "quantity"}.intersection(known)
    return len(set(known)) >= 2 and (len(known) * 2 > len(filled) or len(sure) + len(set(known)) >= 4)
