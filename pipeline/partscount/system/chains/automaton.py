"""A part of a chain: its states, found as they are reached, and the failures that lead out of each."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

from partscount.system.chains.limits import MAX_EXPLORED_TRANSITIONS
from partscount.system.errors import TooLargeError

FAILED = -1
TOO_LARGE_HINT = (
    "Give members that are nearly alike one block, split the group, or share fewer units between its parts. "
    "Spares that are always ON (parallel, without off_when) need no chain."
)

# The state reached, or FAILED; the channel of the failure; and the factor on that channel's rate.
Move = tuple[int, int, float]
State = TypeVar("State", bound=Hashable)


class Effort:
    """Counts the work on one chain, so that a hopeless one is refused before it fills the memory."""

    def __init__(self) -> None:
        self._spent = 0.0

    def spend(self, transitions: float) -> None:
        self._spent += transitions
        if self._spent > MAX_EXPLORED_TRANSITIONS:
            message = f"its Markov chain takes more than the work of {MAX_EXPLORED_TRANSITIONS:,} transitions to build"
            raise TooLargeError(message, TOO_LARGE_HINT)


class Automaton(ABC, Generic[State]):
    """State 0 is the start. Equal states get one number, which is how states merge while they are generated."""

    def __init__(self, start: State, effort: Effort) -> None:
        self.states = [start]
        self._numbers: dict[State | None, int] = {None: FAILED, start: 0}
        self._effort = effort
        self._moves: dict[tuple[int, bool], list[Move]] = {}

    def moves(self, number: int, on: bool) -> list[Move]:
        """`on` is false while the whole of it waits."""
        if (number, on) not in self._moves:
            self._moves[number, on] = self.find_moves(number, on)
        return self._moves[number, on]

    def find_moves(self, number: int, on: bool) -> list[Move]:
        moves, numbers = [], self._numbers
        for state, channel, weight in self._successors(self.states[number], on):
            if not weight:
                continue
            if (target := numbers.get(state)) is None:
                assert state is not None
                target = numbers[state] = len(self.states)
                self.states.append(state)
            moves.append((target, channel, weight))
        self._effort.spend(len(moves))
        return moves

    @abstractmethod
    def _successors(self, state: State, on: bool) -> Iterable[tuple[State | None, int, float]]:
        """None stands for the failed state."""
