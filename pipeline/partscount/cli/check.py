"""`partscount accept` and `partscount check`."""

import shlex
import sys
from collections.abc import Mapping

import click

from partscount.analyses import ANALYSES
from partscount.console.options import basis_options, format_option, strict_option, study_argument

_ACCEPT_EXAMPLES = """\b
Examples:
  partscount accept boards && git add boards/rates.lock.json
"""
_CHECK_EXAMPLES = """\b
Examples:
  partscount check boards
  partscount check boards --base origin/main --format markdown > comment.md

Exit codes: 0 passed, 1 failed, 2 bad input.
"""
_tracked_option = click.option("--tracked", is_flag=True, help="Leave out the files that git does not track.")


@click.command(short_help="Record the rates as the baseline.", epilog=_ACCEPT_EXAMPLES)
@study_argument
@format_option()
@basis_options
@strict_option
@_tracked_option
def accept(study: str, tracked: bool, output_format: str, strict: bool, **basis: str | None) -> None:
    """Record the rates and results of STUDY (default: boms) in its baseline, rates.lock.json."""
    from dataclasses import replace

    from partscount.check.printing.notes import Outcome
    from partscount.check.record.baseline import BASELINE_FILE
    from partscount.check.run import accept_study
    from partscount.cli.show_check import show_changes
    from partscount.console.caveats import show_unrated
    from partscount.console.session import print_json, session
    from partscount.console.terminal import say

    with session(study, output_format, strict) as run:
        done = accept_study(study, ANALYSES, basis, strict=strict, tracked=tracked)
        run.warn(done.findings)
        path = done.results.study.folder / BASELINE_FILE
        if run.wants_json:
            print_json({"baseline": path.as_posix(), "written": done.is_written}, done.findings)
            return
        if done.verdict:
            show_changes(Outcome.of(replace(done.verdict, breaches=()), done.results, ""))
        say(f"Wrote {path}" if done.is_written else f"{path} is up to date")
        show_unrated(done.results)


@click.command(short_help="Fail if a rate or a result has moved.", epilog=_CHECK_EXAMPLES)
@study_argument
@click.option("--base", metavar="GITREF", help="Compare with the study at that revision, not with the baseline.")
@format_option("markdown", "github", "junit")
@basis_options
@strict_option
@_tracked_option
def check(study: str, tracked: bool, base: str | None, output_format: str, strict: bool, **basis: str | None) -> None:
    """Fail if a rate or a result of STUDY (default: boms) has moved from its baseline, and say why."""
    from partscount.check.printing.notes import Outcome
    from partscount.check.run import check_study
    from partscount.cli.show_check import show_errors, show_outcome
    from partscount.console.session import session
    from partscount.findings import InputError

    with session(study, output_format, strict) as run:
        try:
            results, verdict = check_study(study, ANALYSES, basis, base, tracked=tracked)
            run.warn(verdict.findings)
        except InputError as fault:
            show_errors(fault.findings, run.folder, output_format)
            raise
        show_outcome(
            Outcome.of(verdict, results, _accept_command(study, basis) + " --tracked" * tracked), output_format
        )
    if not verdict.passed:
        sys.exit(1)


def _accept_command(study: str, basis: Mapping[str, str | bool | None]) -> str:
    options: list[str] = []
    for key, value in sorted(basis.items()):
        if isinstance(value, bool):
            options.append(f"--{key}" if value else f"--no-{key}")
        elif value is not None:
            options += [f"--{key}", value]
    return shlex.join(["partscount", "accept", f"./{study}" if study.startswith("-") else study, *options])


COMMANDS = [accept, check]
