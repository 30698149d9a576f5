"""A fault tree of named gates and independent basic events."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from partscount.model.laws import FailureLaw
from partscount.model.structure import BlockCopy, Configuration, Group, Structure, UnitRef
from partscount.system.logic import Element, Term
from partscount.system.model import Model
from partscount.system.scenarios import Scenarios, trial_hazard


@dataclass(frozen=True)
class Event:
    """One physical copy of a block, the common cause of a group, or a group's switch.

    `terms` are the rates at which it happens. A switch has none, and a fixed `chance` that any of its trials fails.
    """

    kind: Literal["block", "shock", "switch"]
    terms: tuple[Term, ...] = ()
    chance: float = 0.0
    title: str = ""

    @property
    def block(self) -> str | None:
        return self.terms[0].block if self.kind == "block" else None


@dataclass(frozen=True)
class Gate:
    """Happens when `needed` of its inputs have. `waits` says that it takes as ON something that would wait OFF."""

    needed: int
    inputs: tuple[str, ...]
    title: str
    waits: bool = False

    @property
    def kind(self) -> Literal["or", "and", "atleast"]:
        return "or" if self.needed == 1 else "and" if self.needed == len(self.inputs) else "atleast"


@dataclass(frozen=True)
class FaultTree:
    """`top` is a gate. A gate comes after its inputs, and no event has a gate's name."""

    top: str
    gates: Mapping[str, Gate]
    events: Mapping[str, Event]

    @property
    def is_bound(self) -> bool:
        """Whether its probability is only an upper bound, since what waits OFF fails no sooner than if it were ON."""
        return any(gate.waits for gate in self.gates.values())

    def chances(self, laws: Mapping[str, FailureLaw], time_hours: float) -> dict[str, float]:
        """That each event has happened by then, with nothing waiting as a spare."""
        scenarios = Scenarios(laws, np.array([time_hours]), {})
        by_terms = {
            terms: float(scenarios.curve(Element(terms)).unreliability.item())
            for terms in {event.terms for event in self.events.values() if event.terms}
        }
        return {name: by_terms.get(event.terms, event.chance) for name, event in self.events.items()}

    def as_configuration(self) -> Configuration:
        """Its success logic, with a block for each event."""
        units: dict[str, Structure] = {name: BlockCopy(name) for name in self.events}
        for name, gate in self.gates.items():
            units[name] = Group("parallel", tuple(map(UnitRef, gate.inputs)), len(gate.inputs) - gate.needed + 1)
        return Configuration(self.top, UnitRef(self.top), units)

    def model(self, chances: Mapping[str, float]) -> Model:
        """One whose Q after one hour is the probability of the top event."""
        hazards = {name: trial_hazard(chance) for name, chance in chances.items()}
        return Model(self.as_configuration(), {name: FailureLaw(hazard, 0) for name, hazard in hazards.items()})
