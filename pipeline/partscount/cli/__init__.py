"""Parses arguments and prints. Commands import what they need when they run, which keeps `--help` quick."""

import atexit
import gc
import io
import os
import sys
from typing import NoReturn

import click

from partscount import __version__
from partscount.analyses import ANALYSES
from partscount.cli import bom, check, evaluate, init, parts, report, serve

_EXAMPLES = """\b
Examples:
  partscount init boards          write a study.toml for the BOMs in boards/
  partscount serve boards         settle what they leave open, in the browser
  partscount report boards        turn them into report.pdf
  partscount accept boards        record today's rates
  partscount check boards         fail if a rate has moved since

Exit codes: 0 done, 1 check or derate failed, 2 bad input.
"""
# To ask the terminal, click would import shutil and three compressors, which takes longer than the help.
_HELP_WIDTH = 78


@click.group(epilog=_EXAMPLES, context_settings={"help_option_names": ["-h", "--help"], "terminal_width": _HELP_WIDTH})
@click.version_option(__version__, prog_name="partscount")
def partscount() -> None:
    """Reliability prediction from a folder of BOM files.

    Rates each part by MIL-HDBK-217 (parts count or part stress) or FIDES, solves the redundancy exactly, and writes
    the report.
    """


_CORE_COMMANDS = [module.COMMANDS for module in (report, evaluate, serve, bom, check, parts, init)]
for _commands in (*_CORE_COMMANDS, *(analysis.commands() for analysis in ANALYSES)):
    for _command in _commands:
        partscount.add_command(_command)


def main() -> None:
    # Our matrices are small or sparse; starting a pool of BLAS threads costs more than it gives.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # With one arena, what one of polars' threads frees serves the others, and less memory is touched anew.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "narenas:1")
    # We use no plug-in of pydantic's, and it would search every installed package for one.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        sys.exit(partscount(prog_name="partscount", standalone_mode=False))
    except click.Abort:
        click.echo("Interrupted.", err=True)
        sys.exit(130)
    except click.ClickException as fault:
        fault.show()
        _stop("bad-usage", fault.format_message(), "See --help.")
    except Exception as fault:
        # Left alone, it would exit with 1, which CI reads as a failed check.
        if os.environ.get("PARTSCOUNT_DEBUG"):
            raise
        message = f"partscount could not finish: {fault!r}"
        hint = "Unless the machine is at fault, this is a bug. PARTSCOUNT_DEBUG=1 shows where."
        click.echo(f"internal-error: {message}\n    hint: {hint}", err=True)
        _stop("internal-error", message, hint)


def _stop(code: str, message: str, hint: str) -> NoReturn:
    """For faults outside a command's session. Standard output is still one JSON document if that was asked for."""
    if "--format=json" in "=".join(sys.argv[1:]):
        from partscount.console.session import print_json
        from partscount.findings import error

        print_json({}, [error(code, None, None, message, hint)])
    sys.exit(2)
