"""Says why a block's rate moved, line by line."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from partscount.check.explain.matching import MOST_ALIKE, Move, find_moves
from partscount.check.explain.rerating import reasons
from partscount.check.explain.upgrades import Split
from partscount.check.record.alike_parts import Rating
from partscount.check.record.baseline_format import BasisRecord
from partscount.check.verdict import Cause
from partscount.figures import counted, significant
from partscount.findings import quoted

if TYPE_CHECKING:
    from partscount.prediction.rated_bom import RatedBom

_MOST_LABELS = 4
_UNCOUNTED = {"not_fitted": "no longer fitted", "unrated": "no longer rated", "non_electrical": "now non-electrical"}


def line_causes(
    split: Split, bom: "RatedBom", bases: tuple[BasisRecord, BasisRecord], one_release: bool
) -> list[Cause]:
    """The largest first. `one_release` says that this release rated both sides."""
    from partscount.check.record.labels import uncounted_lines

    is_grouped = bom.lines["reference"].str.contains(r"\d[,;\s-]").any()
    moves = [move for move in (*split.moves, *find_moves(split.old, split.new, is_grouped)) if move.delta_fit]
    uncounted = uncounted_lines(bom.lines) if any(not move.rows for move in moves) else {}
    statuses = dict(uncounted.values()) | {
        move.rows[0]: _status(bom, move.rows[0]) for move in split.moves if not move.new
    }
    by_line = list(_merged(_groups((_placed(move, uncounted) for move in moves), lambda move: move.rows)))
    rows = list({row for move in by_line for row in move.rows})
    places = dict(zip(rows, bom.lines["file", "line"][[row - 1 for row in rows]].iter_rows(), strict=True))
    causes = []
    for alike in _groups(by_line, lambda move: _what(move, statuses)):
        for move in _merged([alike]) if len(alike) > MOST_ALIKE else alike:
            kind = _what(move, statuses)
            if kind == "rerated":
                move = move if one_release else _with_author(move, bom, bases)
                kind, message = _rerating(move, *bases)
            else:
                message = _recount(move, kind)
            # A board or its solder joints are lines of study.toml.
            file, line = places[move.rows[0]] if move.rows else (bom.file, None)
            lines = sorted({number for where, number in map(places.__getitem__, move.rows) if where == file} - {None})
            causes.append(Cause(kind, file, line, message + _spread(lines), move.delta_fit, tuple(lines), move.by))
    return sorted(causes, key=lambda cause: (-abs(cause.delta_fit or 0), cause.line or 0))


def _placed(move: Move, uncounted: Mapping[str, tuple[int, str]]) -> Move:
    """Parts that left the count may still be in the BOM, on a line that is not fitted or has no rate."""
    if move.old and not move.rows and (found := uncounted.get(move.labels[0] if move.labels else move.old.part)):
        return replace(move, rows=found[:1])
    return move


def _groups(moves: Iterable[Move], key: Callable[[Move], Hashable]) -> Iterable[list[Move]]:
    groups: dict[Hashable, list[Move]] = {}
    for move in moves:
        groups.setdefault((move.old, move.new, move.by, key(move)), []).append(move)
    return groups.values()


def _merged(groups: Iterable[list[Move]]) -> Iterator[Move]:
    for moves in groups:
        held = {move.rows: move.held for move in moves}
        labels = tuple(dict.fromkeys(label for move in moves for label in move.labels))
        rows = tuple(dict.fromkeys(row for rows in held for row in rows))
        quantity = sum(move.quantity for move in moves)
        yield replace(moves[0], quantity=quantity, labels=labels, rows=rows, held=sum(held.values()))


def _status(bom: "RatedBom", row: int) -> str:
    return "unrated" if bom.lines["unrated"][row - 1] else str(bom.lines["status"][row - 1])


def _with_author(move: Move, bom: "RatedBom", bases: tuple[BasisRecord, BasisRecord]) -> Move:
    """With no other reason, a built-in figure was changed by an upgrade. But a model also reads an export's words."""
    old, new = move.old, move.new
    assert old is not None and new is not None
    is_built_in = new.is_built_in and (old.is_built_in or not old.origin)
    may_be_words = (
        bool(old.method or new.method) and not bom.reading.native and not bom.lines["added"][move.rows[0] - 1]
    )
    return replace(move, by="upgrade") if is_built_in and not may_be_words and not reasons(old, new, *bases) else move


def _what(move: Move, statuses: Mapping[int, str]) -> str:
    if move.old and move.new:
        return "rerated"
    if move.new:
        return "quantity" if move.by == "edit" and move.held > move.quantity else "added"
    return "quantity" if move.held else statuses[move.rows[0]] if move.rows else "removed"


def _recount(move: Move, kind: str) -> str:
    rating = move.new or move.old
    assert rating is not None
    if kind == "quantity":
        before = move.held + (-move.quantity if move.new else move.quantity)
        return f"{_name(rating, move)}: quantity from {before:,} to {move.held:,}"
    what = "now rated" if kind == "added" and move.by != "edit" else _UNCOUNTED.get(kind, kind)
    return f"{_name(rating, move)}: {counted(move.quantity, 'part')} {what}"


def _rerating(move: Move, old_basis: BasisRecord, new_basis: BasisRecord) -> tuple[str, str]:
    old, new = move.old, move.new
    assert old is not None and new is not None
    if found := reasons(old, new, old_basis, new_basis):
        kind, what = found[0][0], ", ".join(words for _, words in found)
    elif new.is_built_in and (old.method or new.method):
        kind, what = ("library", "the model's value changed") if move.by != "edit" else ("input", "its words changed")
    else:
        kind, what = "library", "the library's value changed"
    each = f"from {significant(old.part_rate_fit, 7)} to {significant(new.part_rate_fit, 7)} FIT"
    return kind, f"{_name(new, move)}: {what}; {counted(move.quantity, 'part')} {each} each"


def _name(rating: Rating, move: Move) -> str:
    labels = [quoted(label)[1:-1] for label in move.labels[:_MOST_LABELS]]
    labels += [f"{len(move.labels) - _MOST_LABELS:,} more"] if move.labels[_MOST_LABELS:] else []
    name = rating.part or "part with its own rate"
    return f"{name} ({', '.join(labels)})" if labels else name


def _spread(lines: Sequence[int]) -> str:
    if len(lines) < 2:
        return ""
    shown = ", ".join(map(str, lines[:5]))
    return f", among lines {shown}" + (f" and {len(lines) - 5:,} more" if lines[5:] else "")
