"""One BOM file, rated as the study beside it would rate it."""

from pathlib import Path

from partscount.findings import InputError, has_errors
from partscount.prediction.block_rates import rate_block_bom, study_library
from partscount.prediction.rated_bom import RatedBom
from partscount.study.blocks import Block, BlockTable
from partscount.study.discovery import block_name
from partscount.study.load import Study, read_study


def rate_single_bom(path: Path, **basis: str | None) -> tuple[Study, RatedBom]:
    """Only the faults of the study that bear on rating stop it, so a study under repair can still be inspected."""
    study = read_study(path.parent, **basis)
    own = Block(block_name(path.name), BlockTable(), path.name, None, study.mission.off_ratio)
    block = next((block for block in study.blocks.values() if block.bom == path.name), own)
    if not all(map(study.source.is_sound, [("mission",), ("library",), ("blocks", block.name)])):
        raise InputError(*study.findings)
    rated = rate_block_bom(study, block, study_library(study))
    if has_errors(rated.findings):
        raise InputError(*rated.findings)
    return study, rated
