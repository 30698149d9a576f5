"""Reliability prediction from BOM files. The names in `__all__` are the public Python API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from partscount.api import Finding, InputError, Results, Study, evaluate, load_study, to_json, write_report

__version__ = "0.2.0"
__all__ = ["Finding", "InputError", "Results", "Study", "evaluate", "load_study", "to_json", "write_report"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `partscount --help` does not wait for numpy and pydantic.
    if name in __all__:
        return getattr(import_module("partscount.api"), name)
    raise AttributeError(f"module 'partscount' has no attribute {name!r}")
