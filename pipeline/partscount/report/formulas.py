"""A configuration's equation, written from the modules that the engine solved, so it says what was computed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from partscount.figures import significant
from partscount.system.logic import Element, Gate, Staged
from partscount.system.model import Model
from partscount.system.modules import CLOSED_FORM, RECURRENCE, Module, describe

MOST_TERMS = 40
_MOST_FACTORS = 60


@dataclass(frozen=True)
class Formula:
    """`right` is blank for a module that has no closed expression; `remark` then says how it was solved.

    `equation` is the key of the numbered equation that the remark cites.
    """

    left: Markup
    right: Markup
    remark: str = ""
    equation: str = ""


def formulas_of(model: Model, block_order: Sequence[str]) -> tuple[list[Formula], int]:
    """R, then each term that it names, and how many further terms there was no room for."""
    writer = _Writer(model, {name: position for position, name in enumerate(block_order)})
    formulas = [writer.formula(Markup("<i>R</i>"), model.top)]
    while len(formulas) <= min(len(writer.named), MOST_TERMS):
        module = writer.named[len(formulas) - 1]
        formulas.append(writer.formula(writer.symbol(module), module))
    return formulas, len(writer.named) + 1 - len(formulas)


def in_full(description: str) -> str:
    """A module's description, which names its first few members, without the dots that stand for the rest.

    >>> in_full("series: a, b, ...")
    'series: a, b and others'
    """
    return description.replace(", ...", " and others")


class _Writer:
    def __init__(self, model: Model, position: Mapping[str, int]) -> None:
        self._model, self._position = model, position
        self.named: list[Module] = []

    def formula(self, left: Markup, module: Module) -> Formula:
        node = module.node
        if module.method not in (CLOSED_FORM, RECURRENCE):
            states = f" of {module.states:,} states" if module.states else ""
            return Formula(left, Markup(), f"comes from the {module.method}{states} ({in_full(describe(node))})")
        if self._is_carried(module):
            return Formula(left, Markup(), f"is solved phase by phase ({in_full(describe(node))})")
        if isinstance(node, Staged):
            phases = ", ".join(name for name, need in zip(self._model.timeline.names, node.needs, strict=True) if need)
            return Formula(
                left, self.symbol(module.parts[0]), f"at the last time so far at which it is needed ({phases})"
            )
        if isinstance(node, Gate) and not node.is_standby and 1 < node.k < node.size:
            counts = [count for _, count in node.members]
            members = [
                self.symbol(part) + (f" × {count}" if count > 1 < len(counts) else "")
                for part, count in zip(module.parts[:_MOST_FACTORS], counts, strict=False)
            ]
            listed = Markup(", ").join(members + ["…"] * (len(counts) > _MOST_FACTORS))
            return Formula(
                left, Markup("<i>K</i><sub>{}/{}</sub>({})").format(node.k, node.size, listed), "by", "k-of-n"
            )
        return Formula(left, self._expression(module))

    def symbol(self, module: Module) -> Markup:
        node, is_plain = module.node, not self._is_carried(module)
        if is_plain and isinstance(node, Element) and len(node.terms) == 1 and node.terms[0].weight == 1:
            return _of_block(node.terms[0].block)
        if is_plain and isinstance(node, Gate) and node.is_standby and module.method == CLOSED_FORM:
            return self._expression(module)
        if module not in self.named:
            self.named.append(module)
        return Markup("<i>M</i><sub>{}</sub>").format(self.named.index(module) + 1)

    def _is_carried(self, module: Module) -> bool:
        """A common cause keeps its ON rate where a phase holds its block OFF, so it is no power of the block's R."""
        shocks = [term.block for term in module.node.terms if term.shock] if isinstance(module.node, Element) else []
        return module.is_carried or any(one.held_off for block in shocks for one in self._model.laws[block].phases)

    def _expression(self, module: Module) -> Markup:
        node = module.node
        if isinstance(node, Element):
            terms = sorted(node.terms, key=lambda term: self._position[term.block])
            return _product([_raised(_of_block(term.block), term.weight) for term in terms])
        assert isinstance(node, Gate)
        if node.is_standby and isinstance(member := node.members[0][0], Element):
            return Markup("<i>S</i><sub>{}/{}</sub>({})").format(node.k, node.size, self._sum_of_rates(member))
        members = [(part, count) for part, (_, count) in zip(module.parts, node.members, strict=True)]
        if not node.is_series:
            factors = [
                _raised(Markup("(1&nbsp;−&nbsp;{})").format(self.symbol(part)), count) for part, count in members
            ]
            return Markup("1&nbsp;−&nbsp;") + _product(factors)
        return _product([self._factor(part, count) for part, count in members])

    def _sum_of_rates(self, element: Element) -> Markup:
        terms = sorted(element.terms, key=lambda term: self._position[term.block])
        rate = Markup("{}<i>λ</i><sub>{}</sub>")
        return Markup("&nbsp;+ ").join(
            rate.format(significant(term.weight, 9) if term.weight != 1 else "", term.block) for term in terms
        )

    def _factor(self, module: Module, count: int) -> Markup:
        node = module.node
        if isinstance(node, Element) and not self._is_carried(module):
            return self._expression(module)
        if isinstance(node, Gate) and not node.is_standby and node.k == 1 and len(node.members) <= 2:
            return _raised(Markup("[{}]").format(self._expression(module)), count)
        return _raised(self.symbol(module), count)


def _of_block(name: str) -> Markup:
    return Markup("<i>R</i><sub>{}</sub>").format(name)


def _raised(base: Markup, power: float) -> Markup:
    if power == 1:
        return base
    bracketed = base if base.startswith(("(", "[")) else Markup("({})").format(base)
    return bracketed + Markup("<sup>{}</sup>").format(significant(power, 9))


def _product(factors: Sequence[Markup]) -> Markup:
    return Markup("&nbsp;· ").join(factors)
