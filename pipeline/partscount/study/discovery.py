"""Which files in a study's folder are BOMs, and the blocks that they are named after."""

import os
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from partscount.findings import Finding, error, quoted

BOM_SUFFIXES = (".csv", ".tsv")


def block_name(file_name: str) -> str:
    """
    >>> block_name("AGC-IF rev2.csv")
    'agc_if_rev2'
    """
    stem = unicodedata.normalize("NFC", file_name).lower()
    while stem.endswith(BOM_SUFFIXES):
        stem = stem.rpartition(".")[0]
    return re.sub(r"[\W_]+", "_", stem).strip("_") or "bom"


def find_boms(folder: Path, named_files: Iterable[str]) -> tuple[dict[str, str], list[Finding]]:
    """Block name to file name, for the BOM files directly in `folder` that the study does not name."""
    named = {os.path.normpath(folder.absolute() / file) for file in named_files}
    found: dict[str, str] = {}
    findings = []
    for path in sorted(folder.absolute().iterdir()):
        if path.suffix.lower() not in BOM_SUFFIXES or path.name.startswith((".", "~$")) or path.is_dir():
            continue
        if os.path.normpath(path) in named:
            continue
        name = block_name(path.name)
        if found.setdefault(name, path.name) != path.name:
            message = f"this file and {quoted(found[name])} would both be the block '{name}'"
            findings.append(error("duplicate-block", path.name, None, message, "Rename or remove one of them."))
    return found, findings
