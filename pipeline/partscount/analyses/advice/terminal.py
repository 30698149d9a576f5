"""Weak points, importances, margins and uncertainty in the terminal."""

from collections.abc import Sequence

from partscount import figures
from partscount.analyses.advice.allowance import TOO_LONG
from partscount.analyses.advice.caveats import advice_caveats
from partscount.analyses.advice.costly_lines import CostlyLine
from partscount.analyses.advice.evaluate import Advice, ConfigurationAdvice
from partscount.analyses.advice.keys import AdviceInputs
from partscount.analyses.advice.maths.cut_sets import CutSet
from partscount.analyses.advice.static_tree import EventRanking, HigherOrders
from partscount.analyses.advice.uncertainty import Bands
from partscount.analyses.advice.words import (
    ANALYSIS_TITLES,
    STRUCTURE_ONLY,
    alike_events,
    margin_text,
    total,
    what_fails,
    where,
)
from partscount.console.caveats import show_bases, show_caveats, show_unrated
from partscount.console.terminal import print_table, say
from partscount.results.core import CoreResults

_MOST_ROWS = 12


def show_advice(core: CoreResults, advice: Advice) -> None:
    mission = core.study.mission
    say(core.study.title, bold=True)
    show_bases(core)
    say(f"Figures are at {figures.duration(mission.time_hours, mission.hours_per_year, 6)}.")
    if not advice.configurations:
        say("The study has no configurations to advise on.")
        return
    show_caveats(advice_caveats(core))
    say("A cut set's chance is with its copies ON throughout. Failures are independent unless a group states beta.")
    for name, one in advice.configurations.items():
        result = one.result
        verdict = {None: "", True: ", target met", False: ", target MISSED"}[result.meets_target]
        reliability = figures.reliability(result.mission_unreliability, value=result.mission_reliability)
        say()
        say(f"== {name}: R = {reliability}{verdict}", bold=True)
        if one.margin_factor is not None:
            say(f"Factor on all rates up to which it meets the target: {margin_text(one.margin_factor)}")
        if one.bands:
            _show_bands(one.bands, core.study.inputs.of(AdviceInputs).uncertainty.draws)
        for omission in (omission for omission in advice.omissions if omission.configuration == name):
            remedy = " --full has higher limits than the default." if omission.reason == TOO_LONG else ""
            say(f"Left out: {ANALYSIS_TITLES[omission.analysis]}, since {omission.reason}.{remedy}")
        if one.is_of_structure_only:
            say(STRUCTURE_ONLY)
        _show_cut_sets(
            "Single points of failure" + " in its structure" * one.is_of_structure_only, one.cut_sets.singles
        )
        if one.cut_sets.pairs is not None:
            _show_cut_sets("Cut sets of order 2", one.cut_sets.pairs)
        if one.higher:
            _show_higher_orders(one.higher)
        _show_importance(one)
        if one.events:
            _show_events(one.events)
        _show_lines(one.lines or ())
    show_unrated(core)


def _show_bands(bands: Bands, wanted_draws: int) -> None:
    low, high = (
        figures.reliability(one.mission_unreliability, 5, one.mission_reliability) for one in (bands.low, bands.high)
    )
    met = "" if bands.target_share is None else f"; {figures.percent(bands.target_share)} meet the target"
    fewer = f" (--full makes all {wanted_draws:,})" if bands.draws < wanted_draws else ""
    say(f"Over {bands.draws:,} draws of the rates{fewer}, the 5% to 95% band of R is {low} to {high}{met}.")


def _show_cut_sets(title: str, cut_sets: Sequence[CutSet]) -> None:
    if not cut_sets:
        say()
        say(f"{title}: none", bold=True)
        return
    rows = [
        (what_fails(one), f"{one.count:,}", figures.scientific(one.chance), where(one)) for one in cut_sets[:_MOST_ROWS]
    ]
    print_table((f"{title}: {total(cut_sets):,}", "Count", "Chance of each", "Where"), rows, "<>><")
    _say_more(total(cut_sets[_MOST_ROWS:]))


def _show_higher_orders(higher: HigherOrders) -> None:
    for order, count in list(higher.counts.items())[2:]:
        listed = [one for one in higher.likeliest if len(one.causes) == order][:_MOST_ROWS]
        if not listed:
            _show_cut_sets(f"Cut sets of order {order}", ())
            continue
        title = f"Cut sets of order {order}: {figures.whole(count)}" + ", of which the likeliest" * (
            count > len(listed)
        )
        print_table((title, "Chance"), [(where(one), figures.scientific(one.chance)) for one in listed])


def _show_events(ranking: EventRanking) -> None:
    rows = [
        (
            names,
            *(
                "-" if value is None else figures.scientific(value)
                for value in (one.probability, one.birnbaum, one.fussell_vesely)
            ),
            *(
                "-" if ratio is None else figures.significant(ratio, 4)
                for ratio in (one.risk_achievement_worth, one.risk_reduction_worth)
            ),
        )
        for names, one in alike_events(ranking.events)
    ]
    headings = ("Failure", "Probability", "Birnbaum", "Fussell-Vesely", "Risk achievement", "Risk reduction")
    print_table(headings, rows[:_MOST_ROWS])
    _say_more(len(rows[_MOST_ROWS:]))
    if ranking.is_bound:
        say("These measures take what waits OFF as ON throughout.")


def _show_importance(advice: ConfigurationAdvice) -> None:
    if advice.importance:
        rows = [
            (
                one.block,
                f"{advice.copies[one.block]:,}",
                "-" if one.share is None else figures.percent(one.share),
                figures.scientific(one.if_perfect.unreliability),
                figures.percent(one.if_perfect.relief),
            )
            for one in advice.importance[:_MOST_ROWS]
        ]
        print_table(("Block", "Copies", "Share of Q", "Q if perfect", "Q falls by"), rows)
        _say_more(len(advice.importance[_MOST_ROWS:]))


def _show_lines(lines: Sequence[CostlyLine]) -> None:
    rows = [
        (
            f"{one.line.file}:{one.line.line}",
            one.line.description[:50],
            figures.percent(one.share),
            one.line.quality or "-",
            one.line.next_level.name if one.line.next_level else "-",
            figures.percent(one.upgraded.relief) if one.upgraded else "-",
        )
        for one in lines
    ]
    if rows:
        print_table(("Line", "Part", "Share of Q", "Quality", "Next level", "Q falls by"), rows, "<<><<")


def _say_more(count: int) -> None:
    if count:
        say(f"and {count:,} more; --format json lists all")
