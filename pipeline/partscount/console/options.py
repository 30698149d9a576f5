"""The arguments that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

study_argument = click.argument("study", default="boms", type=click.Path(readable=False))
configuration_option = click.option(
    "--configuration", "names", multiple=True, metavar="NAME", help="Only this one. May be repeated."
)
strict_option = click.option("--strict", is_flag=True, help="Treat warnings as errors.")


def format_option(*formats: str) -> Callable[[Command], Command]:
    """Gives the command `output_format`: "text", "json" or one of `formats`."""
    choices = click.Choice(["text", "json", *formats])
    return click.option("--format", "output_format", type=choices, default="text", help="How to print the result.")


_BASIS_HELP = {
    "handbook": "217F2, 217D or FIDES2022.",
    "method": "count or stress.",
    "environment": "A handbook environment, such as GB, GF, AUC or SF.",
    "quality": "commercial, military or space, for lines that name no level.",
    "temperature": "The ambient in deg C, for part stress.",
    "vita": "Apply ANSI/VITA 51.1 to commercial parts.",
}


def basis_keys(*keys: str, remark: str = "Overrides the study.") -> Callable[[Command], Command]:
    """Gives the command these keys of the mission's basis, or else all, to pass on to `load_study`."""

    def with_options(command: Command) -> Command:
        for key in reversed(keys or tuple(_BASIS_HELP)):
            flags = "--vita/--no-vita" if key == "vita" else f"--{key}"
            command = click.option(flags, default=None, help=f"{_BASIS_HELP[key]} {remark}".strip())(command)
        return command

    return with_options


def basis_options(command: Command) -> Command:
    return basis_keys()(command)
