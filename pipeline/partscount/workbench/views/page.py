"""The pieces of the page, as HTML in which users' text is escaped."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from partscount import figures
from partscount.model.basis import ENVIRONMENTS, GRADES, METHODS
from partscount.results.caveats import scope_of
from partscount.results.evaluate import Results
from partscount.workbench.bench import Bench
from partscount.workbench.editing.mission import mission_fields
from partscount.workbench.editing.selection import Line
from partscount.workbench.state import State
from partscount.workbench.views.choices import library_choices
from partscount.workbench.views.curves import curves
from partscount.workbench.views.detail import Detail
from partscount.workbench.views.findings import finding_groups
from partscount.workbench.views.lines import table_lines
from partscount.workbench.views.treemap import treemap
from partscount.workbench.views.verdicts import totals, verdicts


def shell() -> str:
    return _render("page.html")


def document(bench: Bench, state: State) -> dict[str, Any]:
    """`regions` has the HTML of each element, by its id."""
    results, study = state.results, state.study
    errors = sum(finding.severity == "error" for finding in state.findings)
    regions = {
        "heading": _render("heading.html", state=state, folder=bench.folder.resolve().name, errors=errors),
        "findings": _render("findings.html", groups=finding_groups(state), violations=state.violations),
        "overview": _overview(results, state) if results else "",
        "mission": _mission(state),
    }
    return {
        "version": state.version,
        "title": study.title if study else "partscount",
        "broken": results is None,
        "findings": f"{len(state.findings) + len(state.violations):,}",
        "undo": bench.done[-1].label if bench.done else "",
        "redo": bench.undone[-1].label if bench.undone else "",
        "regions": regions,
        "lines": table_lines(results, state.spread) if results else [],
    }


def detail(lines: Sequence[Line], results: Results) -> str:
    return _render("detail.html", detail=Detail(lines, results))


def classes(lines: Sequence[Line], words: str) -> str:
    found, more = library_choices(lines, words)
    return _render("classes.html", choices=found, more=more)


def moved(before: State, after: State) -> str:
    """Such as "power 512.3 → 488.1 FIT"."""
    if not (before.results and after.results):
        return ""
    return "; ".join(
        f"{name} {figures.significant(old.rate_fit, 6)} → {figures.significant(new.rate_fit, 6)} FIT"
        for name, new in after.results.blocks.items()
        if (old := before.results.blocks.get(name)) and old.rate_fit != new.rate_fit
    )


def _overview(results: Results, state: State) -> str:
    return _render(
        "overview.html",
        results=results,
        spread=state.spread,
        verdicts=verdicts(results, state.spread),
        totals=totals(results, state.spread),
        curves=curves(results, state.spread),
        treemap=treemap(results),
        caveats=scope_of(results),
    )


def _mission(state: State) -> str:
    if not (state.study and state.results):
        return ""
    environments = {code: f"{code}: {name}" for code, name in ENVIRONMENTS.items()}
    options = {"environment": environments, "quality": {grade: grade for grade in GRADES}, "method": METHODS}
    basis = state.study.mission.basis
    offered = {name: choices for name, choices in options.items() if basis.uses(name)}
    return _render("mission.html", fields=mission_fields(state.study), options=offered)


def _render(template: str, **names: object) -> str:
    return _templates().get_template(template).render(names)


@cache
def _templates() -> Environment:
    loader = FileSystemLoader(Path(__file__).parents[1] / "templates")
    templates = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.filters |= {name: getattr(figures, name) for name in ("significant", "percent", "counted", "duration")}
    return templates
