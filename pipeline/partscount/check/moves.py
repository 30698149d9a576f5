"""Matches a block's old parts with its new ones."""

from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from partscount.check.holdings import Entry, Holding, Rating


@dataclass(frozen=True)
class Move:
    """Parts that went from one rating to another; None is outside the BOM.

    `lines` are today's lines that it is on, or may be on if they hold more than `quantity`, the likeliest first.
    `held` is the quantity on them.
    """

    old: Rating | None
    new: Rating | None
    quantity: int
    labels: tuple[str, ...]
    lines: tuple[int, ...]
    held: int

    @property
    def delta_fit(self) -> float:
        return self.quantity * (
            (self.new.part_rate_fit if self.new else 0) - (self.old.part_rate_fit if self.old else 0)
        )


def as_written(rating: Rating) -> Hashable:
    """What a line says of its rating, as against what the library adds."""
    own = rating.own.split(", ")
    own_lambda = rating.lambda_g if "rate" in own or "lambda_g" in own else None
    return rating.part, rating.quality, rating.own, own_lambda, rating.pi_q if "pi_q" in own else None, rating.pi_l


def find_moves(old: Mapping[Rating, Holding], new: Mapping[Rating, Holding], is_grouped: bool) -> list[Move]:
    """Their deltas add up to the change of the block's rate. `is_grouped` says that lines list many designators."""
    gone = {as_written(rating): rating for rating in old if rating not in new}
    earlier = {rating: rating if rating in old else gone.pop(as_written(rating), rating) for rating in new}
    matched = set(earlier.values())
    moves, shifts = [], []
    for now, then in [*earlier.items(), *((rating, rating) for rating in old if rating not in matched)]:
        before, after = old.get(then, _NOTHING), new.get(now, _NOTHING)
        if then != now:
            lines = tuple(filter(None, after.line_quantities))
            kept = min(before.quantity, after.quantity)
            moves.append(Move(then, now, kept, (), lines, kept))
        # Where the count is the same, other labels are only a renumbering or a new export.
        if before.quantity != after.quantity:
            shifts.append(_Shift(then, now, before, after))
    for key in (_same_label, _same_class, _same_family_and_count, *([_same_count] if len(shifts) == 2 else [])):
        moves += _paired(shifts, key)
    return moves + [move for shift in shifts for move in shift.rest(is_grouped)]


_NOTHING = Holding()


