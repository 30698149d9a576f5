"""`partscount fit`."""

import click

COMMANDS: list[click.Command] = []
