"""What a configuration takes: copies, mass, power and cost."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from partscount.model.inventory import block_copies, on_copies
from partscount.model.structure import Configuration
from partscount.study.blocks import Block


@dataclass(frozen=True)
class Budget:
    """A total is None unless every block that counts towards it states its figure. Power counts ON copies only."""

    copies: int
    mass_kg: float | None
    power_w: float | None
    cost: float | None


def budget_of(configuration: Configuration, blocks: Mapping[str, Block]) -> Budget:
    def total(copies: Mapping[str, int], key: str) -> float | None:
        amounts = {name: getattr(blocks[name].keys, key) for name in copies}
        return None if None in amounts.values() else math.fsum(copies[name] * amounts[name] for name in copies)

    built = block_copies(configuration)
    power_w = total(on_copies(configuration), "power_w")
    return Budget(built.total(), total(built, "mass_kg"), power_w, total(built, "cost"))
