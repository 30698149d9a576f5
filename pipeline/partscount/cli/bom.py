"""`partscount bom`."""

import click

from partscount.cli.options import basis_options, format_option, strict_option

_EXAMPLES = """\b
Examples:
  partscount bom boards/power.csv
  partscount bom boards/power.csv --environment SF --format json
"""


@click.command(epilog=_EXAMPLES)
@click.argument("file", type=click.Path(readable=False))
@format_option()
@basis_options
@strict_option
def bom(file: str, output_format: str, strict: bool, **basis: str | None) -> None:
    """Show how each line of one BOM was read, classified and rated. A study.toml beside it applies."""
    from dataclasses import asdict
    from pathlib import Path

    from partscount.cli.session import print_json, session
    from partscount.cli.show_bom import show_bom
    from partscount.prediction.single_bom import rate_single_bom

    with session(file, output_format, strict) as run:
        study, rated = rate_single_bom(Path(file), **basis)
        run.warn(rated.findings)
        if run.wants_json:
            figures = {"rate_fit": rated.rate_fit, "summary": asdict(rated.summary), "lines": rated.lines}
            print_json({"assumptions": asdict(study.mission.basis), **figures}, rated.findings)
        else:
            show_bom(rated, study.mission)


COMMANDS = [bom]
