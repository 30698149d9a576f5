"""A place in a structure, in words. The text of a long group is cut short there, and no reader could follow it."""

from collections.abc import Mapping
from functools import cached_property

from partscount.model.structure import Configuration, CrossStrap, Group, Structure, to_text, walk

_CUT = " … "
_MOST_NAMES = 3


class Places:
    def __init__(self, configurations: Mapping[str, Configuration]) -> None:
        self._configurations = configurations

    def in_words(self, place: str) -> str:
        """`place` is a path, with " / " between its steps: names of units and configurations, and groups' text."""
        return " / ".join(map(self._step, place.split(" / ")))

    def _step(self, step: str) -> str:
        if _CUT not in step:
            return " + ".join(map(self._whole, step.split(" + ")))
        start, *_, end = step.split(_CUT)
        fitting = {_words(one) for text, one in self._groups.items() if text.startswith(start) and text.endswith(end)}
        return fitting.pop() if len(fitting) == 1 else f"a {step.partition('(')[0].replace('_', '-')} group"

    def _whole(self, text: str) -> str:
        return _words(self._groups[text]) if text in self._groups else text

    @cached_property
    def _groups(self) -> dict[str, Group | CrossStrap]:
        written = (one for whole in self._configurations.values() for one in (whole.structure, *whole.units.values()))
        return {to_text(part): part for one in written for part in walk(one) if isinstance(part, Group | CrossStrap)}


def _words(group: Group | CrossStrap) -> str:
    if isinstance(group, CrossStrap):
        return f"cross-strap of {_members(group)}"
    needed = "" if group.kind == "series" else f"{group.k:,} of {group.size:,} "
    return f"{needed}in {group.kind}: {_members(group)}"


def _members(structure: Structure) -> str:
    names = list(dict.fromkeys(part.name for part in walk(structure) if not isinstance(part, Group | CrossStrap)))
    if len(names) <= _MOST_NAMES + 1:
        return ", ".join(names)
    return f"{', '.join(names[:_MOST_NAMES])} and {len(names) - _MOST_NAMES:,} others"
