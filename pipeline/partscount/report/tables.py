"""What only a whole table can decide: the digits of each column, and where a very long word may break."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from partscount import figures

_LONGEST_WORD = 32
_TABLE = re.compile(r"<table\b.*?</table>", re.DOTALL)
_CELL = re.compile(r"(<tr\b)|(<t[dh]\b[^>]*>)(.*?)(?=</t[dh]>)", re.DOTALL)
_FIGURE = re.compile(r'<data value="(\w+) (\S+) (\d+) (\S+)">.*?</data>')
_LETTER = r"(?:&#?\w+;|[^\s<>&])"
_TAG_OR_LONG_WORD = re.compile(rf"<svg.*?</svg>|<[^>]*>|({_LETTER}{{{_LONGEST_WORD + 1},}})", re.DOTALL)


class _Figure(NamedTuple):
    """`other` is a number's spare decimals, a time's hours per year, or the reliability beside an unreliability."""

    value: float
    digits: int
    other: float


def with_powers(number: str) -> Markup:
    """A figure that never breaks across lines, with 4.8e-4 set as a power of ten."""
    text = str(Markup.escape(number.removesuffix("e0"))).replace(" ", "&nbsp;")
    return Markup(re.sub(r"(?<=\d)e(-?)(\d+)", lambda m: f"×10<sup>{'−' if m[1] else ''}{m[2]}</sup>", text))


def whole(name: str | None) -> Markup:
    """A file's name or a place in it, which would otherwise break at a colon, a dot or a hyphen."""
    name = name or ""
    return Markup('<span class="whole">{}</span>' if len(name) <= _LONGEST_WORD else "{}").format(name)


def in_column(kind: str, value: float, digits: int, other: float) -> Markup:
    """A "number", "time" or "reliability", as it would stand alone. `finish_tables` fits it to its column."""
    [alone] = _WRITERS[kind]([_Figure(value, digits, other)])
    return Markup(f'<data value="{kind} {float(value)!r} {digits:d} {float(other)!r}">{with_powers(alone)}</data>')


def finish_tables(markup: str) -> str:
    return _TABLE.sub(lambda table: _finished(table[0]), markup)


def _finished(table: str) -> str:
    columns: dict[tuple[int, str], list[re.Match[str]]] = defaultdict(list)
    column = 0
    for cell in _CELL.finditer(table) if "<data " in table else ():
        if cell[1]:
            column = 0
            continue
        for figure in _FIGURE.finditer(table, *cell.span(3)):
            columns[column, figure[1]].append(figure)
        column += int(span[1]) if (span := re.search(r'colspan="(\d+)"', cell[2])) else 1
    written: dict[int, Markup] = {}
    for (_, kind), found in columns.items():
        texts = _WRITERS[kind]([_Figure(float(one[2]), int(one[3]), float(one[4])) for one in found])
        written |= {one.start(): with_powers(text) for one, text in zip(found, texts, strict=True)}
    table = _FIGURE.sub(lambda figure: written.get(figure.start(), figure[0]), table)
    return _CELL.sub(_with_breaks, table)


def _with_breaks(cell: re.Match[str]) -> str:
    """A word stays whole unless it could push the table off the page. It then breaks where its parts meet."""
    if cell[1] or "digest" in cell[2] or len(cell[3]) <= _LONGEST_WORD:
        return cell[0]
    pieces = rf"(?:(?![_/\\,;-]){_LETTER}){{0,{_LONGEST_WORD - 1}}}{_LETTER}"
    return cell[2] + _TAG_OR_LONG_WORD.sub(
        lambda found: "<wbr>".join(re.findall(pieces, found[1])) if found[1] else found[0], cell[3]
    )


def _numbers(column: Sequence[_Figure]) -> list[str]:
    """All to the same decimal. The largest has its `digits`, and the smallest may add the spare decimals.

    >>> _numbers([_Figure(value, 4, 1) for value in (1848.8, 598.53, 2, 0.001)])
    ['1,848.8', '598.5', '2.0', '<0.1']
    >>> _numbers([_Figure(value, 5, 3) for value in (0.19, 0.00051)]), _numbers([_Figure(5, 5, 3), _Figure(10, 5, 3)])
    (['0.19000', '0.00051'], ['5', '10'])
    """
    sizes = [abs(one.value) for one in column if one.value and math.isfinite(one.value)] or [1.0]
    digits, spare = max(one.digits for one in column), int(column[0].other)
    decimals = digits - 1 - math.floor(math.log10(max(sizes)))
    for_smallest = min(digits, 3) - 1 - math.floor(math.log10(min(sizes)))
    # With spare decimals, every figure counts: none may be rounded away.
    if not 1e-7 <= max(sizes) < 1e10 or (spare > 1 and for_smallest > max(decimals, 0) + spare + 1):
        return [
            figures.scientific(one.value, min(digits, 4)) if math.isfinite(one.value) else "infinite" for one in column
        ]
    decimals = max(0, decimals, min(for_smallest, max(decimals, 0) + spare))
    while decimals and all(math.isclose(size, round(size, decimals - 1), rel_tol=1e-12) for size in sizes):
        decimals -= 1

    def written(value: float) -> str:
        if math.isinf(value):
            return "infinite"
        if value and not round(value, decimals):
            return f"<{10.0**-decimals:.{decimals}f}" if value > 0 else f">−{10.0**-decimals:.{decimals}f}"
        return f"{value:,.{decimals}f}".replace("-", "−")

    return [written(one.value) for one in column]


def _times(column: Sequence[_Figure]) -> list[str]:
    """In the unit of the middle one, unless they lie too far apart for any one unit.

    >>> _times([_Figure(hours, 3, 8766) for hours in (1658, 4894, 18935)])
    ['2.27 months', '6.70 months', '25.92 months']
    """
    year, finite = column[0].other, sorted(one.value for one in column if 0 < one.value < math.inf)
    if len(set(finite)) < 2 or finite[-1] > 3000 * finite[0]:
        return [figures.duration(one.value, year, one.digits) for one in column]
    middle = finite[(len(finite) - 1) // 2]
    unit, hours = ("years", year) if middle >= 2 * year else ("months", year / 12) if middle >= year / 12 else ("h", 1)
    numbers = _numbers([_Figure(one.value / hours, one.digits, 3) for one in column])
    return [text if text == "infinite" else f"{text} {unit.rstrip('s') if text == '1' else unit}" for text in numbers]


def _reliabilities(column: Sequence[_Figure]) -> list[str]:
    """With as many decimals as the nearest to 1 needs.

    >>> _reliabilities([_Figure(risk, 5, 1 - risk) for risk in (0.02243375, 2e-7)])
    ['0.97756625', '0.99999980']
    """
    alone = [figures.reliability(one.value, one.digits, one.other) for one in column]
    decimals = max((len(text) - 2 for text in alone if text.startswith("0.")), default=0)
    return [figures.reliability(one.value, max(decimals, one.digits), one.other) for one in column]


_WRITERS = {"number": _numbers, "time": _times, "reliability": _reliabilities}
