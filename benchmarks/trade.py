"""The trade search of 20 blocks with up to 3 copies, against evaluating the same study."""

import json
import random
import tempfile
from pathlib import Path

from benchmarks.timing import PARTSCOUNT, Ratio, side_by_side


def chain_study(count: int, max_copies: int = 3) -> str:
    """Rates and masses with many digits, so that few designs tie and the front is long."""
    draw = random.Random(count)
    blocks = {f"b{index}": (draw.uniform(50, 800), draw.uniform(0.1, 2)) for index in range(count)}
    return "\n".join(
        [
            '[mission]\ntarget = { reliability = 0.95, at = "8 years" }\n[blocks]',
            *(f'{name} = {{ rate = "{fit:.3f} FIT", mass = {mass:.6f} }}' for name, (fit, mass) in blocks.items()),
            'switch = { rate = "5 FIT", mass = 0.12 }',
            f'[trade]\nblocks = {json.dumps(list(blocks))}\nmax_copies = {max_copies}\ncoupler = "switch"',
        ]
    )


def run() -> list[Ratio]:
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "study.toml").write_text(chain_study(20))
        commands = [(*PARTSCOUNT, command, folder, "--format", "json") for command in ("trade", "evaluate")]
        trade, evaluate = side_by_side(*commands)
    return [Ratio("Trade search: 20 blocks, up to 3 copies", trade, "evaluate", evaluate, 5)]
