"""What `check` compares of a result that is neither a block nor a configuration."""

from collections.abc import Mapping
from dataclasses import dataclass

from partscount.study.source import KeyPath

# The kind whose name is a configuration's, and whose causes are that configuration's and each `mttr`.
REPAIRED = "repaired configuration"


@dataclass(frozen=True)
class Watched:
    """`kind` reads like "constellation". Numbers in `figures` may drift by the tolerance; texts must stay equal.

    The figures named in `recent` are compared only if the baseline has them, since earlier releases stored none.
    """

    kind: str
    name: str
    path: KeyPath
    figures: Mapping[str, float | str]
    recent: tuple[str, ...] = ()
