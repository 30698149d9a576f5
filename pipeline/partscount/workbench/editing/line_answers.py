"""The warnings about a line's value that a mapping settles. The values on offer are those in the message."""

import re

from partscount.findings import Finding
from partscount.prediction.disputes import STATED_BY, claims_in

_BELOW = re.compile(r"'(capacitance|resistance|frequency)' is below (.+?), where the model ")
_CLAIMED = re.compile(r"(?:^the [a-z ]+ is |', but )([\d.,]+ \S+) in ")
CODES = ("out-of-range", "contradictory-cells")


def cells_to_state(finding: Finding, part_class: str) -> list[tuple[str, str, str]]:
    """A label, a column and its cell for each answer.

    The top of a model's range is never offered: stating it would hide a rate that may be too low.
    """
    if below := _BELOW.match(finding.message):
        return [(f"Rate it as {below[2]}", below[1], below[2])]
    claims = claims_in(finding.message)
    answers = [
        (f"The {fact} is {value}", STATED_BY[fact], value)
        for fact, claim in claims.items()
        for value in (_CLAIMED.findall(claim) if fact in STATED_BY else ())
    ]
    if "dielectric" in claims and part_class:
        answers.append((f"Its class is {part_class}", "part", part_class))
    return answers


def needs_makers_rate(finding: Finding) -> bool:
    """A line with its own rate needs no model. Below a model's range, the rate already errs on the safe side."""
    return finding.code == "out-of-range" and " is below " not in finding.message
