"""Warns of the keys of a basis that change no rate."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import Any

from partscount.findings import warning
from partscount.model.basis import Basis
from partscount.study.basis_keys import override_changes
from partscount.study.context import Context
from partscount.study.source import KeyPath

_COMMAND_LINE: KeyPath = ()
_HINTS = {"temperature_c": 'Set method = "stress" in MIL-HDBK-217F, or remove the key.'}

_Layer = tuple[KeyPath, Mapping[str, Any]]


def warn_of_unused_keys(context: Context, written: Mapping[str, Any]) -> None:
    """A key is used if any alternative, phase or block rates a BOM with it. `written` is what [mission] gives."""
    nothing: _Layer = ((), {})
    broadest = [(("mission",), written), (_COMMAND_LINE, override_changes(context.mission.overrides))]
    own = [(("blocks", name), block.keys.basis_changes()) for name, block in context.blocks.items() if block.bom]
    blocks = [layer for layer in own if layer[1]] + [layer for layer in own if not layer[1]][:1]
    alternatives = [nothing, *context.alternative_bases.items()]
    used: set[tuple[KeyPath, str]] = set()
    idle: dict[tuple[KeyPath, str], Basis] = {}
    for narrower in product(alternatives, [nothing, *context.phase_bases.items()], blocks):
        winners = {name: (path, value) for path, changes in (*broadest, *narrower) for name, value in changes.items()}
        basis = replace(
            Basis(fides=context.mission.basis.fides), **{name: value for name, (_, value) in winners.items()}
        )
        for name, (path, _) in winners.items():
            if basis.uses(name) or name in context.used_basis_keys:
                used.add((path, name))
            else:
                idle.setdefault((path, name), basis)
    for (path, name), basis in idle.items():
        if (path, name) not in used:
            _warn(context, path, name, f"a prediction by {basis.title} cannot use it", _HINTS.get(name, "Remove it."))
    _warn_of_overridden(context, [broadest[-1], *alternatives[1:]], [changes for _, changes in own], set(idle) - used)
    for block in context.blocks.values():
        for name in () if block.bom else block.keys.basis_changes():
            _warn(context, ("blocks", block.name), name, f"the rate of '{block.name}' is given", "Remove it.")


def _warn_of_overridden(
    context: Context, layers: list[_Layer], blocks: list[Mapping[str, Any]], told: set[tuple[KeyPath, str]]
) -> None:
    """An alternative or an option whose key never wins would pass the study's own figures off as its own."""
    for path, changes in layers if blocks else ():
        for name in (name for name in changes if (path, name) not in told):
            hint = "The narrower key wins. Remove one of them."
            if all(name in own for own in blocks):
                _warn(context, path, name, "every block with a BOM states its own", hint)
            elif context.phase_bases and all(name in own for own in context.phase_bases.values()):
                _warn(context, path, name, "every phase states its own, so only the nominal rates follow it", hint)


def _warn(context: Context, path: KeyPath, name: str, why: str, hint: str) -> None:
    key = name.removesuffix("_c")
    if path == _COMMAND_LINE:
        context.source.findings.append(warning("unused-key", None, None, f"--{key} changes nothing: {why}", hint))
    else:
        context.source.warning((*path, key), "unused-key", f"'{key}' changes nothing: {why}", hint)
