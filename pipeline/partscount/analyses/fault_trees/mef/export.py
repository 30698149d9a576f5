"""Fault trees as one Open-PSA document."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from partscount import figures
from partscount.analyses.fault_trees.evaluate import TreeResult, file_notes
from partscount.model.laws import FailureLaw
from partscount.plain_text import inert
from partscount.results.core import CoreResults
from partscount.system.static.tree import Event, Gate

_TIME = "mission-time"


def mef_document(core: CoreResults, trees: Sequence[TreeResult]) -> str:
    """With several trees, each name starts with its configuration's, since no two share any hardware."""
    root, data, taken = Element("opsa-mef"), Element("model-data"), set[str]()
    hours = core.study.mission.time_hours
    heading = f"{core.study.title}. Probabilities are at {figures.significant(hours, 9)} h."
    _label(root, " ".join([heading, *file_notes(core)]))
    # A parameter, and not the system's mission time, so that the file gives our figure with no setting beside it.
    time = Element("define-parameter", name=_TIME, unit="hours")
    SubElement(time, "float", value=repr(hours))
    for found in trees:
        writer = _Writer(found, f"{found.name}-" if trees[1:] else "", taken)
        root.append(writer.tree())
        data.extend(writer.event(name, event, core.laws) for name, event in found.tree.events.items())
    if data.find(".//parameter") is not None:
        data.insert(0, time)
    root.append(data)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


class _Writer:
    def __init__(self, found: TreeResult, prefix: str, taken: set[str]) -> None:
        self._found, self._taken = found, taken
        self._names = {name: self._unique(prefix + name) for name in (*found.tree.events, *found.tree.gates)}

    def tree(self) -> Element:
        found = self._found
        tree = Element("define-fault-tree", name=self._unique(f"{found.name}-tree"))
        _label(tree, f"{found.label}. {found.caveat}")
        attributes = SubElement(tree, "attributes")
        SubElement(attributes, "attribute", name="relation", value=found.relation)
        SubElement(attributes, "attribute", name="probability", value=repr(found.result.mission_unreliability))
        for name, gate in reversed(list(found.tree.gates.items())):
            self._gate(tree, name, gate)
        return tree

    def event(self, name: str, event: Event, laws: Mapping[str, FailureLaw]) -> Element:
        element = Element("define-basic-event", name=self._names[name])
        _label(element, self._title(name))
        if event.terms and all(laws[term.block].is_constant for term in event.terms):
            rate = sum(term.weight * laws[term.block].rates_per_hour(True, term.shock)[0] for term in event.terms)
            law = SubElement(element, "exponential")
            SubElement(law, "float", value=repr(float(rate)))
            SubElement(law, "parameter", name=_TIME)
        else:
            SubElement(element, "float", value=repr(self._found.chances[name]))
        return element

    def _gate(self, tree: Element, name: str, gate: Gate) -> None:
        element = SubElement(tree, "define-gate", name=self._names[name])
        _label(element, self._title(name) + " (takes what waits OFF as ON)" * gate.waits)
        inputs = gate.inputs if gate.kind == "atleast" else tuple(dict.fromkeys(gate.inputs))
        formula = SubElement(element, gate.kind) if inputs[1:] else element
        if gate.kind == "atleast":
            formula.set("min", str(gate.needed))
        votes: Counter[str] = Counter()
        for one in inputs:
            votes[one] += 1
            holder = formula
            if votes[one] > 1:
                # The format allows an input once, so a further vote comes through a gate of its own.
                again = self._unique(self._names[one])
                SubElement(formula, "gate", name=again)
                holder = SubElement(tree, "define-gate", name=again)
            SubElement(holder, "gate" if one in self._found.tree.gates else "basic-event", name=self._names[one])

    def _title(self, name: str) -> str:
        return self._found.titles[name] or (name if self._names[name] != name else "")

    def _unique(self, name: str) -> str:
        """An identifier that the schema allows: no dot, no digit first, and a dash only between other characters."""
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        stem = re.sub(r"^(?=\d|$)|[^\w-]|^-|-(?=-|$)", "_", plain)
        unique, number = stem, 1
        while unique.lower() in self._taken:
            number += 1
            unique = f"{stem}-{number}"
        self._taken.add(unique.lower())
        return unique


def _label(element: Element, text: str) -> None:
    if text := " ".join(inert(text).split()):
        SubElement(element, "label").text = text
