"""The redundancy engine against the Storm model checker and RePyability. Each case first checks that they agree."""

import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import partscount
from benchmarks.timing import PARTSCOUNT, ROOT, Command, Ratio, side_by_side, time_call
from partscount.model.laws import FailureLaw
from partscount.model.structure import BlockCopy, Configuration, Group, UnitRef, series
from partscount.system.model import Model

OFF_RATIO = 0.1
_BRIDGE_PATHS = ("ac", "bd", "aed", "bec")


@dataclass(frozen=True)
class Case:
    """One model in both languages. `works` and `off` are PRISM expressions over the units."""

    rates_fit: Mapping[str, int]
    configuration: str
    works: str
    off: Mapping[str, str]
    times_hours: Sequence[float]

    def write_study(self, folder: Path) -> Command:
        lines = ["[mission]", f"times = {[f'{hours} h' for hours in self.times_hours]}", "[blocks]"]
        lines += [f'{unit}_block.rate = "{fit} FIT"' for unit, fit in self.rates_fit.items()]
        folder.mkdir()
        (folder / "study.toml").write_text("\n".join([*lines, "[configurations.top]", self.configuration]))
        return (*PARTSCOUNT, "evaluate", folder, "--format", "json")

    def write_prism(self, folder: Path) -> Command:
        lines = ["ctmc", f"formula works = {self.works};", 'label "failed" = !works;', "module units"]
        lines += [f"{unit} : bool init true;" for unit in self.rates_fit]
        # One command, so that Storm evaluates the long guard once in each state and not once for each unit.
        failures = [
            f"(!{unit} ? 0 : ({self.off.get(unit, 'false')} ? {OFF_RATIO * fit}e-9 : {fit}e-9)) : ({unit}'=false)"
            for unit, fit in self.rates_fit.items()
        ]
        lines.append(f"<> works -> {' + '.join(failures)};")
        (folder / "model.prism").write_text("\n".join([*lines, "endmodule"]))
        return (sys.executable, "-m", "benchmarks._storm", folder / "model.prism", *map(str, self.times_hours))


def ring(size: int) -> Case:
    """Each mechanism has two sensors, and is driven by its own electronics or by the next: 3 × size + 1 units."""
    rng, places = random.Random(size), range(1, size + 1)
    rates = {f"e{i}": rng.randrange(170, 500) for i in range(1, size + 2)}
    rates |= {f"{sensor}{i}": rng.randrange(40, 125) for sensor in "ab" for i in places}
    paths = [
        " & ".join(f"e{i} & a{i}" if i < lost else f"e{i + 1} & b{i}" for i in places)
        for lost in range(size + 1, 0, -1)
    ]
    off = {f"b{i}": " & ".join(f"e{j} & a{j}" for j in range(1, i + 1)) for i in places} | {f"e{size + 1}": paths[0]}
    lines = [f'structure = "{" | ".join(paths)}"', *(f'units.{unit} = "{unit}_block"' for unit in rates)]
    lines += [f'off_when.{unit} = "{condition}"' for unit, condition in off.items()]
    return Case(rates, "\n".join(lines), " | ".join(paths), off, [8760, 43800, 87600])


def unlike_standby(k: int, size: int) -> Case:
    rng = random.Random(size)
    rates = {f"u{i}": fit for i, fit in enumerate(rng.sample(range(500, 3000), size))}
    counts = [f"({unit} ? 1 : 0)" for unit in rates]
    off = {unit: f"{' + '.join(counts[:i])} >= {k}" for i, unit in enumerate(rates) if i >= k}
    structure = f'structure = "standby({", ".join(f"{unit}_block" for unit in rates)}, k={k})"'
    return Case(rates, structure, f"{' + '.join(counts)} >= {k}", off, [1314 * step for step in range(1, 101)])


def run() -> list[Ratio]:
    return [*_against_storm(), *_against_repyability()]


def _against_storm() -> list[Ratio]:
    with tempfile.TemporaryDirectory() as scratch:
        commands = []
        for name, case in (("ring", ring(12)), ("standby", unlike_standby(8, 16))):
            folder = Path(scratch, name)
            commands += [case.write_study(folder), case.write_prism(folder)]
            theirs = subprocess.run(commands[-1], cwd=ROOT, capture_output=True, text=True, check=True).stdout
            ours = partscount.evaluate(partscount.load_study(folder)).configurations["top"].unreliability
            np.testing.assert_allclose(ours, np.array(re.findall(r"Q=(\S+)", theirs), float), rtol=1e-4, atol=1e-6)
        commands.append(ring(60).write_study(Path(scratch, "large")))
        ring_12, storm_ring, standby, storm_standby, ring_60 = side_by_side(*commands, runs=3)
    return [
        Ratio("Ring of 12, 37 units", ring_12, "stormpy", storm_ring, 1 / 6),
        Ratio("Ring of 60, 181 units", ring_60, "stormpy on the ring of 12", storm_ring, 1),
        Ratio("Standby, 8 of 16 unlike, 100 times", standby, "stormpy", storm_standby, 1 / 5),
    ]


def _against_repyability() -> list[Ratio]:
    """In process. Each side builds its model from ready-made laws, and evaluates it at 1,000 times."""
    from repyability import NonRepairableRBD
    from surpyval import Exponential

    rng, times = random.Random(0), np.linspace(100, 1e5, 1000)
    rates = {f"{letter}{i}": rng.uniform(1e-7, 1e-6) for i in range(200) for letter in "abcde"}
    laws = {name: FailureLaw(rate, 0) for name, rate in rates.items()}
    models = {name: Exponential.from_params([rate]) for name, rate in rates.items()}

    paths = [[series(*(UnitRef(f"{letter}{i}") for letter in path)) for path in _BRIDGE_PATHS] for i in range(200)]
    units = {name: BlockCopy(name) for name in rates}
    bridges = Configuration("bridges", series(*(Group("parallel", tuple(own), 1) for own in paths)), units)

    def their_bridge(i: int) -> object:
        # Edges have a direction, so the middle unit is drawn once for each way across.
        edges = ["<a", "<b", "ac", "bd", "ae", "ed", "bf", "fc", "c>", "d>"]
        return NonRepairableRBD(
            [tuple(edge) for edge in edges], {one: models[f"{one}{i}"] for one in "abcde"} | {"f": "e"}
        )

    def their_bridges() -> np.ndarray:
        return NonRepairableRBD([(i - 1, i) for i in range(201)], {i: their_bridge(i) for i in range(200)}).sf(times)

    voters = list(rates)[:100]
    vote = Configuration("vote", Group("parallel", tuple(map(BlockCopy, voters)), 50))

    def their_vote() -> np.ndarray:
        edges = [edge for name in voters for edge in (("in", name), (name, "out"))]
        return NonRepairableRBD(edges, {name: models[name] for name in voters}, k={"out": 50}).sf(20 * times)

    return [
        _in_process("200 bridges in series, 1,000 times", lambda: Model(bridges, laws).curve(times)[0], their_bridges),
        _in_process("50 of 100 unlike, 1,000 times", lambda: Model(vote, laws).curve(20 * times)[0], their_vote),
    ]


def _in_process(name: str, ours: Callable[[], np.ndarray], theirs: Callable[[], np.ndarray]) -> Ratio:
    np.testing.assert_allclose(ours(), theirs(), rtol=1e-9)
    return Ratio(name, time_call(ours, 9), "repyability, in process", time_call(theirs, 9), 1)
