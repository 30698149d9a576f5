"""The view that templates/derating reads."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup
from matplotlib.ticker import PercentFormatter

from partscount.analyses.derating import words
from partscount.analyses.derating.checks import Verdict
from partscount.analyses.derating.evaluate import Derating, JudgedLine
from partscount.analyses.derating.keys import ECSS
from partscount.analyses.derating.rules import MARGIN, RATIO, Rule
from partscount.report.phrases import shortened
from partscount.report.plots import plotting
from partscount.study.load import Study

_MOST_LINES, _MOST_BARS = 200, 24
_TALLEST_BAR = 1.2
_LONGEST_REFERENCE, _LONGEST_BLOCK, _CHARACTERS_ACROSS = 12, 16, 80
_COLOURS: dict[Verdict, str] = {"fail": "#a53a24", "waived": "#d9ae3a", "pass": "#c5d1df"}


@dataclass(frozen=True)
class BlockRow:
    label: str
    ambient: str
    counts: Mapping[Verdict, int]


@dataclass(frozen=True)
class DeratingView:
    """`failed` and `waived` are the first lines of their kind, each with its reason; `left_out` counts the others.

    `partly_known` counts the parts that pass with some further check unknown. `uncovered` counts parts by class.
    """

    titles: Sequence[str]
    by_ecss: bool
    counts: Mapping[Verdict, int]
    tally: str
    blocks: Sequence[BlockRow]
    failed: Sequence[tuple[JudgedLine, str]]
    waived: Sequence[tuple[JudgedLine, str]]
    left_out: int
    lacks: Sequence[tuple[str, int]]
    partly_known: int
    uncovered: Sequence[tuple[str, int]]
    plot: Markup | None
    plots_all: bool
    rules: Sequence[tuple[Rule, str]]


def derating_view(derating: Derating, study: Study) -> DeratingView:
    failed, waived = derating.having("fail"), derating.having("waived")
    classes = {line.part.lower() for line in derating.lines}
    uncovered: Counter[str] = Counter()
    for line in derating.having("no-rule"):
        uncovered[line.part] += line.quantity
    bars = _nearest_their_limits(derating)
    return DeratingView(
        titles=derating.book.titles,
        by_ecss=ECSS in derating.book.titles,
        counts=derating.counts,
        tally=words.tally(derating.counts),
        blocks=[
            BlockRow(study.blocks[name].label, words.ambient(block.ambient), block.counts)
            for name, block in derating.blocks.items()
        ],
        failed=[(line, words.reason(line)) for line in failed[:_MOST_LINES]],
        waived=[(line, words.reason(line)) for line in waived[:_MOST_LINES]],
        left_out=len(failed[_MOST_LINES:]) + len(waived[_MOST_LINES:]),
        lacks=words.lacks(derating),
        partly_known=sum(
            line.quantity for line in derating.having("pass") if any(one.verdict == "unknown" for one in line.checks)
        ),
        uncovered=uncovered.most_common(),
        plot=_plot(bars[:_MOST_BARS], len(derating.blocks) > 1) if bars else None,
        plots_all=len(bars) <= _MOST_BARS,
        rules=[(rule, _limit(rule)) for rule in derating.book.rules if any(map(rule.covers, classes))],
    )


def _limit(rule: Rule) -> str:
    if rule.unit == MARGIN:
        return f"{rule.limit:g} °C below the rating"
    if rule.unit != RATIO:
        return f"{rule.limit:g} {rule.unit.replace('degC', '°C')}".strip()
    if (slope := rule.slope) is None:
        return f"{100 * rule.limit:g}%"
    end = "the rated temperature" if slope.to_c == "rated" else f"{slope.to_c:g}\N{NO-BREAK SPACE}°C"
    falling = f", {100 * slope.last:g}% at {end}" if slope.to_c != slope.from_c else ""
    return f"{100 * rule.limit:g}% up to {slope.from_c:g} °C{falling}"


def _nearest_their_limits(derating: Derating) -> list[tuple[JudgedLine, float, float]]:
    """Each judged line, with the stress that has the least to spare, and its limit."""
    bars = []
    for line in derating.having(*_COLOURS):
        pairs = [(check.value, check.limit) for check in line.checks if check.is_ratio]
        if known := [(value, limit) for value, limit in pairs if value is not None and limit is not None]:
            bars.append((line, *min(known, key=lambda pair: pair[1] - pair[0])))
    return sorted(bars, key=lambda bar: bar[2] - bar[1])


def _label(line: JudgedLine, name_block: bool) -> str:
    """A reference is whole or absent, since a piece of one may name another part."""
    first = line.references[0] if line.references else ""
    more = f" +{line.quantity - 1}" if line.quantity > 1 else ""
    name = first + more if 0 < len(first) <= _LONGEST_REFERENCE else f"line {line.line}"
    return f"{shortened(line.block, _LONGEST_BLOCK)} {name}" if name_block else name


def _plot(bars: Sequence[tuple[JudgedLine, float, float]], name_blocks: bool) -> Markup:
    labels = [_label(line, name_blocks) for line, _, _ in bars]
    is_crowded = max(map(len, labels)) * max(len(bars), 8) > _CHARACTERS_ACROSS
    turned = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if is_crowded else {"ha": "center"}
    with plotting("", "Applied over rated") as plot:
        axes = plot.axes
        for verdict, colour in _COLOURS.items():
            if own := {place: min(bar[1], _TALLEST_BAR) for place, bar in enumerate(bars) if bar[0].verdict == verdict}:
                drawn = axes.bar(list(own), list(own.values()), 0.6, color=colour)
                plot.name(drawn[0], words.HEADINGS[verdict])
        for place, (_, value, _) in enumerate(bars):
            axes.text(place, -0.04 * _TALLEST_BAR, labels[place], va="top", size=6.5, **turned)
            if value > _TALLEST_BAR:
                axes.text(
                    place, _TALLEST_BAR - 0.02, f"{value:,.0%}", ha="center", va="top", rotation=90, color="white"
                )
        places = range(len(bars))
        limits = [bar[2] for bar in bars]
        starts, ends = ([place + side for place in places] for side in (-0.45, 0.45))
        plot.name(axes.hlines(limits, starts, ends, color="black", linewidth=1.2, zorder=5), "Allowed")
        axes.set(xticks=[], xlim=(-0.7, max(len(bars), 8) - 0.3), ylim=(0, _TALLEST_BAR))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        return plot.svg()
