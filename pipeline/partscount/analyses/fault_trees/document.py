"""The JSON of `partscount fault-tree`."""

from dataclasses import asdict
from typing import Any

from partscount.analyses.fault_trees.evaluate import TreeResult, Trees
from partscount.results.caveats import scope_of
from partscount.results.core import CoreResults
from partscount.results.document import mission_document


def trees_document(core: CoreResults, trees: Trees) -> dict[str, Any]:
    configurations = {one.name: _tree(one) for one in trees.trees}
    return {**mission_document(core), "caveats": scope_of(core), "configurations": configurations}


def _tree(found: TreeResult) -> dict[str, Any]:
    tree, cut_sets = found.tree, found.cut_sets
    return {
        "probability": found.result.mission_unreliability,
        "tree_probability": found.tree_probability,
        "relation": found.relation,
        "cut_sets": cut_sets
        and {
            "count": cut_sets.count,
            "by_order": {str(order): count for order, count in cut_sets.by_order.items()},
            "top": [asdict(one) for one in cut_sets.top],
        },
        "top_event": tree.top,
        "gates": {
            name: {"kind": gate.kind, "needed": gate.needed, "inputs": gate.inputs, "title": gate.title or None}
            for name, gate in reversed(list(tree.gates.items()))
        },
        "events": {
            name: {
                "kind": event.kind,
                "block": event.block,
                "probability": found.chances[name],
                "title": found.titles[name] or None,
            }
            for name, event in tree.events.items()
        },
    }
