"""`[trade]` and `[uncertainty]`."""

from dataclasses import dataclass

from partscount.study.context import Context
from partscount.study.fields import Table


class TradeKeys(Table):
    pass


@dataclass(frozen=True)
class Trade:
    pass


def read_trade(keys: TradeKeys, context: Context) -> Trade:
    return Trade()
