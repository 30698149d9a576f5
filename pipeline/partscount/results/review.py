"""The figures that only the report shows, so that `evaluate` and `check` do not pay for them."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from partscount.analysis import ByAnalysis
from partscount.files import data_folder
from partscount.findings import Finding, in_order
from partscount.results.comparison import Comparison, compare
from partscount.results.core import faults_at
from partscount.results.drivers import Drivers, find_drivers
from partscount.results.evaluate import Results
from partscount.results.phase_losses import PhaseLoss, phase_losses
from partscount.results.used_tables import used_tables
from partscount.system.success_paths import SuccessPaths, success_paths


@dataclass(frozen=True)
class Review:
    """`hashes` has the SHA-256 of each input file."""

    results: Results
    comparison: Comparison
    drivers: Drivers
    success_paths: Mapping[str, Sequence[SuccessPaths]]
    reviews: ByAnalysis
    hashes: Mapping[str, str]
    phase_losses: Mapping[str, Sequence[PhaseLoss]]

    @property
    def folder_hashes(self) -> dict[str, str]:
        """`hashes`, but one for a folder of parts_db whose tables are all used: that of `sha256sum *.csv` there."""
        hashes = dict(self.hashes)
        own = set(self.results.study.input_files)
        for folder in sorted({name.rpartition("/")[0] for name in self.hashes if name not in own}):
            names = sorted(path.name for path in (data_folder("parts_db") / folder[len("parts_db/") :]).glob("*.csv"))
            if names[1:] and all(f"{folder}/{name}" in hashes for name in names):
                listing = "".join(f"{hashes.pop(f'{folder}/{name}')}  {name}\n" for name in names)
                hashes[f"{folder}/*.csv"] = hashlib.sha256(listing.encode()).hexdigest()
        return hashes

    @property
    def findings(self) -> tuple[Finding, ...]:
        return in_order(
            [*self.results.findings, *(finding for one in self.reviews.values() for finding in one.findings)]
        )


def review(results: Results) -> Review:
    with faults_at(results.study, ("configurations",)):
        comparison = compare(results)
        paths = {name: success_paths(scope, results.laws) for name, scope in results.study.configurations.items()}
        losses = {name: phase_losses(results.study, result) for name, result in results.configurations.items()}
    reviews = ByAnalysis({one.name: found for one in results.study.analyses if (found := one.review(results))})
    return Review(results, comparison, find_drivers(results), paths, reviews, _hashes(results), losses)


def _hashes(results: Results) -> dict[str, str]:
    study, tables = results.study, data_folder("parts_db")
    paths = {file: study.folder / file for file in study.input_files}
    patterns = {*used_tables(results), *(each for one in study.analyses for each in one.used_tables(results))}
    used = {path for pattern in patterns for path in tables.glob(pattern)}
    paths |= {f"parts_db/{path.relative_to(tables).as_posix()}": path for path in sorted(used)}
    return {name: hashlib.sha256(path.read_bytes()).hexdigest() for name, path in paths.items()}
