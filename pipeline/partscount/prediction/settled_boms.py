"""A study's lines with their classes in one edition, and all that is known of them whatever the basis."""

from collections.abc import Mapping
from functools import cached_property
from itertools import accumulate

import polars as pl

from partscount.bom.identify.outlines import read_outlines
from partscount.bom.identify.ratings import FACTS, read_ratings
from partscount.bom.line_columns import BY_NAME, LINE_COLUMNS, STATED
from partscount.bom.line_schema import stated_columns, stated_faults, values
from partscount.bom.mapping import MappingFile
from partscount.bom.memory import Memory
from partscount.bom.read import Bom
from partscount.bom.table import RATING_TEXTS, TEXT_FIELDS
from partscount.findings import Finding, warning
from partscount.library.parts import Library
from partscount.model.basis import Basis
from partscount.prediction.additions import added_lines
from partscount.prediction.disputes import dispute_findings
from partscount.prediction.inputs import INPUTS
from partscount.prediction.rail_loads import stated_net_findings, with_rail_loads
from partscount.prediction.settling import settle_export, settle_native
from partscount.study.blocks import Block
from partscount.study.load import Study

_READ_BY_COUNT = {STATED + column.name for column in LINE_COLUMNS if column.read_by_count}


class SettledBoms:
    """By block: `lines`, with what the study adds, and `mapped`. `findings` are of `nets` and of BOMs with no line.

    The `boms` are classified in the edition of the `library`.
    """

    def __init__(
        self,
        study: Study,
        blocks: Mapping[str, Block],
        boms: Mapping[str, Bom],
        mappings: Mapping[str, MappingFile],
        library: Library,
    ) -> None:
        self.library = library
        self.boms = boms
        self.findings = [finding for bom in self.boms.values() if bom.lines.is_empty() for finding in bom.findings]
        self.lines: dict[str, pl.DataFrame] = {}
        self.mapped: dict[str, frozenset[tuple[str, int]]] = {}
        self._known: dict[str, tuple[pl.DataFrame, list[Finding]]] = {}
        # By block: what was last read, and the facts found in it.
        self._kept_facts: dict[str, tuple[pl.DataFrame, pl.DataFrame]] = (study.memory or Memory()).recall(
            f"facts of {library.basis.edition}", list(blocks), dict
        )
        self._of_wiring: dict[str, list[Finding]] = {}
        for name, bom in self.boms.items():
            if bom.lines.is_empty():
                continue
            if bom.reading.native:
                lines, self.mapped[name] = settle_native(bom), frozenset()
            else:
                files = dict.fromkeys([*blocks[name].keys.mapping, *study.keys.mapping])
                lines, self.mapped[name] = settle_export(bom, name, [mappings[f] for f in files if f in mappings])
            if study.uses_fides and STATED + "fides_model" in lines.columns:
                from partscount.prediction.fides.classless import with_classes_of_models

                lines = with_classes_of_models(lines, library)
            lines, self._of_wiring[name] = with_rail_loads(lines, bom, blocks[name], library)
            self.findings += stated_net_findings(bom, blocks[name], study.source)
            additions = added_lines(study, blocks[name])
            self.lines[name] = lines if additions is None else pl.concat([lines, additions], how="diagonal_relaxed")

    def for_rating(self, name: str, basis: Basis) -> tuple[pl.DataFrame, list[Finding]]:
        """Parts count reads no value, and leaves alone a column that only has the name of an input."""
        if basis.rated_by == "stress":
            return self.known(name)
        unconverted = [] if basis.with_vita else _unconverted(self.lines[name], self.boms[name].file, basis)
        if basis.rated_by != "count":
            lines, findings = self.known(name)
            return lines, [*findings, *unconverted]
        lines = self.lines[name]
        unread = [column for column in stated_columns(lines) if not (basis.with_vita and column in _READ_BY_COUNT)]
        lines = lines.drop(unread) if unread else lines
        return lines, [*self._stated_faults(name, lines), *unconverted]

    def known(self, name: str) -> tuple[pl.DataFrame, list[Finding]]:
        """The lines with `class_family` and what their texts say, and the findings of their inputs."""
        if name not in self._known:
            lines = self.lines[name].with_columns(self._facts[name].get_columns())
            bom = self.boms[name]
            if bom.reading.native:
                lines = lines.with_columns(read_outlines(lines).select("outline", "pins"))
            disputes = dispute_findings(lines, bom.file, bom.reading.native)
            findings = [*self._stated_faults(name, lines), *disputes, *self._of_wiring[name]]
            self._known[name] = lines, findings
        return self._known[name]

    def _stated_faults(self, name: str, lines: pl.DataFrame) -> list[Finding]:
        """Of the BOM's own cells. A mapping's were checked as it was read."""
        bom = self.boms[name]
        return (
            stated_faults(lines.filter("to_rate"), bom.file)
            if stated_columns(bom.lines) and stated_columns(lines)
            else []
        )

    @cached_property
    def _facts(self) -> dict[str, pl.DataFrame]:
        """The BOMs whose texts or classes are new are read in one pass, since boards share parts."""
        texts = (*TEXT_FIELDS, *RATING_TEXTS)
        lines = pl.concat(lines.select("part", *texts) for lines in self.lines.values())
        classes = [(key, part.id, part.counted_family, part.family) for key, part in self.library.classes.items()]
        table = pl.DataFrame(classes, schema=["part", "class", "family", "class_family"], orient="row")
        lines = (
            lines.with_columns(pl.col("part").str.to_lowercase())
            .join(table, on="part", how="left", maintain_order="left")
            .with_columns(pl.col("class", *texts).fill_null(""), pl.col("family", "class_family").fill_null("other"))
        )
        asked, kept = _cut_like(self.lines, lines), self._kept_facts
        if new := {name: own for name, own in asked.items() if name not in kept or not kept[name][0].equals(own)}:
            wanted = [fact for fact in FACTS if fact in INPUTS]
            facts = read_ratings(pl.concat(new.values()), wanted).select("class_family", "contradiction", *wanted)
            kept |= {name: (new[name], own) for name, own in _cut_like(new, facts).items()}
        return {name: kept[name][1] for name in asked}


def _cut_like(blocks: Mapping[str, pl.DataFrame], joined: pl.DataFrame) -> dict[str, pl.DataFrame]:
    starts = accumulate((own.height for own in blocks.values()), initial=0)
    return {name: joined.slice(start, own.height) for (name, own), start in zip(blocks.items(), starts, strict=False)}


def _unconverted(lines: pl.DataFrame, file: str, basis: Basis) -> list[Finding]:
    """Of the lines whose own rate is said to hold in another environment than the block's."""
    if (column := STATED + "rate_environment") not in lines.columns:
        return []
    there = values(BY_NAME["rate_environment"], lines[column])
    elsewhere = lines.with_columns(there=there).filter("to_rate", pl.col("rate") != "", there != basis.environment)
    hint = "Only 'vita = true' converts it, under MIL-HDBK-217F."
    return [
        warning("unused-input", file, line, f"the rate holds in {code}, and is used here as it is", hint)
        for line, code in elsewhere.select("line", "there").iter_rows()
    ]
