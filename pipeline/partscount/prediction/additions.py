"""The board and its solder joints, which no BOM lists, as lines that the study adds to a block."""

import polars as pl

from partscount.bom.table import RATING_COLUMNS
from partscount.study.blocks import Block
from partscount.study.load import Study


def added_lines(study: Study, block: Block) -> pl.DataFrame | None:
    """Ready for `rate_lines`. Each stands at its key in the study file."""
    keys = block.keys
    additions = [("board", _class_id("board", keys.board), 1)] if keys.board else []
    additions += [("solder_joints", _class_id("connection", kind), count) for kind, count in keys.solder_joints.items()]
    rows = [
        {
            **dict.fromkeys(RATING_COLUMNS, ""),
            "file": study.source.file,
            "line": study.source.line(("blocks", block.name, key)),
            "part": part,
            "quantity": quantity,
            "description": "",
            "source": "",
            "status": "fitted",
            "reason": f"added by the study's '{key}'",
            "assumed": False,
            "unrated": False,
            "to_rate": True,
            "added": True,
        }
        for key, part, quantity in additions
    ]
    return pl.DataFrame(rows) if rows else None


def _class_id(stem: str, name: str) -> str:
    """
    >>> _class_id("board", "surface-mount"), _class_id("board", "own.flex")
    ('board.surface-mount', 'own.flex')
    """
    return name if "." in name else f"{stem}.{name}"
