"""The library as look-ups: a class by its id, a quality level by its spelling."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from partscount.findings import BadValueError, Finding, quoted, suggestion
from partscount.model.basis import ENVIRONMENTS, HANDBOOKS, Basis

RATE_COLUMNS = tuple(code.lower() for code in ENVIRONMENTS)
CLASS_COLUMNS = (
    "id",
    "family",
    "description",
    "style",
    "quality_group",
    "source",
    "evidence",
    "caution",
    *RATE_COLUMNS,
)
# The provenance codes of cells that no transcription of their own row gave. docs/rates.md lists all the codes.
UNREAD_PROVENANCE = {"m": "computed", "t": "borrowed"}

# The families that counts of parts are given in. A class's own family may be finer.
FAMILIES = (
    "resistor",
    "capacitor",
    "inductor",
    "diode",
    "opto",
    "transistor",
    "ic",
    "crystal",
    "connector",
    "switch",
    "relay",
    "fuse",
    "other",
)


@dataclass(frozen=True)
class PartClass:
    """`rates_fpmh` and `provenance` are by environment. With no `quality_group`, the rates include quality."""

    id: str
    family: str
    description: str
    style: str
    quality_group: str | None
    rates_fpmh: Mapping[str, float]
    provenance: Mapping[str, str]
    source: str
    caution: str
    origin: Literal["handbook", "vendor", "library"]
    made_of: tuple[str, ...] = ()  # the classes of which this one is the sum

    @property
    def evidence(self) -> Mapping[str, str]:
        """The released name of `provenance`, which templates may read."""
        return self.provenance

    @property
    def counted_family(self) -> str:
        """One of FAMILIES."""
        return self.family if self.family in FAMILIES else "transistor" if self.family == "thyristor" else "other"


@dataclass(frozen=True)
class QualityLevel:
    name: str
    pi_q: float
    spellings: tuple[str, ...]
    default_for: tuple[str, ...]


@dataclass(frozen=True)
class Library:
    """One edition of the handbook, the vendor rates and the user's classes. `classes` is by lower-case id."""

    basis: Basis
    classes: Mapping[str, PartClass]
    levels: Mapping[str, Sequence[QualityLevel]]
    warnings: tuple[Finding, ...] = ()

    def part(self, part_id: str) -> PartClass:
        if found := self.classes.get(part_id.lower()):
            return found
        search = "`partscount parts WORDS` searches the library; the study's 'handbook' chooses the edition."
        message = f"{quoted(part_id)} is not a class of {HANDBOOKS[self.basis.edition]} or of the study's library"
        raise BadValueError("unknown-part", message, suggestion(part_id, self.classes, search))

    def lambda_g_fpmh(self, part: PartClass) -> float:
        if self.basis.environment in part.rates_fpmh:
            return part.rates_fpmh[self.basis.environment]
        hint = (
            f"It has rates for: {', '.join(part.rates_fpmh) or 'no environment'}. Choose another class or environment, "
            "give the line its own 'lambda_g' or 'rate', or add the class to a 'library' file."
        )
        raise BadValueError("missing-rate", f"'{part.id}' has no rate in environment {self.basis.environment}", hint)

    def level(self, quality_group: str, written: str, grade: str | None = None) -> QualityLevel:
        """The level that `written` spells. If it is blank, that of `grade`, or of the study's grade."""
        levels, grade = self.levels[quality_group], grade or self.basis.quality
        for level in levels:
            spelt = _folded(written) in map(_folded, (level.name, *level.spellings))
            # The handbook gives the group "none" no quality factor, so every grade is the same there.
            if quality_group == "none" or (spelt if written else grade in level.default_for):
                return level
        hint = f"Write one of {', '.join(level.name for level in levels)}, or give the line its own 'pi_q'."
        if written:
            message = f"{quoted(written)} is not a quality level of the group '{quality_group}'"
            raise BadValueError("unknown-quality", message, hint)
        raise BadValueError("missing-quality", f"the group '{quality_group}' has no {grade} level", hint)

    def search(self, words: Sequence[str]) -> list[PartClass]:
        """The classes whose id, family, description or style hold every word."""
        return [
            part
            for part in self.classes.values()
            if all(word.lower() in f"{part.id} {part.family} {part.description} {part.style}".lower() for word in words)
        ]


def learning_factor(years_in_production: float) -> float:
    """πL of a microcircuit: MIL-HDBK-217F, section 5.10.

    >>> [round(learning_factor(years), 1) for years in (0.1, 0.5, 1, 1.5, 2)]
    [2.0, 1.8, 1.5, 1.2, 1.0]
    """
    if years_in_production <= 0.1:
        return 2.0
    return 1.0 if years_in_production >= 2 else 0.01 * math.exp(5.35 - 0.35 * years_in_production)


@lru_cache(maxsize=1000)
def _folded(level: str) -> str:
    return re.sub(r"[\W_]+", "", level.casefold()) or level
