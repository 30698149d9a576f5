"""A derating rule, and the limit that it sets at a temperature."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Literal

RATIO, CELSIUS, MARGIN = "ratio", "degC", "degC below rated max"
# What a line can say of a part, with the words by which a rule may ask for it.
_WORDS = {
    "voltage": ("voltage", "reverse voltage", "supply voltage", "vce", "vceo", "vds"),
    "power": ("power", "drive level"),
    "current": (
        "current",
        *(f"{whose} current" for whose in ("forward", "collector", "drain", "contact", "output", "supply")),
    ),
    "power or current": ("power or current",),
    "junction": ("junction", "junction temperature", "hot spot temperature"),
    "temperature": ("temperature", "case temperature", "surface temperature"),
}
TEMPERATURES = ("junction", "temperature")
MEASURES = {word: measure for measure, words in _WORDS.items() for word in words}
MEASURES |= {f"{word} margin": measure for measure in TEMPERATURES for word in _WORDS[measure]}


@dataclass(frozen=True)
class Slope:
    """The limit holds up to `from_c`, then falls in a line to `last` at `to_c`. "rated" is the part's own maximum."""

    from_c: float
    to_c: float | Literal["rated"]
    last: float

    def end_c(self, rated_c: float | None) -> float | None:
        return rated_c if self.to_c == "rated" else self.to_c


@dataclass(frozen=True)
class Rule:
    """`measure` is a value of MEASURES, or None for a rule that a person must check. `unit` says what `limit` is."""

    classes: tuple[str, ...]
    parameter: str
    measure: str | None
    limit: float
    unit: str
    slope: Slope | None
    application: str
    part_type: str
    condition: str
    source: str
    file: str | None = None
    line: int | None = None

    def covers(self, class_id: str) -> bool:
        return any(names_class(pattern, class_id) for pattern in self.classes)

    def is_for(self, application: str) -> bool:
        """Its word must stand whole, so a clamp is no lamp, and a non-inductive load no inductive one."""
        return not self.application or bool(
            re.search(rf"(?<!\w)(?<!non.){re.escape(self.application)}s?(?!\w)", application)
        )

    def limit_at(self, temperature_c: float, rated_c: float | None = None) -> float | None:
        """None if the slope ends at a rating that is not known. Past its end, where no part is allowed, the last limit.

        ECSS-Q-ST-30-11C, table 6-1, for a ceramic capacitor at 100 °C:

        >>> ceramic = Rule((), "voltage", "voltage", 0.6, RATIO, Slope(85, 110, 0.4), "", "", "", "")
        >>> round(ceramic.limit_at(100), 9)
        0.48
        """
        if self.slope is None or temperature_c <= self.slope.from_c:
            return self.limit
        if (end_c := self.slope.end_c(rated_c)) is None:
            return None
        if temperature_c >= end_c:
            return self.slope.last
        share = (temperature_c - self.slope.from_c) / (end_c - self.slope.from_c)
        return round(self.limit + share * (self.slope.last - self.limit), 12)


@dataclass(frozen=True)
class RuleBook:
    """The rules of one or more tables, which all apply."""

    titles: Sequence[str]
    rules: Sequence[Rule]

    def for_class(self, class_id: str) -> list[Rule]:
        return [rule for rule in self.rules if rule.covers(class_id)]


def names_class(pattern: str, class_id: str) -> bool:
    """
    >>> [names_class(pattern, "capacitor.cdr") for pattern in ("capacitor", "capacitor.c*", "capacitor.cd")]
    [True, True, False]
    """
    return fnmatchcase(class_id, pattern) or fnmatchcase(class_id, f"{pattern}.*")


def exceeds(value: float, limit: float) -> bool:
    """A part that is exactly at its limit must not pass it by a rounding error."""
    return value > limit and not math.isclose(value, limit, rel_tol=1e-9, abs_tol=1e-12)
