"""The warnings about a line's value that stating an input settles. Its values are those in the message."""

import re

from partscount.findings import Finding

_BELOW = re.compile(r"'(capacitance|resistance|frequency)' is below (.+?), where the model ")


def inputs_to_state(finding: Finding) -> list[tuple[str, str, str]]:
    """A label, a column and its cell for each answer.

    The top of a model's range is never offered: stating it would hide a rate that may be too low.
    """
    if finding.code == "out-of-range" and (below := _BELOW.match(finding.message)):
        return [(f"Rate it as {below[2]}", below[1], below[2])]
    return []


def needs_makers_rate(finding: Finding) -> bool:
    """A line with its own rate needs no model. Below a model's range, the rate already errs on the safe side."""
    return finding.code == "out-of-range" and " is below " not in finding.message
