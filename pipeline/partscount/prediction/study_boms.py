"""The BOMs of a study: read once, identified once for each edition, and rated on any basis."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import polars as pl

from partscount.bom.mapping import MappingFile, read_mapping
from partscount.bom.memory import Memory
from partscount.bom.read import Bom, classify_boms, mark_boms, read_bom
from partscount.files import file_stamp
from partscount.findings import Finding, InputError, has_errors, in_order, quoted, warning
from partscount.library.load import load_library
from partscount.library.parts import Library
from partscount.model.basis import Basis
from partscount.parallel import in_parallel
from partscount.prediction.mapping_checks import checked, unused_rows
from partscount.prediction.method import Setting
from partscount.prediction.rated_bom import RatedBom
from partscount.prediction.roll_up import rate_lines
from partscount.prediction.settled_boms import SettledBoms
from partscount.progress import report_progress
from partscount.study.blocks import Block
from partscount.study.load import Study
from partscount.tables.sheet import Sheet


class StudyBoms:
    """`findings` are those of reading. Raises InputError if the study's library has errors."""

    def __init__(self, study: Study, blocks: Sequence[Block]) -> None:
        self._study, self._blocks = study, {block.name: block for block in blocks}
        library = load_library(study.mission.basis, study.folder, study.keys.library)
        self._mappings, self.findings = _read_mappings(study, blocks, library)
        self._mappings_are_sound = not self.findings
        self._memory, self._sources = study.memory or Memory(), _sources(study, blocks, library)
        self._boms, faults = self._memory.recall("read", self._sources, partial(_read_boms, study, blocks, library))
        of_tables = [*library.warnings, *(one for own in self._mappings.values() for one in own.warnings)]
        self.findings += [*faults, *study.keys.unsettled(of_tables)]
        self._by_edition = {library.basis.edition: self._settle(library)}

    def library(self, basis: Basis) -> Library:
        return replace(self._settled(basis).library, basis=basis)

    def rate(self, study: Study, **forced: Any) -> tuple[dict[str, RatedBom], list[Finding]]:
        """The BOMs that have no error, by block, and their findings. `study` may be on another basis.

        The `forced` fields of the basis hold even against a block's own keys.
        """
        settled = self._settled(study.mission.basis)
        by_basis: dict[Basis, list[str]] = {}
        for name in settled.lines:
            by_basis.setdefault(replace(study.basis_of(self._blocks[name]), **forced), []).append(name)
        rated: dict[str, RatedBom] = {}
        for basis, names in by_basis.items():
            rated |= _rated(settled, names, Setting(basis, self.library(basis), study))
        findings = [*settled.findings, *(finding for bom in rated.values() for finding in bom.findings)]
        of_guide = next((bom.fides.guide.findings for bom in rated.values() if bom.fides), ())
        findings += study.keys.unsettled(of_guide)
        sound = (name for name in settled.lines if self._mappings_are_sound and not has_errors(rated[name].findings))
        return {name: rated[name] for name in sound}, findings

    def sheet(self, block: str) -> Sheet:
        """The block's BOM as it was exported."""
        return self._boms[block].stated.sheet

    def lines(self, block: str) -> pl.DataFrame:
        """The block's settled lines, with even the inputs that its method does not take."""
        return self._settled(self._study.mission.basis).lines[block]

    def unused_rows(self) -> list[Finding]:
        """The rows of the mappings that apply to no line."""
        mapped = self._settled(self._study.mission.basis).mapped.values()
        return unused_rows(self._mappings, frozenset[tuple[str, int]]().union(*mapped))

    def _settled(self, basis: Basis) -> SettledBoms:
        if basis.edition not in self._by_edition:
            library = load_library(basis, self._study.folder, self._study.keys.library)
            self._by_edition[basis.edition] = self._settle(library)
        return self._by_edition[basis.edition]

    def _settle(self, library: Library) -> SettledBoms:
        edition = library.basis.edition
        boms = self._memory.recall(edition, self._sources, partial(classify_boms, self._boms, edition))
        return SettledBoms(self._study, self._blocks, boms, self._mappings, library)


