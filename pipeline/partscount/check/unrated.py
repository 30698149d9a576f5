"""Finds the unrated lines that were not there before."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping

from partscount.check.holdings import Holding
from partscount.check.verdict import Breach
from partscount.figures import counted
from partscount.findings import quoted

# A known part may have been renumbered, or described in other words by another export, but not both.
_MATCHES: tuple[Callable[[str, str], Hashable], ...] = (
    lambda description, label: (description, label),
    lambda description, label: label,
    lambda description, label: (description,),
)


def new_unrated(block: str, file: str, old: Mapping[str, Holding], new: Mapping[str, Holding]) -> list[Breach]:
    known, fresh = _counts(old), _counts(new)
    for match in _MATCHES:
        waiting: dict[Hashable, list[tuple[str, str]]] = {}
        for name in +known:
            waiting.setdefault(match(*name), []).append(name)
        for name in +fresh:
            candidates = waiting.get(match(*name) or None, [])
            while candidates and fresh[name]:
                taken = min(fresh[name], known[candidates[-1]])
                fresh[name] -= taken
                known[candidates[-1]] -= taken
                if not known[candidates[-1]]:
                    candidates.pop()
    lines: dict[tuple[int | None, str], Counter[str]] = {}
    for (description, label), quantity in (+fresh).items():
        for entry in reversed(new[description].at(label)):
            if taken := min(quantity, entry.quantity):
                lines.setdefault((entry.line, description), Counter())[label] += taken
                quantity -= taken
    breaches = [
        Breach("new-unrated", block, file, line, _message(block, description, labels))
        for (line, description), labels in lines.items()
    ]
    return sorted(breaches, key=lambda breach: breach.line or 0)


def _counts(holdings: Mapping[str, Holding]) -> Counter[tuple[str, str]]:
    return Counter({(text, label): count for text, one in holdings.items() for label, count in one.counts.items()})


def _message(block: str, description: str, labels: Counter[str]) -> str:
    names = " ".join(quoted(text) for text in (" ".join(labels), description) if text)
    return f"block '{block}' has {counted(labels.total(), 'new part')} with no rate, left out of every figure: {names}"
