"""The blocks' `mttr`, and what it cannot be combined with."""

from collections.abc import Mapping
from dataclasses import dataclass

from partscount.model.inventory import block_copies, has_needs
from partscount.model.losses import groups_with_losses
from partscount.study.context import Context


@dataclass(frozen=True)
class Repairs:
    """`per_hour` has each repaired block's 1 / MTTR. `configurations` are those that hold such a block."""

    per_hour: Mapping[str, float]
    configurations: tuple[str, ...]


def read_repair(phases: int, context: Context) -> Repairs:
    source = context.source
    per_hour = {name: 1 / block.keys.mttr_hours for name, block in context.blocks.items() if block.keys.mttr_hours}
    held = {name: block_copies(one).keys() for name, one in context.configurations.items()} if per_hour else {}
    holders = {name: context.configurations[name] for name, blocks in held.items() if per_hour.keys() & blocks}
    for name in per_hour:
        keys, path = context.blocks[name].keys, ("blocks", name, "mttr")
        if phases > 1 or any(has_needs(one) and name in held[own] for own, one in holders.items()):
            message = f"repair across phases is not solved, and '{name}' has an 'mttr'"
            source.error(path, "not-solved", message, "Remove it, or give the repaired phase a study of its own.")
        elif keys.wear_out or keys.one_shot:
            key = "wear_out" if keys.wear_out else "one_shot"
            message = f"repair of a block with a '{key}' is not solved, and '{name}' has both"
            source.error(path, "not-solved", message, f"Put the '{key}' on a block of its own, without 'mttr'.")
        elif source.is_sound() and not any(name in blocks for blocks in held.values()):
            message = f"'mttr' changes nothing: no configuration holds '{name}'"
            source.warning(path, "unused-key", message, "Only a configuration gets results with repair.")
    for name, configuration in holders.items():
        if groups_with_losses(configuration):
            message = f"the members that '{name}' marks with failed= are lost for good, and no 'mttr' brings them back"
            hint = "Remove failed= if they will be repaired."
            source.warning(("configurations", name, "structure"), "lost-for-good", message, hint)
    return Repairs(per_hour, tuple(holders))
