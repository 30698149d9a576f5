"""The Jinja2 environment. A study may bring templates, so they can read results and nothing else."""

import re
from typing import Any

from jinja2 import BaseLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from partscount import figures
from partscount.report.formulas import in_full
from partscount.report.phrases import listing, shortened, within
from partscount.report.tables import in_column, whole, with_powers
from partscount.report.template_names import Attributes
from partscount.results.part_kinds import plain_name
from partscount.study.mission import Mission

# Paths, data frames and arrays can read and write files, so templates get no attribute of theirs.
_OPEN_PACKAGES = ("partscount", "builtins", "collections", "jinja2", "markupsafe")
_CLOSED_ATTRIBUTES = ("parse_file",)  # pydantic's, on every table of the study


class _Sandbox(SandboxedEnvironment):
    attributes: Attributes

    def getattr(self, obj: Any, attribute: str) -> Any:
        key = type(obj), attribute
        return self.attributes[key] if key in self.attributes else super().getattr(obj, attribute)

    def getitem(self, obj: Any, argument: Any) -> Any:
        is_added = isinstance(argument, str) and (type(obj), argument) in self.attributes
        return self.getattr(obj, argument) if is_added else super().getitem(obj, argument)

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        is_open = type(obj).__module__.partition(".")[0] in _OPEN_PACKAGES and not isinstance(obj, type)
        return is_open and attr not in _CLOSED_ATTRIBUTES and super().is_safe_attribute(obj, attr, value)


def environment(templates: BaseLoader, attributes: Attributes, mission: Mission) -> SandboxedEnvironment:
    hours_per_year, target = mission.hours_per_year, mission.target.reliability if mission.target else None

    def reliability(risk: float, decimals: int = 5, value: float | None = None) -> Markup:
        return with_powers(figures.reliability(risk, figures.decimals_clear_of(target, risk, decimals), value))

    def aligned_reliability(risk: float, decimals: int, value: float) -> Markup:
        return in_column("reliability", risk, figures.decimals_clear_of(target, risk, decimals), value)

    sandbox = _Sandbox(
        loader=templates,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # A template runs once or twice, so folding its constants costs more than it saves.
        optimized=False,
    )
    sandbox.attributes = attributes
    sandbox.filters.update(
        significant=lambda value, digits=5: with_powers(figures.significant(value, digits)),
        scientific=lambda value, digits=3: with_powers(figures.scientific(value, digits)),
        reliability=reliability,
        duration=lambda hours, digits=3: with_powers(figures.duration(hours, hours_per_year, digits)),
        aligned=lambda value, digits=5, spare=3: in_column("number", value, digits, spare),
        aligned_duration=lambda hours, digits=3: in_column("time", hours, digits, hours_per_year),
        aligned_reliability=aligned_reliability,
        factor=lambda value: with_powers(figures.factor(value)),
        plain_name=plain_name,
        in_full=in_full,
        within=within,
        whole=whole,
        shortened=shortened,
        percent=figures.percent,
        counted=figures.counted,
        thousands=lambda count: f"{count:,}",
        listing=listing,
        paragraphs=lambda text: [part.strip() for part in re.split(r"\n\s*\n", text or "") if part.strip()],
    )
    return sandbox
