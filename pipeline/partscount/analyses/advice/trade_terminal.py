"""The trade search in the terminal."""

from partscount import figures
from partscount.analyses.advice.caveats import trade_caveats
from partscount.analyses.advice.trade import MEASURE_TITLES, MEASURE_UNITS, Design, TradeResult, amount_of
from partscount.console.caveats import show_bases, show_caveats, show_unrated
from partscount.console.terminal import print_table, say
from partscount.results.core import CoreResults

_MOST_DESIGNS = 30


def show_trade(core: CoreResults, trade: TradeResult) -> None:
    say(core.study.title, bold=True)
    show_bases(core)
    if core.study.phases:
        say("The search follows the phases' rates.")
    show_caveats(trade_caveats(core))
    _show_front(core, trade, "")
    if trade.updated:
        say()
        say("The search above uses the predicted rates. With those updated by evidence, for new equipment:", bold=True)
        _show_front(core, trade.updated, "_updated")
    show_unrated(core)


def _show_front(core: CoreResults, trade: TradeResult, suffix: str) -> None:
    mission, minimise = core.study.mission, trade.search.minimise
    at_mission = figures.duration(mission.time_hours, mission.hours_per_year, 6)
    shown = trade.sample(_MOST_DESIGNS)
    decimals = figures.decimals_to_tell_apart([[design.unreliability for design in shown]])
    measures = [
        measure for measure in MEASURE_TITLES if any(amount_of(one.budget, measure) is not None for one in shown)
    ]

    def cells(design: Design) -> list[str]:
        amounts = (amount_of(design.budget, measure) for measure in measures)
        return [
            *("-" if amount is None else figures.significant(amount, 7) for amount in amounts),
            figures.reliability(design.unreliability, decimals, design.reliability),
        ]

    among = figures.significant(trade.designs)
    say(f"The front of reliability against {minimise} holds {figures.counted(len(trade.front), 'design')} of {among}.")
    headings = [*(MEASURE_TITLES[measure] for measure in measures), f"R({at_mission})"]
    rows = [("best" if design is trade.best else "", *cells(design), design.structure) for design in shown]
    print_table(("", *headings, "Structure"), rows, f"<{'>' * len(headings)}<")
    if len(shown) < len(trade.front):
        say(f"These are {len(shown)} of the {len(trade.front):,}; --format json lists all.")
    say()
    if mission.target is None:
        say("The study states no target, so no design is the best. Add 'target' to [mission].")
    elif chosen := trade.best or trade.nearest:
        target = f"the target of {mission.target.reliability} at {at_mission}"
        verdict = f"The best design that meets {target}" if trade.best else f"No design meets {target}. The nearest"
        amount = figures.significant(chosen.amount, 7) + MEASURE_UNITS[minimise]
        say(f"{verdict}: {minimise} {amount}, R = {cells(chosen)[-1]}. For the study:", bold=True)
        say()
        say(f"[configurations.{'best' if trade.best else 'nearest'}{suffix}]")
        say(f'structure = "{chosen.structure}"')
