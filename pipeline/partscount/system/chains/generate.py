"""Builds the Markov chain of a module in which failures change what is ON."""

from array import array
from collections.abc import Mapping
from typing import Any

import numpy as np

from partscount.model.laws import FailureLaw
from partscount.progress import report_progress
from partscount.system.chains.automaton import FAILED, Automaton, Effort
from partscount.system.chains.failure_chain import Channels, FailureChain
from partscount.system.chains.flat_standby import flat_standby_chain, is_flat_standby
from partscount.system.chains.groups import ElementAutomaton, GroupAutomaton
from partscount.system.chains.shared_logic import SharedAutomaton
from partscount.system.errors import TooLargeError
from partscount.system.logic import Element, Gate, Node, Shared


def generate_chain(node: Node, laws: Mapping[str, FailureLaw]) -> FailureChain:
    """The general method also merges alike members that are not neighbours; the flat one reaches larger sizes."""
    if not isinstance(node, Gate) or not is_flat_standby(node):
        return _explored(node, Channels(laws))
    if not 8 <= len(node.members) == len(dict(node.members)):
        try:
            return _explored(node, Channels(laws))
        except TooLargeError:
            pass
    return flat_standby_chain(node, Channels(laws))


def _explored(root: Node, channels: Channels) -> FailureChain:
    effort = Effort()
    automata: dict[Node, Automaton[Any]] = {}

    def automaton_of(node: Node) -> Automaton[Any]:
        if node in automata:
            return automata[node]
        if isinstance(node, Element):
            automata[node] = ElementAutomaton(node, channels, effort)
        elif isinstance(node, Gate):
            automata[node] = GroupAutomaton(node, [automaton_of(member) for member, _ in node.members], effort)
        else:
            assert isinstance(node, Shared)
            automata[node] = SharedAutomaton(node, automaton_of, effort)
        return automata[node]

    whole = automaton_of(root)
    counts: list[int] = []
    columns: list[array[Any]] = [array("i"), array("i"), array("d")]
    while len(counts) < len(whole.states):
        report_progress("Building a Markov chain", len(counts))
        moves = whole.find_moves(len(counts), on=True)
        counts.append(len(moves))
        for column, values in zip(columns, zip(*moves, strict=True), strict=False):
            column.extend(values)
    targets, channel, weights = (np.array(column) for column in columns)
    targets[targets == FAILED] = len(counts)
    sources = np.repeat(np.arange(len(counts)), counts)
    return FailureChain(len(counts) + 1, sources, targets, channel, weights, channels.elements)
