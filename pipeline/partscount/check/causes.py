"""Says why a block's rate moved, line by line."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from partscount.check.holdings import Holding, Rating
from partscount.check.moves import MOST_ALIKE, Move, as_written, find_moves
from partscount.check.records import BasisRecord
from partscount.check.stock import rated_holdings
from partscount.check.verdict import Cause
from partscount.figures import counted, significant
from partscount.findings import quoted

if TYPE_CHECKING:
    from partscount.prediction.rated_bom import RatedBom

_MOST_LABELS = 4
_UNCOUNTED = {"not_fitted": "no longer fitted", "unrated": "no longer rated", "non_electrical": "now non-electrical"}


def line_causes(old: Mapping[Rating, Holding], bom: "RatedBom", bases: tuple[BasisRecord, BasisRecord]) -> list[Cause]:
    """The largest first."""
    from partscount.check.labels import uncounted_lines

    is_grouped = bom.lines["reference"].str.contains(r"\d[,;\s-]").any()
    moves = [move for move in find_moves(old, rated_holdings(bom), is_grouped) if move.delta_fit]
    uncounted = uncounted_lines(bom.lines) if any(not move.lines for move in moves) else {}
    statuses = dict(uncounted.values())
    by_line = _merged(_groups((_placed(move, uncounted) for move in moves), lambda move: move.lines))
    causes = []
    for alike in _groups(by_line, lambda move: _what(move, statuses)):
        for move in _merged([alike]) if len(alike) > MOST_ALIKE else alike:
            kind = _what(move, statuses)
            kind, message = _rerating(move, *bases) if kind == "rerated" else (kind, _recount(move, kind))
            line = move.lines[0] if move.lines else None
            causes.append(Cause(kind, bom.file, line, message, move.delta_fit, tuple(sorted(move.lines))))
    return sorted(causes, key=lambda cause: (-abs(cause.delta_fit or 0), cause.line or 0))


def _placed(move: Move, uncounted: Mapping[str, tuple[int, str]]) -> Move:
    """Parts that left the count may still be in the BOM, on a line that is not fitted or has no rate."""
    if move.old and not move.lines and (found := uncounted.get(move.labels[0] if move.labels else move.old.part)):
        return replace(move, lines=found[:1])
    return move


def _groups(moves: Iterable[Move], key: Callable[[Move], Hashable]) -> Iterable[list[Move]]:
    groups: dict[Hashable, list[Move]] = {}
    for move in moves:
        groups.setdefault((move.old, move.new, key(move)), []).append(move)
    return groups.values()


def _merged(groups: Iterable[list[Move]]) -> Iterator[Move]:
    for moves in groups:
        held = {move.lines: move.held for move in moves}
        labels = tuple(dict.fromkeys(label for move in moves for label in move.labels))
        lines = tuple(dict.fromkeys(line for lines in held for line in lines))
        yield Move(moves[0].old, moves[0].new, sum(move.quantity for move in moves), labels, lines, sum(held.values()))


def _what(move: Move, statuses: Mapping[int, str]) -> str:
    if move.old and move.new:
        return "rerated"
    if move.new:
        return "quantity" if move.held > move.quantity else "added"
    return "quantity" if move.held else statuses[move.lines[0]] if move.lines else "removed"


def _recount(move: Move, kind: str) -> str:
    rating = move.new or move.old
    assert rating is not None
    if kind == "quantity":
        before = move.held + (-move.quantity if move.new else move.quantity)
        return f"{_name(rating, move)}: quantity from {before:,} to {move.held:,}{_spread(move)}"
    return f"{_name(rating, move)}: {counted(move.quantity, 'part')} {_UNCOUNTED.get(kind, kind)}{_spread(move)}"


def _rerating(move: Move, old_basis: BasisRecord, new_basis: BasisRecord) -> tuple[str, str]:
    old, new = move.old, move.new
    assert old is not None and new is not None
    if old.part != new.part:
        kind, what = "class", f"class from {old.part or 'none'} to {new.part or 'none'}"
    elif old.quality != new.quality and old.own == new.own:
        kind, what = "quality", f"quality from {old.quality or 'none'} to {new.quality or 'none'}"
    elif as_written(old) != as_written(new):
        kind, what = "rate", "the line's own figures changed"
    elif old_basis.handbook != new_basis.handbook:
        kind, what = "handbook", f"handbook from {old_basis.handbook} to {new_basis.handbook}"
    elif old_basis.environment != new_basis.environment and old.lambda_g != new.lambda_g:
        kind, what = "environment", f"environment from {old_basis.environment} to {new_basis.environment}"
    else:
        kind, what = "library", "the library's value changed"
    each = f"from {significant(old.part_rate_fit, 7)} to {significant(new.part_rate_fit, 7)} FIT"
    return kind, f"{_name(new, move)}: {what}; {counted(move.quantity, 'part')} {each} each{_spread(move)}"


def _name(rating: Rating, move: Move) -> str:
    labels = [quoted(label)[1:-1] for label in move.labels[:_MOST_LABELS]]
    labels += [f"{len(move.labels) - _MOST_LABELS:,} more"] if move.labels[_MOST_LABELS:] else []
    name = rating.part or "part with its own rate"
    return f"{name} ({', '.join(labels)})" if labels else name


def _spread(move: Move) -> str:
    if len(move.lines) < 2:
        return ""
    shown = ", ".join(map(str, sorted(move.lines)[:5]))
    return f", among lines {shown}" + (f" and {len(move.lines) - 5:,} more" if move.lines[5:] else "")
