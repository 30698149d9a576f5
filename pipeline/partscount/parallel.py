"""Runs independent steps at once. It pays where they wait on polars, which releases the interpreter's lock."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from operator import call
from typing import TypeVar

_Result = TypeVar("_Result")
# More would only queue for the lock.
_MOST_THREADS = 4


def in_parallel(steps: Iterable[Callable[[], _Result]]) -> Iterator[_Result]:
    """Their results, in the order of the steps. One that raises does so in its turn.

    >>> list(in_parallel([lambda: "first", lambda: "second"]))
    ['first', 'second']
    """
    steps = list(steps)
    threads = min(len(steps), os.cpu_count() or 1, _MOST_THREADS)
    if threads < 2:
        yield from map(call, steps)
        return
    with ThreadPoolExecutor(threads) as pool:
        yield from pool.map(call, steps)
