"""Reads, settles and rates the BOMs of a study."""

from collections.abc import Mapping, Sequence

import polars as pl

from partscount.bom.mapping import ASPECTS, MappingFile, gives, read_mapping
from partscount.bom.read import Bom, classify_boms, read_bom
from partscount.bom.table import RATING_COLUMNS, ReadingOptions
from partscount.findings import (
    BadValueError,
    Finding,
    InputError,
    error,
    has_errors,
    in_order,
    quoted,
    suggestion,
    warning,
)
from partscount.library.parts import Library
from partscount.prediction.additions import added_lines
from partscount.prediction.part_rate import rate_part
from partscount.prediction.rated_bom import RatedBom
from partscount.prediction.roll_up import rate_lines
from partscount.prediction.settling import settle_export, settle_native
from partscount.progress import report_progress
from partscount.study.blocks import Block
from partscount.study.load import Study


def rate_boms(
    study: Study, blocks: Sequence[Block], library: Library, *, whole_study: bool
) -> tuple[dict[str, RatedBom], list[Finding]]:
    """The BOMs that have no error, by block, and every finding."""
    findings: list[Finding] = []
    mappings, boms = {}, {}
    for file in dict.fromkeys([*study.keys.mapping, *(file for block in blocks for file in block.keys.mapping)]):
        try:
            mappings[file] = _checked(read_mapping(study.folder, file), study, library)
        except InputError as fault:
            findings.extend(fault.findings)
    mappings_are_sound = not findings
    for done, block in enumerate(blocks):
        assert block.bom is not None
        report_progress("Reading BOMs", done, len(blocks))
        options = ReadingOptions(
            block.keys.encoding, block.keys.sheet, block.keys.columns.model_dump(exclude_none=True)
        )
        try:
            boms[block.name] = read_bom(study.folder, block.bom, options, library.classes)
        except InputError as fault:
            findings.extend(fault.findings)
    boms, rated = classify_boms(boms, library.basis.handbook), {}
    for block in (block for block in blocks if block.name in boms):
        bom = boms.pop(block.name)
        if bom.lines.is_empty():
            findings.extend(bom.findings)
            continue
        own = [mappings[file] for file in dict.fromkeys([*block.keys.mapping, *study.keys.mapping]) if file in mappings]
        rated[block.name] = _rated(bom, block, own, study, library)
        findings.extend(rated[block.name].findings)
    if whole_study and not has_errors(findings):
        findings += _unused_rows(mappings, rated)
    return {name: bom for name, bom in rated.items() if mappings_are_sound and not has_errors(bom.findings)}, findings


def _rated(bom: Bom, block: Block, mappings: Sequence[MappingFile], study: Study, library: Library) -> RatedBom:
    settled, mapped = (
        (settle_native(bom), frozenset[tuple[str, int]]())
        if bom.reading.native
        else settle_export(bom, block.name, mappings)
    )
    lines, findings = rate_lines(settled, library, study.mission.hours_per_year)
    if (additions := added_lines(study, block)) is not None:
        added, faults = rate_lines(additions, library, study.mission.hours_per_year)
        lines, findings = pl.concat([lines, added.with_columns(description="class_description")]), findings + faults
    hint = "Give it a class or a rate in the mapping file, whose rows `partscount bom FILE --write-mapping` writes."
    name = pl.coalesce(pl.when(pl.col("description") != "").then("description"), "reference")
    findings += [
        warning("unrated-part", bom.file, line, f"{quoted(text)} is left out of the total: {reason}", hint)
        for line, text, reason in lines.filter("unrated").select("line", name, "reason").iter_rows()
    ]
    return RatedBom(bom.file, lines, in_order([*bom.findings, *findings]), bom.reading, mapped)


def _checked(mapping: MappingFile, study: Study, library: Library) -> MappingFile:
    """Raises InputError for the rows that could rate no line, whether or not they apply to one."""
    findings = []
    with_bom = [name for name, block in study.blocks.items() if block.bom]
    is_shared = mapping.file in study.keys.mapping and len(with_bom) > 1
    for row in mapping.rows.filter(pl.any_horizontal(map(gives, ASPECTS))).iter_rows(named=True):
        if row["block"] and row["block"] not in with_bom:
            message = f"{quoted(row['block'])} is not a block with a BOM"
            findings.append(
                error("unknown-name", mapping.file, row["line"], message, suggestion(row["block"], with_bom))
            )
        if is_shared and row["reference"] and not row["block"]:
            message = "several boards may have this reference, and the row names no block"
            findings.append(error("bad-mapping", mapping.file, row["line"], message, "Fill in its 'block'."))
        try:
            rate_part(
                {column: row[column] for column in RATING_COLUMNS} | {"style_quality": ""},
                library,
                study.mission.hours_per_year,
            )
        except* BadValueError as group:
            faults = (fault for fault in group.exceptions if isinstance(fault, BadValueError))
            # What is missing here may still come from the line, or from another row.
            findings += [
                fault.at(mapping.file, row["line"])
                for fault in faults
                if fault.code not in ("missing-rate", "missing-quality")
            ]
    if findings:
        raise InputError(*findings)
    return mapping


def _unused_rows(mappings: Mapping[str, MappingFile], rated: Mapping[str, RatedBom]) -> list[Finding]:
    used = frozenset[tuple[str, int]]().union(*(bom.mapped for bom in rated.values()))
    hint = "The part may have changed in the last export. Correct the row, or remove it."
    return [
        warning("unused-mapping", file, line, "this row applies to no line of an exported BOM", hint)
        for file, mapping in mappings.items()
        for line in mapping.rows.filter(pl.any_horizontal(map(gives, ASPECTS)))["line"]
        if (file, line) not in used
    ]
