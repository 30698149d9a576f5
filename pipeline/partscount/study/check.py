"""`[check]`: what `partscount check` lets through."""

from partscount.study.context import Context
from partscount.study.fields import Table


class CheckKeys(Table):
    pass


def read_check(keys: CheckKeys, context: Context) -> None:
    """Checks the names that the table uses."""
