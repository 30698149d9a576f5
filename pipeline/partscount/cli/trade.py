"""`partscount trade`."""

import click

from partscount.cli.options import basis_options, format_option, strict_option, study_argument

_TRADE_EXAMPLES = """\b
Examples:
  partscount trade examples/lightest-design
  partscount trade boards --format json > front.json
"""


@click.command(epilog=_TRADE_EXAMPLES)
@study_argument
@format_option()
@basis_options
@strict_option
def trade(study: str, output_format: str, strict: bool, **basis: str | None) -> None:
    """Search for the lightest redundancy that meets the target, as [trade] in STUDY (default: boms) sets out."""
    from partscount import api
    from partscount.cli.session import print_json, session
    from partscount.cli.show_trade import show_trade
    from partscount.results.core import evaluate_core
    from partscount.results.trade import search_trade, trade_document

    with session(study, output_format, strict) as run:
        core = evaluate_core(api.load_study(study, **basis))
        result = search_trade(core)
        run.warn(core.findings)
        if run.wants_json:
            print_json(trade_document(core, result), core.findings)
        else:
            show_trade(core, result)


COMMANDS = [trade]
