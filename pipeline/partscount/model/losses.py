"""The members that a configuration marks as already lost, with `failed=`."""

from dataclasses import replace
from functools import cache

from partscount.model.inventory import units_in_use
from partscount.model.structure import Configuration, CrossStrap, Group, Structure, walk


def groups_with_losses(configuration: Configuration) -> list[Group | CrossStrap]:
    """As written, in the configuration and in those that it holds."""
    scopes, found = [configuration], []
    for scope in scopes:
        for structure in (scope.structure, *(scope.units[name] for name in units_in_use(scope))):
            for part in walk(structure):
                if isinstance(part, Configuration) and part not in scopes:
                    scopes.append(part)
                elif isinstance(part, Group | CrossStrap) and part.failed:
                    found.append(part)
    return found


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
