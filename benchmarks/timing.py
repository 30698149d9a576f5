"""Times whole processes, side by side."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PARTSCOUNT = (sys.executable, "-m", "partscount")

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_mb: float | None = None


@dataclass(frozen=True)
class Ratio:
    """Our time over the reference's; `at_most` is the goal for it."""

    name: str
    ours: Timing
    reference_name: str
    reference: Timing
    at_most: float


def time_process(command: Command) -> Timing:
    """One run, which must succeed."""
    # An installed package has its bytecode, so a checkout gets to keep its own.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    stopwatch = [sys.executable, "-m", "benchmarks._stopwatch", *command]
    printed = subprocess.run(stopwatch, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout
    return Timing(*map(float, printed.split()))


def side_by_side(*commands: Command, runs: int = 5) -> list[Timing]:
    """The quickest run of each. They take turns, so that a busy moment does not fall on one alone."""
    rounds = [[time_process(command) for command in commands] for _ in range(runs)]
    return [min(timings, key=lambda timing: timing.seconds) for timings in zip(*rounds, strict=True)]


def time_call(call: Callable[[], object], runs: int = 5) -> Timing:
    """The quickest run, in this process."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        call()
        seconds.append(time.perf_counter() - start)
    return Timing(min(seconds))
