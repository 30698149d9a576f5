"""`[parameters]`, `[markov]` and `[constellations]`."""

from dataclasses import dataclass

from partscount.study.context import Context
from partscount.study.fields import Table


class FleetKeys(Table):
    pass


@dataclass(frozen=True)
class Fleet:
    pass


def read_fleet(keys: FleetKeys, context: Context) -> Fleet:
    return Fleet()
