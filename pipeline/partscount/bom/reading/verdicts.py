"""What one cell says about whether its parts are fitted."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from partscount.bom.reading.words import is_word, opening_with, within, words_of
from partscount.bom.table import CELL_BREAK
from partscount.findings import quoted

Verdict = tuple[Literal["all", "some", "unclear"], str, str]

_LABELS = {
    "not_fitted": "the not-fitted column",
    "fitted": "the fitted column",
    "written": "the quantity",
    "other": "a cell",
}
OWN_COLUMNS = ("not_fitted", "fitted")
_MAY_NAME_PARTS = ("not_fitted", "fitted", "note", "other", "description", "maker")
_NAMES = re.compile(r"(?<![A-Z0-9])[A-Z]{1,5}[1-9][0-9]{0,3}[A-Z]?(?:\s?[-–~]\s?[A-Z]{0,5}[0-9]+)?(?![A-Z0-9])")
# On these, NC is a normally closed contact.
_CONTACT_PREFIXES = ("S", "SW", "K", "RL", "RLY", "J", "JP", "P", "X", "CN")
_VALUE = re.compile(r"[0-9][0-9.]*(?:[RKM][0-9]*|[UNP]F?)")
# What KiCad shows for a group whose parts differ.
MIXED = "-- MIXED VALUES --"
# A reference that is commented out or has a factor, and a quantity with a remark.
SET_APART = (
    r"^(?:#|//|~~|\()[A-Z]{1,3}[0-9]"
    r"|[0-9] ?\((?:X ?[0-9]+|[0-9]+ ?X|ALT\w*|OPT\w*|PER [A-Z]+|(?:SPARE|PACK|REEL|PAIR|SET|BAG|DOZEN)S?)\)$"
)
_UNITS = ("nF", "nm")
_PASSIVE_PREFIXES = ("R", "C", "L", "FB")


def listing_mark() -> str:
    return rf"(?:^|[^A-Z0-9]){words_of('listing')} ?[(:] ?"


@lru_cache(maxsize=10_000)
def verdicts(field: str, text: str, prefix: str, is_group: bool) -> list[Verdict]:
    """For each cell of the field with a mark: how much of the line it covers, why, and the parts that it names."""
    cells = (cell.strip() for cell in text.split(CELL_BREAK) if cell not in _UNITS)
    label = _LABELS.get(field, f"the {field.replace('_', ' ')}")
    judged = (
        (_verdict(field, unicodedata.normalize("NFKC", cell[:20_000]).upper(), prefix, is_group), cell)
        for cell in cells
    )
    return [(found[0], f"{label} says {quoted(cell, 40)}", found[1]) for found, cell in judged if found]


def _verdict(
    field: str, cell: str, prefix: str, is_group: bool
) -> tuple[Literal["all", "some", "unclear"], str] | None:
    own_column = field in OWN_COLUMNS
    if own_column and is_word(cell, "yes" if field == "not_fitted" else "no"):
        return "all", ""
    if own_column and is_word(cell, "off"):
        return "all", ""
    if found := re.search(f"{within('anywhere')}|{listing_mark()}(?=[A-Z]+[1-9])", cell):
        if field == "reference":
            marked = re.finditer(rf"({_NAMES.pattern})[ (_-]*{words_of('anywhere')}", cell)
            return "some", ",".join(one[1] for one in marked)
        # "Do not solder exposed pad" is about something else.
        goes_on = re.search(rf"(?:NOT|N'?T) [A-Z]+ (?!{words_of('whole')}\b)[A-Z]+\b", cell[found.start() :])
        # "DNP or 0R" leaves it open; in "DNP 1k or 2k" only the value is.
        is_choice = re.search(r"\bOR\W*$", cell[: found.start()]) or re.match(r"\W*OR\b", cell[found.end() :])
        if (
            (goes_on and field != "value")
            or is_choice
            or _is_mixed(field, cell, is_group)
            or re.search(within("condition"), cell)
        ):
            return "unclear", ""
        after = re.split(r"[;.] |\b(?:FIT|POPULATE|INSTALL|MOUNT)\b", cell[found.end() :])[0]
        names = _NAMES.findall(after) or _NAMES.findall(cell[: found.start() + 1])
        return ("some", ",".join(names)) if names and field in _MAY_NAME_PARTS else ("all", "")
    if len(cell) > 200:
        return ("unclear", "") if own_column else None
    if _is_doubt(field, cell, prefix):
        return "unclear", ""
    if is_word(cell, "cell") and field not in ("reference", "footprint", "device", "maker"):
        return "all", ""
    # A longer note, such as "contacts NO/NC", may be about something else.
    is_like_value = field == "value" or (field == "note" and (len(cell) < 5 or prefix in _PASSIVE_PREFIXES))
    if (own_column or (is_like_value and prefix not in _CONTACT_PREFIXES)) and is_word(cell, "value"):
        return "all", ""
    if field == "value" and prefix in _PASSIVE_PREFIXES and is_word(cell, "passive"):
        return "all", ""
    if (field == "note" and cell in ("NO", "EMPTY", "OPEN")) or (
        field == "not_fitted" and re.fullmatch("0*[1-9][0-9]*", cell)
    ):
        return "unclear", ""
    if own_column and re.search(r"[^\W_]", cell) and not is_word(cell, "yes", "no", "fitted", "tick"):
        names = _NAMES.findall(cell) if field == "not_fitted" else []
        return ("some" if names else "unclear"), ",".join(names)
    return None


def _is_mixed(field: str, cell: str, is_group: bool) -> bool:
    """Altium lists the different cells of the parts that it groups with ", " between them, and KiCad with ","."""
    pieces = [piece.strip() for piece in cell.split(",")]
    others = [piece for piece in pieces if not re.search(within("anywhere"), piece)]
    if any(is_word(piece, "tick") or (field in OWN_COLUMNS and is_word(piece, "yes", "no")) for piece in others):
        return True
    if field == "value" and len(list(filter(_VALUE.fullmatch, pieces))) > 1:
        return True
    is_kicads = is_group and ", " not in cell and field != "reference"
    return (
        is_kicads
        and any(not _NAMES.search(piece) or field == "value" for piece in others)
        and not re.search(r"[ (:][A-Z]+[0-9]", cell)
    )


def _is_doubt(field: str, cell: str, prefix: str) -> bool:
    """Words such as "deleted" and "per channel". On a capacitor, X2 is its class of safety."""
    if field == "note" and prefix != "C" and is_word(cell, "repeating"):
        return True
    if field == "note" and re.search(within("proviso"), cell):
        return True
    if field in ("reference", "written"):
        return re.search(SET_APART, cell) is not None
    if field in ("note", "other", "description", "device") and not is_word(cell, "cell"):
        return re.search(opening_with("doubt"), cell) is not None
    return cell == MIXED and field in ("value", "part_number")
