"""The verdict on every fitted part of a study."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from partscount.analyses.derating.checks import VERDICTS, Check, Stresses, Verdict, checks_of, verdict_of
from partscount.analyses.derating.doubts import misspelt_application
from partscount.analyses.derating.rules import RuleBook, names_class
from partscount.analyses.derating.stresses import Ambient, hottest_ambient, stressed_lines
from partscount.findings import Finding, InputError, has_errors, quoted, suggestion, warning
from partscount.library.load import load_library
from partscount.model.basis import EDITIONS, Basis
from partscount.results.core import CoreResults
from partscount.results.watched import Watched


@dataclass(frozen=True)
class JudgedLine:
    """`part` is its class, blank if it has none. `between` names its two nets, if a netlist gives them."""

    block: str
    file: str
    line: int
    reference: str
    references: Sequence[str]
    description: str
    quantity: int
    part: str
    assumed: bool
    waiver: str
    between: str | None
    stresses: Stresses
    checks: Sequence[Check]
    verdict: Verdict

    @property
    def name(self) -> str:
        return self.reference or f"line {self.line}"


@dataclass(frozen=True)
class JudgedBlock:
    ambient: Ambient
    lines: Sequence[JudgedLine]

    @cached_property
    def counts(self) -> dict[Verdict, int]:
        return parts_by_verdict(self.lines)


@dataclass(frozen=True)
class Derating:
    """`blocks` has those with a BOM."""

    book: RuleBook
    blocks: Mapping[str, JudgedBlock]
    findings: Sequence[Finding]

    @cached_property
    def lines(self) -> list[JudgedLine]:
        """Failures first, then by the order of VERDICTS."""
        lines = (line for block in self.blocks.values() for line in block.lines)
        return sorted(lines, key=lambda line: VERDICTS.index(line.verdict))

    @cached_property
    def counts(self) -> dict[Verdict, int]:
        return parts_by_verdict(self.lines)

    def having(self, *verdicts: Verdict) -> list[JudgedLine]:
        return [line for line in self.lines if line.verdict in verdicts]

    def document(self) -> dict[str, Any]:
        from partscount.analyses.derating.document import derating_document

        return {"derating": derating_document(self)}

    def watched(self) -> Sequence[Watched]:
        return ()


def parts_by_verdict(lines: Iterable[JudgedLine]) -> dict[Verdict, int]:
    counts: Counter[Verdict] = Counter()
    for line in lines:
        counts[line.verdict] += line.quantity
    return {verdict: counts[verdict] for verdict in VERDICTS}


def evaluate_derating(core: CoreResults, book: RuleBook) -> Derating:
    """Raises InputError if a line's inputs cannot be read, which parts count alone would not notice."""
    rules_of = cache(book.for_class)

    @cache
    def judged(part: str, stresses: Stresses, has_waiver: bool, *fair_classes: str) -> tuple[list[Check], Verdict]:
        checks = checks_of(stresses, rules_of(part.lower()))
        # A capacitor that is only assumed to be aluminium may be a tantalum, which has a rule.
        may_have_rules = not part or any(rule.measure for other in fair_classes for rule in rules_of(other))
        return checks, "unknown" if may_have_rules and not checks else verdict_of(checks, has_waiver)

    blocks, findings = {}, list(_idle_rules(book, core))
    for name, result in core.blocks.items():
        if result.bom is None:
            continue
        ambient = hottest_ambient(core.study, result.block)
        rows, of_inputs = stressed_lines(result.bom, ambient)
        findings += of_inputs
        lines = []
        for row in rows:
            fair = row.pop("fair_classes") or ()
            checks, verdict = judged(row["part"], row["stresses"], bool(row["waiver"]), *fair if row["assumed"] else ())
            lines.append(JudgedLine(name, **row, checks=checks, verdict=verdict))
            if (said := row["stresses"].application) and (near := misspelt_application(said, rules_of(row["part"]))):
                message, hint = f"no rule is for the application {quoted(said)}", f"Did you mean '{near}'?"
                findings.append(warning("unused-input", row["file"], row["line"], message, hint))
        blocks[name] = JudgedBlock(ambient, lines)
    if has_errors(findings):
        raise InputError(*findings)
    return Derating(book, blocks, findings)


def _idle_rules(book: RuleBook, core: CoreResults) -> Iterator[Finding]:
    source = core.study.source
    if core.library is None:
        message = "no block has a BOM, so there is no part to judge"
        yield warning("unused-key", source.file, source.line(("derating",)), message, "Derating needs the parts.")
        return
    # One table of rules may serve studies by either edition.
    classes = {*core.library.classes, *(name for one in EDITIONS for name in load_library(Basis(one)).classes)}
    for rule in book.rules:
        if rule.file is None:
            continue
        if not rule.classes:
            hint: str | None = "Fill in class_ids. `partscount parts` lists them."
            yield warning("unknown-part", rule.file, rule.line, "the rule names no class, so it is not applied", hint)
        for pattern in rule.classes:
            if not any(names_class(pattern, class_id) for class_id in classes):
                hint = suggestion(pattern, sorted(classes), "`partscount parts` lists them.")
                yield warning("unknown-part", rule.file, rule.line, f"{quoted(pattern)} names no class", hint)
