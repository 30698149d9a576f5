"""Makes users' text safe to print in a terminal, a CI log or an XML file."""

import re

# Whatever could end a line, move the cursor or turn the text round, and what XML cannot hold.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def inert(text: str) -> str:
    r"""One line that no CI runner takes for a command. GitHub looks for :: at the start, and for ##[ anywhere.

    >>> inert("a\n##[error]b"), inert("  ::error::c")
    ('a ## [error]b', '  : :error::c')
    """
    if text.isprintable() and "##" not in text and "::" not in text:
        return text
    return re.sub(r"^(\s*):(?=:)", r"\1: ", re.sub(r"##(?=(vso)?\[)", "## ", _CONTROL.sub(" ", text)))
