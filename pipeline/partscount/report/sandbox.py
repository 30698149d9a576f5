"""The Jinja2 environment. A study may bring templates, so they can read results and nothing else."""

import re
from collections.abc import Iterable
from typing import Any

from jinja2 import BaseLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from partscount import figures
from partscount.report.formulas import in_full
from partscount.report.tables import in_column, whole, with_powers
from partscount.report.template_names import Attributes
from partscount.results.part_kinds import plain_name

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


def environment(templates: BaseLoader, attributes: Attributes, hours_per_year: float) -> SandboxedEnvironment:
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
        reliability=lambda risk, decimals=5, value=None: with_powers(figures.reliability(risk, decimals, value)),
        duration=lambda hours, digits=3: with_powers(figures.duration(hours, hours_per_year, digits)),
        aligned=lambda value, digits=5, spare=3: in_column("number", value, digits, spare),
        aligned_duration=lambda hours, digits=3: in_column("time", hours, digits, hours_per_year),
        aligned_reliability=lambda risk, decimals, value: in_column("reliability", risk, decimals, value),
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


def listing(items: Iterable[str], conjunction: str = "and", most: int = 12) -> Markup:
    """
    >>> str(listing(["a", "<b>", "c"]))
    'a, &lt;b&gt; and c'
    """
    names = list(items)
    names = names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return Markup(f" {conjunction} ").join(filter(None, [Markup(", ").join(names[:-1]), *names[-1:]]))


def within(items: Iterable[str], characters: int, total: int = 0) -> str:
    """As many whole items as fit, and how many more there are of `total`.

    >>> within(["R1", "R2", "R3"], 7, 40), within(["R1", "R2"], 7)
    ('R1, R2 and 38 more', 'R1, R2')
    """
    names = list(items)
    shown = names[:1] + [name for at, name in enumerate(names[1:20], 2) if len(", ".join(names[:at])) <= characters]
    more = max(total, len(names)) - len(shown)
    return ", ".join(shown) + (f" and {more:,} more" if shown and more > 0 else "")


def shortened(name: str, characters: int) -> str:
    """Less its middle, since names that begin alike often differ at the end.

    >>> shortened("power_conditioning_unit_2", 14), shortened("radio", 14)
    ('power_co…nit_2', 'radio')
    """
    end = 2 * characters // 5
    return name if len(name) <= characters else f"{name[: characters - end - 1]}…{name[-end:]}"
