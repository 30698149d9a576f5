"""`[evidence]` and `[lifetimes]`."""

from dataclasses import dataclass

from partscount.study.context import Context
from partscount.study.fields import Table


class FlightKeys(Table):
    def flight_support_files(self) -> list[str]:
        """The files that these keys name, which are not blocks."""
        return []


@dataclass(frozen=True)
class Flight:
    pass


def read_flight(keys: FlightKeys, context: Context) -> Flight:
    return Flight()
