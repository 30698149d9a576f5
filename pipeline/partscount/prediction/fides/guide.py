"""The guide's tables and the life profile, with a study's own rows in place of the built-in ones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from partscount.files import built_in_rows, read_bytes
from partscount.findings import Finding, InputError
from partscount.model.fides import PROFILES, FidesBasis
from partscount.prediction.fides.equations import CAUSES

Row = Mapping[str, Any]
FOLDER = "fides2022"
PACKAGE_TERMS = ("rh", "case", "solder", "mech")
# The columns that name a row. All the rows of an IC's package stand or fall together.
KEYS = {
    "passives": ("model",),
    "dies": ("model",),
    "discrete_packages": ("family", "package"),
    "ic_packages": ("package",),
    "factors": ("factor", "case"),
}
TEXTS = ("model", "family", "package", "factor", "case", "phase", "source")
_MAX_BYTES = 5_000_000


@dataclass(frozen=True, eq=False)
class Guide:
    """A row has numbers as floats, None where blank, and `own` if it is the study's. `findings` are warnings."""

    phases: Sequence[Row]
    models: Mapping[str, Row]
    discrete_packages: Mapping[str, Mapping[str, Row]]
    ic_packages: Mapping[str, Sequence[Row]]
    factors: Mapping[str, Mapping[str, Row]]
    findings: Sequence[Finding]

    @property
    def causes(self) -> Sequence[str]:
        """Those worth a column: a sealed product suffers no chemical attack."""
        return CAUSES if any(phase["chemical"] for phase in self.phases) else CAUSES[:-1]

    def factor(self, name: str, case: str) -> float:
        return float(self.factors[name][case]["value"])


def load_guide(basis: FidesBasis, folder: Path) -> Guide:
    """Raises InputError."""
    named = [*([] if basis.profile in PROFILES else [("profile", basis.profile)]), *basis.tables]
    files, findings = [], list[Finding]()
    for name, file in named:
        try:
            files.append((name, file, read_bytes(folder, file, _MAX_BYTES)))
        except InputError as fault:
            findings += fault.findings
    if findings:
        raise InputError(*findings)
    return _guide(basis.profile, tuple(files))


@cache
def built_in(name: str) -> list[Row]:
    return [
        {column: cell if column in TEXTS else float(cell) if cell else None for column, cell in row.items()}
        for row in built_in_rows(f"{FOLDER}/{name}.csv")
    ]


@lru_cache(maxsize=8)
def _guide(profile: str, files: tuple[tuple[str, str, bytes], ...]) -> Guide:
    """Kept by the files' content, since one run rates its lines many times."""
    own: dict[str, list[Row]] = {}
    findings: Sequence[Finding] = ()
    if files:
        from partscount.prediction.fides.own_tables import read_own_tables

        own, findings = read_own_tables(files)
    rows = {name: _amended(name, own.get(name, [])) for name in KEYS}
    ic_packages: dict[str, list[Row]] = {}
    for row in sorted(rows["ic_packages"], key=lambda row: row["max_pins"]):
        ic_packages.setdefault(row["package"], []).append(row)
    return Guide(
        own.get("profile") or built_in(profile),
        {row["model"]: row for row in (*rows["passives"], *rows["dies"])},
        _nested(rows["discrete_packages"], "family", "package"),
        ic_packages,
        _nested(rows["factors"], "factor", "case"),
        findings,
    )


def _amended(name: str, own: Sequence[Row]) -> list[Row]:
    replaced = {tuple(row[key] for key in KEYS[name]) for row in own}
    return [*(row for row in built_in(name) if tuple(row[key] for key in KEYS[name]) not in replaced), *own]


def _nested(rows: Sequence[Row], outer: str, inner: str) -> dict[str, dict[str, Row]]:
    nested: dict[str, dict[str, Row]] = {}
    for row in rows:
        nested.setdefault(row[outer], {})[row[inner]] = row
    return nested
