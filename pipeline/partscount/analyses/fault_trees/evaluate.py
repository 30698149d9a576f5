"""The fault tree of each configuration, with its figures. Only `partscount fault-tree` and the chapter pay for it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from partscount.figures import counted
from partscount.findings import BadValueError, Finding, InputError, warning
from partscount.model.inventory import has_needs
from partscount.results.caveats import scope_of
from partscount.results.core import ConfigurationResult, CoreResults, faults_at
from partscount.system.static.cut_sets import MinimalCutSets, minimal_cut_sets
from partscount.system.static.tree import FaultTree
from partscount.system.static.unfolding import fault_tree_of

BOUND = "The tree takes what waits OFF as ON throughout, so its probability is only an upper bound."
WITHOUT_NEEDS = (
    "The tree shows the structure alone, not what each phase needs, so its probability is not the mission's."
)


@dataclass(frozen=True)
class TreeResult:
    """Figures are at the mission time. `titles` has words for each gate and event, which may be blank.

    `cut_sets` is None if they were not asked for, or if a warning says why.
    """

    result: ConfigurationResult
    tree: FaultTree
    titles: Mapping[str, str]
    chances: Mapping[str, float]
    tree_probability: float
    leaves_out_needs: bool
    cut_sets: MinimalCutSets | None = None

    @property
    def name(self) -> str:
        return self.result.configuration.name

    @property
    def label(self) -> str:
        return self.result.configuration.label

    @property
    def relation(self) -> str:
        """Of the tree's probability to the configuration's."""
        return "none" if self.leaves_out_needs else "upper bound" if self.tree.is_bound else "exact"

    @property
    def caveat(self) -> str:
        return {"none": WITHOUT_NEEDS, "upper bound": BOUND, "exact": ""}[self.relation]


@dataclass(frozen=True)
class Trees:
    trees: tuple[TreeResult, ...]
    findings: tuple[Finding, ...]


def analyse_trees(core: CoreResults, names: Iterable[str], most_cut_sets: int, *, may_omit: bool = False) -> Trees:
    """With no `most_cut_sets`, none are counted. Too large a tree is an InputError, or with `may_omit` a warning."""
    trees, findings, source = [], [], core.study.source
    for name in names:
        try:
            with faults_at(core.study, ("configurations", name)):
                found = _tree_result(core, core.configurations[name])
        except InputError as fault:
            if not may_omit:
                raise
            findings += [
                replace(one, severity="warning", message=f"'{name}' is not drawn: {one.message}")
                for one in fault.findings
            ]
            continue
        if found.leaves_out_needs:
            message = f"the fault tree of '{name}' shows its structure alone, and not what each phase needs"
            hint = "For a phase's own tree, write its needs as the structure of another configuration."
            findings.append(
                warning("needs-not-drawn", source.file, source.line(("configurations", name)), message, hint)
            )
        try:
            if most_cut_sets:
                found = replace(found, cut_sets=minimal_cut_sets(found.tree, found.chances, most_cut_sets))
        except BadValueError as fault:
            message = f"the cut sets of '{name}' are not counted: {fault.message}"
            findings.append(
                warning(fault.code, source.file, source.line(("configurations", name)), message, fault.hint)
            )
        trees.append(found)
    return Trees(tuple(trees), tuple(findings))


def file_notes(core: CoreResults) -> list[str]:
    """What a drawing or an export must say of itself, since it is read far from its study."""
    unrated = [f"{counted(core.unrated_parts, 'part')} without a rate: left out."] if core.unrated_parts else []
    return [*unrated, *scope_of(core).values()]


def _tree_result(core: CoreResults, result: ConfigurationResult) -> TreeResult:
    tree, leaves_out_needs = fault_tree_of(result.configuration), has_needs(result.configuration)
    chances = tree.chances(result.model.laws, core.study.mission.time_hours)
    titles = {name: gate.title for name, gate in tree.gates.items()}
    for name, event in tree.events.items():
        block = core.study.blocks[event.block].label if event.block else ""
        titles[name] = event.title or (block if block != name else "")
    probability = result.mission_unreliability
    if tree.is_bound or leaves_out_needs:
        probability = float(tree.model(chances).curve(1).unreliability[0])
    return TreeResult(result, tree, titles, chances, probability, leaves_out_needs)
