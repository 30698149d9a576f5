"""`partscount init` and `partscount schema`."""

import click

from partscount.analyses import ANALYSES
from partscount.console.options import basis_keys

_EXAMPLES = """\b
Examples:
  partscount init boards --environment SF --quality space
  partscount init boards --handbook FIDES2022
"""


@click.command(short_help="Write a commented study.toml.", epilog=_EXAMPLES)
@click.argument("folder", type=click.Path(readable=False))
@basis_keys(remark="")
def init(folder: str, **basis: str | None) -> None:
    """Write a commented study.toml for the BOMs in FOLDER, or a starter study if it has none."""
    import shlex
    from pathlib import Path

    from partscount.console.session import session
    from partscount.console.terminal import say
    from partscount.study.starter import write_starter

    with session(folder):
        for path in write_starter(Path(folder), ANALYSES, basis):
            say(f"Wrote {path}")
        open_keys = "profile" if str(basis["handbook"]).upper() == "FIDES2022" else "environment and quality"
        say(f"Check its {open_keys}, then run: partscount report {shlex.quote(folder)}")


@click.command(
    short_help="Print the JSON Schema of study.toml.",
    epilog="\b\nExample:\n  partscount schema > boards/study.schema.json",
)
def schema() -> None:
    """Print the JSON Schema of study.toml, which gives editors completion."""
    from partscount.study.schema import json_schema

    click.echo(json_schema(ANALYSES), nl=False)


COMMANDS = [init, schema]
