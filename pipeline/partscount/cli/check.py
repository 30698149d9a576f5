"""`partscount check`."""

import click

COMMANDS: list[click.Command] = []
