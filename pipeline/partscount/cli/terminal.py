"""Plain text for the terminal. Users' text cannot move the cursor or start a line of its own."""

import re
from collections.abc import Iterable, Sequence

import click
from rich.cells import cell_len

from partscount.cli.progress_bar import clear_progress

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    r"""
    >>> printable("a\x1b[2Jb\nc")
    'a [2Jb c'
    """
    return _CONTROL.sub(" ", text)


def say(line: str = "", *, bold: bool = False, error: bool = False) -> None:
    clear_progress()
    click.echo(click.style(printable(line), bold=True) if bold else printable(line), err=error)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], align: str = "<") -> None:
    """Columns are never cut, since a figure would lose digits. `align` has < or > per column; the rest are >."""
    grid = [[printable(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*grid, strict=True)]
    lines = []
    for row in grid:
        cells = []
        for cell, width, side in zip(row, widths, align.ljust(len(widths), ">"), strict=False):
            padding = " " * (width - cell_len(cell))
            cells.append(cell + padding if side == "<" else padding + cell)
        lines.append("  ".join(cells).rstrip())
    say()
    say(lines[0], bold=True)
    if lines[1:]:
        click.echo("\n".join(lines[1:]))
