"""`python -m benchmarks [NAME ...]` prints a Markdown table of the ratios."""

import importlib
import pkgutil
import sys

import benchmarks
from benchmarks.timing import Timing


def _shown(timing: Timing) -> str:
    return f"{timing.seconds:.3g} s" + (f", {timing.peak_mb:.0f} MB" if timing.peak_mb else "")


def main() -> None:
    names = sys.argv[1:] or [found.name for found in pkgutil.iter_modules(benchmarks.__path__) if found.name[0] != "_"]
    print("| Case | partscount | Reference | Ratio | Goal |\n|---|---|---|---|---|")
    for name in names:
        module = importlib.import_module(f"benchmarks.{name}")
        for ratio in module.run() if hasattr(module, "run") else ():
            value = ratio.ours.seconds / ratio.reference.seconds
            goal = f"≤ {ratio.at_most:.3g}" + ("" if value <= ratio.at_most else ", **missed**")
            reference = f"{ratio.reference_name}: {_shown(ratio.reference)}"
            print(f"| {ratio.name} | {_shown(ratio.ours)} | {reference} | {value:.3g} | {goal} |", flush=True)


main()