def _sources(study: Study, blocks: Sequence[Block], library: Library) -> object:
    """All that `_read_boms` depends on."""
    files = [(one.bom, file_stamp(study.folder / str(one.bom)), one.keys.reading_options(one.name)) for one in blocks]
    return study.folder, files, list(library.classes)


def _read_mappings(
    study: Study, blocks: Sequence[Block], library: Library
) -> tuple[dict[str, MappingFile], list[Finding]]:
    findings: list[Finding] = []
    mappings = {}
    for file in dict.fromkeys([*study.keys.mapping, *(file for block in blocks for file in block.keys.mapping)]):
        try:
            mappings[file] = checked(read_mapping(study.folder, file), study, library)
        except InputError as fault:
            findings.extend(fault.findings)
    return mappings, findings


def _read_boms(study: Study, blocks: Sequence[Block], library: Library) -> tuple[Mapping[str, Bom], list[Finding]]:
    def read(block: Block) -> Bom | InputError:
        assert block.bom is not None
        try:
            return read_bom(study.folder, block.bom, block.keys.reading_options(block.name), library.classes)
        except InputError as fault:
            return fault

    findings: list[Finding] = []
    boms = {}
    report_progress("Reading BOMs", 0, len(blocks))
    for done, bom in enumerate(in_parallel(partial(read, block) for block in blocks)):
        report_progress("Reading BOMs", done + 1, len(blocks))
        if isinstance(bom, InputError):
            findings.extend(bom.findings)
        else:
            boms[blocks[done].name] = bom
    boms, faults = mark_boms(boms)
    return boms, findings + faults


def _rated(settled: SettledBoms, names: Sequence[str], setting: Setting) -> dict[str, RatedBom]:
    inputs = {name: settled.for_rating(name, setting.basis) for name in names}
    if setting.basis.rated_by == "fides":
        from partscount.prediction.fides.clues import with_clues

        clued = with_clues({name: lines for name, (lines, _) in inputs.items()})
        inputs = {name: (clued[name], findings) for name, (_, findings) in inputs.items()}
    rated = {}
    for name, one in zip(names, rate_lines([lines for lines, _ in inputs.values()], setting), strict=True):
        bom, (lines, of_inputs) = settled.boms[name], inputs[name]
        findings = in_order([*_still_open(bom, lines), *of_inputs, *one.findings, *_unrated(one.lines, setting.basis)])
        known = partial(settled.known, name)
        rated[name] = RatedBom(
            bom.file, one.lines, findings, bom.reading, settled.mapped[name], lines, setting, one.workings, known
        )
    return rated


def _still_open(bom: Bom, lines: pl.DataFrame) -> Sequence[Finding]:
    """A mapping's `fitted` answers a doubt about a mark."""
    if "fitting_is_mapped" not in lines.columns:
        return bom.findings
    answered = set(lines.filter(pl.col("fitting_is_mapped").all().over("line"))["line"])
    return [finding for finding in bom.findings if finding.code != "unclear-mark" or finding.line not in answered]


def _unrated(lines: pl.DataFrame, basis: Basis) -> list[Finding]:
    if not lines["unrated"].any():
        return []
    hint = "Give it a class or a rate in the mapping file, whose rows `partscount bom FILE --write-mapping` writes."
    if not basis.has_217:
        hint = 'Give it a rate or a fides_model in the mapping; or set fallback = "217F2" under [fides].'
    name = pl.coalesce(*(pl.when(pl.col(text) != "").then(text) for text in ("description", "reference")), "part")
    return [
        warning("unrated-part", file, line, f"{quoted(text)} is left out of the total: {reason}", hint)
        for file, line, text, reason in lines.filter("unrated").select("file", "line", name, "reason").iter_rows()
    ]
