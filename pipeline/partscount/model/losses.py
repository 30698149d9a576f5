"""The members that a configuration marks as already lost, with `failed=`."""

from dataclasses import replace
from functools import cache

from partscount.model.inventory import parts_within
from partscount.model.structure import Configuration, CrossStrap, Group, Structure


def groups_with_losses(configuration: Configuration) -> list[Group | CrossStrap]:
    """As written, in the configuration and in those that it holds."""
    return [part for part in parts_within(configuration) if isinstance(part, Group | CrossStrap) and part.failed]


def as_launched(configuration: Configuration) -> Configuration:
    """The same configuration with nothing lost."""

    @cache
    def whole(scope: Configuration) -> Configuration:
        units = {name: restored(value) for name, value in scope.units.items()}
        return replace(scope, structure=restored(scope.structure), units=units)

    def restored(part: Structure) -> Structure:
        if isinstance(part, Configuration):
            return whole(part)
        if isinstance(part, Group):
            return replace(part, members=tuple(map(restored, part.members)), failed=0)
        if isinstance(part, CrossStrap):
            return CrossStrap(tuple(map(restored, part.stages)), part.copies, 0, part.via and restored(part.via))
        return part

    return whole(configuration)
