"""Reads a study's folder into a `Study`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from partscount.analysis import Analysis, ByAnalysis
from partscount.bom.memory import Memory
from partscount.files import read_bytes
from partscount.findings import Finding, InputError, error, in_order, warning
from partscount.model.basis import Basis
from partscount.model.inventory import block_copies
from partscount.model.structure import Configuration
from partscount.study.blocks import Block, read_blocks
from partscount.study.check import read_check
from partscount.study.configurations import default_configurations, read_configurations, written_names
from partscount.study.context import Context
from partscount.study.cover import check_left_out
from partscount.study.fides_checks import check_fides, other_readers, uses_fides
from partscount.study.mission import Mission, Target, read_mission, written_year_hours
from partscount.study.phases import Phase, read_phases
from partscount.study.schema import StudyFile, study_file_model
from partscount.study.source import Source
from partscount.study.unused_analyses import without_unused
from partscount.study.unused_basis import warn_of_unused_keys
from partscount.study.validation import validate

STUDY_FILE = "study.toml"
MAX_STUDY_BYTES = 5_000_000
MAX_RESULTS = 20_000_000


@dataclass(frozen=True)
class Study:
    """A study, checked and with its names resolved. `keys` holds study.toml's tables as written.

    `configurations_target` is the mission's, unless that is for something else, such as a constellation's service.
    `asks_for_configurations` is false if they are only the default ones, beside models that are the study's answer.
    `uses_fides` is true if the mission or any alternative does. `other_readers` are the other methods in use.
    With a `memory`, BOMs that have not changed since its last use are not read again.
    """

    folder: Path
    source: Source
    keys: StudyFile
    mission: Mission
    blocks: Mapping[str, Block]
    configurations: Mapping[str, Configuration]
    analyses: tuple[Analysis, ...]
    inputs: ByAnalysis
    configurations_target: Target | None
    findings: tuple[Finding, ...]
    phases: tuple[Phase, ...] = ()
    asks_for_configurations: bool = True
    uses_fides: bool = False
    other_readers: frozenset[str] = frozenset()
    memory: Memory | None = field(default=None, repr=False, compare=False)

    @property
    def title(self) -> str:
        return self.keys.title or "Reliability prediction"

    @property
    def has_default_configurations(self) -> bool:
        return not self.keys.configurations

    @property
    def input_files(self) -> list[str]:
        """Every file that the figures rest on, relative to `folder`."""
        boms = [block.bom for block in self.blocks.values()]
        return list(dict.fromkeys(filter(None, [self.source.file, *boms, *self.keys.support_files()])))

    def basis_of(self, block: Block) -> Basis:
        """The mission's basis, with the block's own keys in its place."""
        return replace(self.mission.basis, **block.keys.basis_changes())

    def on_basis(self, **changes: Any) -> "Study":
        """The same study with other fields in the mission's basis. A block's own keys still win."""
        defaulted = tuple(key for key in self.mission.defaulted if not changes.keys() & {key, f"{key}_c"})
        mission = replace(self.mission, basis=replace(self.mission.basis, **changes), defaulted=defaulted)
        blocks = {name: block.under(mission.basis) for name, block in self.blocks.items()}
        return replace(self, mission=mission, blocks=blocks)


def locate(path: Path) -> tuple[Path, str | None]:
    """The folder of the study at `path`, and the name of its study file if it has one."""
    if path.is_dir():
        names = [entry.name for entry in path.iterdir() if entry.name.lower() == STUDY_FILE]
        return path, max(names, default=None)
    if not path.exists():
        hint = "Name a folder of BOM files, or start one with `partscount init FOLDER`."
        raise InputError(error("no-study", None, None, f"there is no folder or study file '{path}'", hint))
    if path.suffix.lower() != ".toml":
        hint = "Name its folder. To look at one BOM, use `partscount bom FILE`."
        raise InputError(error("no-study", None, None, f"'{path}' is neither a folder nor a .toml file", hint))
    return path.parent, path.name


def read_study(
    path: Path,
    analyses: Sequence[Analysis],
    not_boms: Sequence[str] = (),
    only_used: bool = False,
    /,
    **overrides: str | float | bool | None,
) -> Study:
    """The study with its findings. Faulty parts are left out, so check `findings` for errors before using it.

    With `only_used`, it lacks the analyses that it does not ask for, and so cannot be made into a report.
    """
    folder, file = locate(path)
    source = Source(file, read_bytes(folder, file, MAX_STUDY_BYTES) if file else b"")
    analyses = without_unused(analyses, source.values) if only_used else analyses
    keys = validate(source, study_file_model(analyses), written_year_hours(source))
    keys = keys.model_copy(update={"not_boms": [*keys.not_boms, *not_boms]})
    mission = read_mission(keys.mission, keys.fides.basis(), source, overrides)
    blocks = read_blocks(keys.blocks, mission, source, folder, keys.support_files(), keys.not_boms)
    if written_names(source, "configurations"):
        so_far = Context(source, folder, mission, blocks, {})
        supplies = [supply for analysis in analyses if (supply := analysis.supply(keys, so_far))]
        supplied = {name: logic for supply in supplies for name, logic in supply.configurations.items()}
        configurations = read_configurations(keys.configurations, blocks, source, supplied)
        blocks |= {name: block for supply in supplies for name, block in supply.blocks.items()}
    else:
        configurations = default_configurations(blocks)
    if len(mission.times_hours) * (len(blocks) + len(configurations)) > MAX_RESULTS:
        message = f"the times, for each block and configuration, come to more than {MAX_RESULTS:,} results"
        source.error(("mission", "times"), "too-large", message, "Ask for fewer times.")
    context = Context(source, folder, mission, blocks, configurations)
    phases = read_phases(keys, context)
    read_check(keys, context)
    check_left_out(keys.report, analyses, source)
    inputs = ByAnalysis({analysis.name: analysis.read(keys, context) for analysis in analyses})
    if source.is_sound():
        _check_use(context, analyses)
        check_fides(keys, context)
        warn_of_unused_keys(context, keys.mission.basis_changes())
    target = None if context.target_claims else mission.target
    return Study(
        folder,
        source,
        keys,
        mission,
        blocks,
        configurations,
        tuple(analyses),
        inputs,
        target,
        in_order(source.findings),
        phases,
        bool(keys.configurations or context.used_configurations) or not _has_own_models(source, analyses),
        uses_fides(context),
        other_readers(context),
    )


def _has_own_models(source: Source, analyses: Sequence[Analysis]) -> bool:
    return any(key in source.values for one in analyses for key in one.keys_without_blocks)


def _check_use(context: Context, analyses: Sequence[Analysis]) -> None:
    source = context.source
    if not context.blocks and not _has_own_models(source, analyses):
        hint = "Put BOM files in the folder, or give [blocks] their rates in study.toml."
        source.findings.append(error("no-blocks", source.file, None, f"'{context.folder}' holds no blocks", hint))
    used = context.used_blocks.union(*map(block_copies, context.configurations.values()))
    for name, block in context.blocks.items():
        if name not in used:
            line = source.line(("blocks", name)) if name in written_names(source, "blocks") else None
            message = f"nothing uses the block '{name}', so no result counts its failures"
            hint = "Write it in a configuration's structure, or remove it."
            source.findings.append(warning("unused-block", source.file if line else block.bom, line, message, hint))
