"""`partscount fit`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from partscount.console.options import format_option, strict_option

if TYPE_CHECKING:
    from partscount.findings import Finding

_EXAMPLES = """\b
FILE has a column `time`, and optionally `censored`: yes for an item that was still working.
Counts, F and S, events and intervals are read as Weibull++, reliability, lifelines and surpyval keep them.

\b
Examples:
  partscount fit lives.csv --unit year
  partscount fit gaps.xlsx --unit h --plot gaps.svg --format json
  partscount fit relays.csv --unit cycles --column status=event --column rig=ignore
"""


@click.command(short_help="Test and fit lifetime laws.", epilog=_EXAMPLES)
@click.argument("file", type=click.Path(readable=False))
@click.option("--unit", required=True, help="The unit of the lives: h, day, year, cycles, km and so on.")
@click.option("--confidence", type=float, help="Of the two-sided bounds. Default: 0.9.")
@click.option("--column", "columns", multiple=True, metavar="HEADING=ROLE", help="What a column holds.")
@click.option("--plot", metavar="FILE.svg", help="Draw the fitted laws over the Kaplan-Meier curve.")
@click.option("--sheet", help="The sheet to read, if several have a column `time`.")
@click.option("--encoding", help="The file's encoding, if it cannot be detected.")
@click.option("--hidden-rows", type=click.Choice(["used"]), help="Confirm that hidden rows hold.")
@click.option("--struck-rows", type=click.Choice(["used"]), help="Confirm that struck rows hold.")
@format_option()
@strict_option
def fit(
    file: str,
    unit: str,
    confidence: float | None,
    columns: tuple[str, ...],
    plot: str | None,
    sheet: str | None,
    encoding: str | None,
    hidden_rows: str | None,
    struck_rows: str | None,
    output_format: str,
    strict: bool,
) -> None:
    """Test observed lives for a constant failure rate, and fit five laws to them."""
    from pathlib import Path

    from partscount.analyses.lifetimes.reading import DEFAULT_CONFIDENCE, ReadingOptions, read_lifetimes
    from partscount.analyses.lifetimes.table.headings import ROLES
    from partscount.analyses.lifetimes.units import life_unit
    from partscount.console.session import print_json, session
    from partscount.files import write_atomically
    from partscount.findings import BadValueError, InputError

    if confidence is not None and not 0 < confidence < 1:
        raise click.BadParameter("it must lie between 0 and 1, such as 0.9.", param_hint="--confidence")
    if plot is not None and not plot.lower().endswith(".svg"):
        raise click.BadParameter("its name must end with .svg.", param_hint="--plot")
    roles = {heading: role.strip() for heading, _, role in (text.rpartition("=") for text in columns)}
    if "" in roles or not set(roles.values()) <= ROLES.keys():
        raise click.BadParameter(f"write HEADING=ROLE, with one of {', '.join(ROLES)}.", param_hint="--column")
    with session(file, output_format, strict) as run:
        try:
            unit = life_unit(unit)
        except BadValueError as fault:
            raise InputError(fault.at(None, None)) from None
        run.folder = Path(file).parent
        lifetimes = read_lifetimes(run.folder, Path(file).name, ReadingOptions(unit, sheet, encoding, roles))

        from partscount.analyses.lifetimes.document import lifetimes_document
        from partscount.analyses.lifetimes.evaluate import analyse
        from partscount.analyses.lifetimes.terminal import show_fit

        analysis = analyse(lifetimes, confidence or DEFAULT_CONFIDENCE)
        findings = _unsettled(analysis.findings, hidden_rows=hidden_rows, struck_rows=struck_rows)
        run.warn(findings)
        if plot:
            from partscount.analyses.lifetimes.chapter import survival_plot_file

            write_atomically(Path(plot), survival_plot_file(analysis))
        if run.wants_json:
            print_json(lifetimes_document(analysis), findings)
        else:
            show_fit(analysis)


def _unsettled(findings: Iterable["Finding"], **options: str | None) -> list["Finding"]:
    """`fit` reads no study, so an option stands for the key that would settle a finding."""
    from dataclasses import replace

    left = []
    for finding in findings:
        choice = next((one for one in finding.choices if one.key[0] in options), None)
        if choice is None:
            left.append(finding)
        elif options[choice.key[0]] != choice.value:
            option = f"--{choice.key[0].replace('_', '-')} {choice.value}"
            left.append(replace(finding, hint=f"Remove the row if it no longer holds. If it does, give {option}."))
    return left


COMMANDS = [fit]
