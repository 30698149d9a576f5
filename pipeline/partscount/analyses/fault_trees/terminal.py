"""Fault trees in the terminal."""

from collections.abc import Iterator
from itertools import islice

from partscount import figures
from partscount.analyses.fault_trees.evaluate import TreeResult, Trees
from partscount.console.caveats import show_bases, show_caveats, show_unrated
from partscount.console.terminal import print_table, say
from partscount.plain_text import shortened
from partscount.results.caveats import scope_of
from partscount.results.core import CoreResults
from partscount.system.static.cut_sets import MinimalCutSets

_MOST_LINES, _MOST_ORDERS = 40, 30


def show_trees(core: CoreResults, trees: Trees) -> None:
    mission = core.study.mission
    say(core.study.title, bold=True)
    show_bases(core)
    say(f"Figures are at {figures.duration(mission.time_hours, mission.hours_per_year, 6)}.")
    show_caveats(scope_of(core))
    if not trees.trees:
        say("The study has no configurations.")
    for found in trees.trees:
        say()
        say(f"== {found.name}: Q = {figures.scientific(found.result.mission_unreliability, 6)}", bold=True)
        if found.caveat:
            say(f"{found.caveat} It is {figures.scientific(found.tree_probability, 6)}.")
        gates, events = len(found.tree.gates), len(found.tree.events)
        say(f"{figures.counted(gates, 'gate')}, {figures.counted(events, 'basic event')}")
        say()
        lines = list(islice(_outline(found), _MOST_LINES + 1))
        for line in lines[:_MOST_LINES]:
            say(line)
        if lines[_MOST_LINES:]:
            say("and so on; --format svg draws it all")
        if found.cut_sets:
            _show_cut_sets(found.cut_sets)
    show_unrated(core)


def _outline(found: TreeResult) -> Iterator[str]:
    opened, pending = set(), [(found.tree.top, 0)]
    while pending:
        name, depth = pending.pop()
        line = "  " * depth + name + (f" ({title})" if (title := found.titles[name]) else "")
        if not (gate := found.tree.gates.get(name)):
            yield f"{line}: {figures.scientific(found.chances[name])}"
        elif name in opened:
            yield f"{line}: as above"
        else:
            opened.add(name)
            pending += [(one, depth + 1) for one in reversed(gate.inputs)]
            yield f"{line}: {f'{gate.needed} OF {len(gate.inputs)}' if gate.kind == 'atleast' else gate.kind.upper()}"


def _show_cut_sets(cut_sets: MinimalCutSets) -> None:
    orders = [(f"{order:,}", figures.whole(count)) for order, count in cut_sets.by_order.items()]
    print_table(("Order", f"Minimal cut sets: {figures.whole(cut_sets.count)}"), orders[:_MOST_ORDERS], ">")
    if orders[_MOST_ORDERS:]:
        say(f"and {len(orders) - _MOST_ORDERS:,} higher orders; --format json lists all")
    rows = [(figures.scientific(one.probability), shortened(" + ".join(one.events), 200)) for one in cut_sets.top]
    print_table(("Probability", "The likeliest"), rows, "><")