class _Shift:
    """One rating whose count changed. `net` and `open` are what is still to be explained, in all and by label."""

    def __init__(self, then: Rating, now: Rating, before: Holding, after: Holding) -> None:
        self.then, self.now, self.before, self.after = then, now, before, after
        self.net = after.quantity - before.quantity
        counts: dict[str, int] = {}
        for sign, holding in ((1, after), (-1, before)):
            for label, quantity, _, _ in holding.entries:
                counts[label] = counts.get(label, 0) + sign * quantity
        self.open = {label: count for label, count in counts.items() if count}
        self.went_to: dict[str, tuple[_Shift, str]] = {}

    def is_designator(self, label: str) -> bool:
        return (self.after.by_label.get(label) or self.before.by_label[label])[0].is_designator

    def is_on_both_sides(self, label: str) -> bool:
        return label in self.before.by_label and label in self.after.by_label

    def gained(self, old: Rating | None, label: str, quantity: int) -> Iterator[Move]:
        entries = self._suspects(label)
        if sum(entry.quantity for entry in entries) == quantity:
            yield from (self._move(old, self.now, entry.quantity, label, [entry]) for entry in entries)
        else:
            entries = sorted(entries, key=lambda entry: (entry.quantity != quantity, entry.quantity < quantity))
            yield self._move(old, self.now, quantity, label, entries)

    def rest(self, is_grouped: bool) -> Iterator[Move]:
        """What no pairing explained: parts added and removed."""
        counts = {label: count for label, count in self.open.items() if count}
        loose = {label: count for label, count in counts.items() if not label or not self.is_on_both_sides(label)}
        if loose and min(loose.values()) < 0 < max(loose.values()):
            # Labels came and went, so some parts were only renamed, and nothing says which.
            counts = {label: count for label, count in counts.items() if label not in loose}
            entries = [entry for label in loose if loose[label] > 0 for entry in self.after.by_label[label]]
            if net := sum(loose.values()):
                old, new = (None, self.now) if net > 0 else (self.then, None)
                yield self._move(old, new, abs(net), "", entries)
        for label, count in counts.items():
            if count > 0:
                yield from self.gained(None, label, count)
            else:
                shift, entries = self._remains(label, is_grouped)
                yield shift._move(self.then, None, -count, label, entries)

    def _remains(self, label: str, is_grouped: bool) -> tuple["_Shift", list[Entry]]:
        """What is left today of the line that lost parts with this label."""
        if label in self.after.by_label:
            return self, self._suspects(label)
        if label in self.went_to:
            other, other_label = self.went_to[label]
            return other, other.after.by_label[other_label]
        if self.is_designator(label) and is_grouped:
            if old_line := self.before.by_label[label][0].line:
                return self, self._heirs.get(old_line, [])
            if len(self.after.line_quantities) == 1:
                return self, self.after.entries[:1]
        return self, []

    @cached_property
    def _heirs(self) -> dict[int | None, list[Entry]]:
        """For each old line, where one of its designators is today."""
        today = self.after.by_label
        return {entry.line: today[entry.label][:1] for entry in self.before.entries if entry.label in today}

    def _suspects(self, label: str) -> list[Entry]:
        """Today's entries with this label, less those that an earlier revision shows to be as they were."""
        entries, earlier = self.after.by_label[label], self.before.by_label.get(label, [])
        if not earlier or earlier[0].line is None:
            return entries
        unmoved = set(entries) & set(earlier)
        counts = Counter(entry.quantity for entry in earlier if entry not in unmoved)
        suspects = []
        for entry in entries:
            if entry not in unmoved:
                counts[entry.quantity] -= 1
                suspects += [entry] if counts[entry.quantity] < 0 else []
        return suspects

    def _move(self, old: Rating | None, new: Rating | None, quantity: int, label: str, entries: list[Entry]) -> Move:
        lines = tuple(dict.fromkeys(entry.line for entry in entries if entry.line))
        held = sum(self.after.line_quantities[line] for line in lines)
        return Move(old, new, quantity, (label,) if label else (), lines, held)


def _paired(shifts: list[_Shift], key: Callable[[_Shift, str], Hashable]) -> Iterator[Move]:
    """Pairs lost parts with gained ones that have the same key. A false key pairs with nothing."""
    losses: dict[Hashable, deque[tuple[_Shift, str]]] = {}
    for shift in shifts:
        for label, count in shift.open.items():
            if shift.net < 0 and count < 0 and (found := key(shift, label)):
                losses.setdefault(found, deque()).append((shift, label))
    for gain in shifts if losses else ():
        for label in gain.open:
            queue = losses.get(key(gain, label))
            while queue and gain.net > 0 and gain.open[label] > 0:
                loss, lost = queue[0]
                if quantity := min(gain.net, gain.open[label], -loss.net, -loss.open[lost]):
                    gain.net, gain.open[label] = gain.net - quantity, gain.open[label] - quantity
                    loss.net, loss.open[lost] = loss.net + quantity, loss.open[lost] + quantity
                    loss.went_to[lost] = gain, label
                    yield from gain.gained(loss.then, label, quantity)
                else:
                    queue.popleft()


def _same_label(shift: _Shift, label: str) -> Hashable:
    return label


def _same_class(shift: _Shift, label: str) -> Hashable:
    return not shift.is_designator(label) and (shift.now.part or not label) and (shift.now.part,)


def _same_family_and_count(shift: _Shift, label: str) -> Hashable:
    is_whole_line = not shift.is_designator(label) and not shift.is_on_both_sides(label)
    family = shift.now.part.partition(".")[0]
    return is_whole_line and family not in ("", "vendor") and (family, abs(shift.open[label]))


def _same_count(shift: _Shift, label: str) -> Hashable:
    return not label and not shift.is_on_both_sides(label) and abs(shift.open[label])
