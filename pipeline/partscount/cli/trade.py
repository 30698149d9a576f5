"""`partscount trade`."""

import click

COMMANDS: list[click.Command] = []
