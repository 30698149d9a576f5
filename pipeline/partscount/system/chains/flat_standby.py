"""The chain of a standby group of plain elements, built a whole level of states at a time."""

import math

import numpy as np

from partscount.progress import report_progress
from partscount.system.chains.automaton import TOO_LARGE_HINT
from partscount.system.chains.failure_chain import Channels, FailureChain
from partscount.system.chains.limits import MAX_EXPLORED_TRANSITIONS, MAX_STATES, MAX_TRANSITIONS
from partscount.system.chains.uniformisation import Indices
from partscount.system.errors import TooLargeError
from partscount.system.logic import Element, Gate, Node

_MOST_RUNS, _FEW_SPARES = 1000, 4


def is_flat_standby(node: Node) -> bool:
    """Whether it is such a group, and either a state fits in 64 bits or there are few levels."""
    if not isinstance(node, Gate) or not node.is_standby or len(node.members) > _MOST_RUNS:
        return False
    is_plain = all(isinstance(member, Element) for member, _ in node.members)
    return is_plain and (_start(node) < 2**63 or node.size - node.k <= _FEW_SPARES)


def _start(gate: Gate) -> int:
    return math.prod(count + 1 for _, count in gate.members) - 1


def flat_standby_chain(gate: Gate, channels: Channels) -> FailureChain:
    """A state is how many members of each run still work, as the digits of one integer."""
    success = 1.0 if gate.switch_success is None else gate.switch_success
    # Past 64 bits the states are Python's integers, which take more time and room.
    level: Indices = np.array([_start(gate)], np.int64 if _start(gate) < 2**63 else object)
    most_transitions = MAX_EXPLORED_TRANSITIONS if level.dtype == object else MAX_TRANSITIONS
    first = transitions = 0
    pieces = []
    for spares in range(gate.size - gate.k, -1, -1):
        report_progress("Building a Markov chain", first)
        sources, reached, channel, weights = _failures(gate, channels, level)
        sources += first
        first += len(level)
        transitions += len(sources)
        # A state of the next level has about one way less to fail.
        ways = len(sources) / len(level) - 1
        # The share of each failure that the group survives: all for a spare's, the switch's for a member in use.
        survived = np.where(channel % 2, success, 1.0) * (spares > 0)
        goes_on, lost = survived > 0, survived < 1
        level, targets = np.unique(reached[goes_on], return_inverse=True)
        pieces.append(
            (sources[goes_on], (first + targets).astype(np.int32), channel[goes_on], (weights * survived)[goes_on])
        )
        pieces.append(
            (sources[lost], np.full(lost.sum(), -1, np.int32), channel[lost], (weights * (1 - survived))[lost])
        )
        if not len(level):
            break
        if first + len(level) > MAX_STATES or transitions + len(level) * ways > most_transitions:
            message = f"its Markov chain has more than {MAX_STATES:,} states or {most_transitions:,} transitions"
            raise TooLargeError(message, TOO_LARGE_HINT)
    sources, targets, channel, weights = (np.concatenate(column) for column in zip(*pieces, strict=True))
    targets[targets < 0] = first
    return FailureChain(first + 1, sources, targets, channel, weights, channels.elements)


def _failures(gate: Gate, channels: Channels, level: Indices) -> list[np.ndarray]:
    """For each possible failure: its state's place in the level, the state after it, its channel and its count."""
    found = [(np.empty(0, np.int32), level[:0], np.empty(0, np.int16), np.empty(0))]
    digit, room = 1, np.full(len(level), gate.k)
    for member, count in gate.members:
        assert isinstance(member, Element)
        working = (level // digit % (count + 1)).astype(int, copy=False)
        in_use = np.minimum(working, room)
        room -= in_use
        for on, exposed in ((True, in_use), (False, working - in_use)):
            if (channel := channels.of(member, on)) is not None:
                places = np.flatnonzero(exposed).astype(np.int32)
                found.append(
                    (places, level[places] - digit, np.full(len(places), channel, np.int16), 1.0 * exposed[places])
                )
        digit *= count + 1
    return [np.concatenate(column) for column in zip(*found, strict=True)]
