"""What drives the blocks' rates."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING

from partscount.results.core import CoreResults
from partscount.results.part_kinds import class_name

if TYPE_CHECKING:
    from partscount.library.parts import Library
    from partscount.prediction.rated_bom import RatedBom

MOST_DRIVERS = 8
# The provenance codes of cells that one transcription or one quotation gave. docs/rates.md lists all the codes.
_SINGLE_SOURCE = ("1", "s", "q")


@dataclass(frozen=True)
class Driver:
    """A class of part, or a model of FIDES, over one copy of every block with a BOM."""

    description: str
    quantity: int
    blocks: tuple[str, ...]
    rate_fit: float
    share: float


@dataclass(frozen=True)
class Drivers:
    """`unread_share` is the share of `total_fit` that rests on handbook cells that were computed or borrowed.

    `assumed_share` is the share that rests on an assumed class, and `default_share` on a default input.
    `single_source_share` rests on generic rates that one source gives, or on what one reading of FIDES does.
    `with_board` and `with_joints` label the blocks whose rates include those.
    """

    total_fit: float
    largest: tuple[Driver, ...]
    unread_share: float
    assumed_share: float
    with_board: tuple[str, ...]
    with_joints: tuple[str, ...]
    default_share: float
    single_source_share: float


def find_drivers(core: CoreResults) -> Drivers:
    rates: dict[str, float] = {}
    quantities: Counter[str] = Counter()
    descriptions: dict[str, str] = {}
    blocks: dict[str, dict[str, None]] = {}
    unread_fit = 0.0
    for result in core.blocks.values():
        for group in result.bom.groups if result.bom else ():
            named = class_name(group, core.library) if core.library else ""
            key = named or f" {group.description}"
            rates[key] = rates.get(key, 0) + group.rate_fit
            quantities[key] += group.quantity
            descriptions[key] = named or group.description or "Lines with their own rate"
            blocks.setdefault(key, {})[result.block.label] = None
            unread_fit += group.rate_fit if group.evidence else 0
    total = sum(rates.values())
    largest = [key for key in sorted(rates, key=lambda key: -rates[key])[:MOST_DRIVERS] if rates[key]]
    drivers = (
        Driver(descriptions[key], quantities[key], tuple(blocks[key]), rates[key], rates[key] / total)
        for key in largest
    )
    boms = [(result.block.label, result.bom) for result in core.blocks.values() if result.bom]
    assumed_fit = sum(bom.assumed_fit for _, bom in boms)
    default_fit = sum(bom.default_fit for _, bom in boms)
    single_fit = sum(_single_source_fit(bom, core.library) for _, bom in boms) if core.library else 0
    unread_share, assumed_share, default_share, single_share = (
        rate / total if total else 0 for rate in (unread_fit, assumed_fit, default_fit, single_fit)
    )
    keys = {result.block.label: result.block.keys for result in core.blocks.values()}
    with_board = tuple(label for label, bom in boms if bom.has_board or keys[label].board)
    with_joints = tuple(label for label, bom in boms if bom.has_joints or keys[label].solder_joints)
    return Drivers(
        total, tuple(drivers), unread_share, assumed_share, with_board, with_joints, default_share, single_share
    )


def _single_source_fit(bom: "RatedBom", library: "Library") -> float:
    rate_fit = bom.fides.one_reading_fit if bom.fides else 0.0
    for group in bom.groups:
        if group.method == "count" and group.part and not {"rate", "lambda_g"} & set(group.own.split(", ")):
            part = library.part(group.part)
            pieces = [library.part(piece) for piece in part.made_of] or [part]
            if any(piece.provenance.get(bom.basis.environment) in _SINGLE_SOURCE for piece in pieces):
                rate_fit += group.rate_fit
    return rate_fit
