"""A BOM's parts under the names that a reader knows them by, from the largest contribution down."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from partscount.library.parts import Library
    from partscount.prediction.part_groups import PartGroup
    from partscount.prediction.rated_bom import RatedBom


@dataclass(frozen=True)
class PartKind:
    """Under parts count, one group. Under another method, the groups that differ only in their inputs."""

    name: str
    groups: Sequence["PartGroup"]

    @property
    def quantity(self) -> int:
        return sum(group.quantity for group in self.groups)

    @property
    def rate_fit(self) -> float:
        return math.fsum(group.rate_fit for group in self.groups)

    @property
    def references(self) -> list[str]:
        """The first few of each group, the costliest group first."""
        return [name for group in self.groups for name in group.references.replace(",", " ").split()]


def plain_name(description: str) -> str:
    """A class's name without the screening of its military style, which a commercial part of that class lacks.

    >>> plain_name("Resistor, film chip, established reliability")
    'Resistor, film chip'
    """
    return description.removesuffix(", established reliability")


def class_name(group: "PartGroup", library: "Library") -> str:
    """What rated the group: its model under FIDES, and else its class. Blank for a line with only its own rate."""
    if group.method == "fides" and group.working and (model := group.working.inputs.get("fides_model")):
        from partscount.prediction.fides.equations import FAMILIES

        if family := FAMILIES.get(str(model.value).partition("/")[0]):
            return f"{family.title[0].upper()}{family.title[1:]} ({model.value})"
    return plain_name(library.part(group.part).description) if group.part else ""


def part_kinds(bom: "RatedBom", library: "Library") -> list[PartKind]:
    kinds: dict[tuple[str, object], list[PartGroup]] = {}
    for index, group in enumerate(sorted(bom.groups, key=lambda group: -group.rate_fit)):
        is_users = not group.part or group.description != library.part(group.part).description
        name = group.description if is_users else class_name(group, library)
        alike = (group.assumed, group.method, group.own, group.evidence, group.caution) if bom.is_modelled else index
        kinds.setdefault((name, alike), []).append(group)
    found = (PartKind(name or "No description", groups) for (name, _), groups in kinds.items())
    return sorted(found, key=lambda kind: -kind.rate_fit)
