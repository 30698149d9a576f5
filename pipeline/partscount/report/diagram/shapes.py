"""Boxes, and the ways to join them. The signal enters each shape on the left and leaves on the right."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from partscount.report import svg
from partscount.report.fonts import text_width_pt

GAP_PT = 9.0
LABEL_WIDTH_PT = 72.0
_ROW_GAP_PT = 14.0
_PADDING_PT = 4.0

BoxStyle = Literal["block", "unit", "reference"]


@dataclass(frozen=True)
class Shape:
    """`entry` and `exit` are heights from the top; None for a remark that no wire reaches."""

    body: str
    width: float
    height: float
    entry: float | None
    exit: float | None

    def at(self, x: float, y: float) -> str:
        return f'<g transform="translate({x:.1f} {y:.1f})">{self.body}</g>'


def box(
    label: str,
    note: str = "",
    style: BoxStyle = "block",
    waiting: bool = False,
    lost: bool = False,
    label_pt: float = LABEL_WIDTH_PT,
) -> Shape:
    lines = _label_lines(label, label_pt, 4)
    notes = _label_lines(f"{note} (lost)" if lost else note, label_pt, 3)
    width = max(20, _widest([*lines, *notes]) + 2 * _PADDING_PT + 2)
    height = len(lines + notes) * svg.LINE_HEIGHT_PT + 2 * _PADDING_PT
    dashes = ' stroke-dasharray="2.5 2"' if waiting else ""
    look = {
        "block": 'fill="#fff" stroke-width="0.8"',
        "unit": 'fill="#e3e8ef" stroke-width="0.8" rx="5" ry="5"',
        "reference": 'fill="#fff" stroke-width="1.8"',
    }[style]
    body = f'<rect width="{width:.1f}" height="{height:.1f}" stroke="#222" {look}{dashes}/>'
    if lost:
        body += (
            f'<path d="M0 0L{width:.1f} {height:.1f}M0 {height:.1f}L{width:.1f} 0" stroke="#999" stroke-width="0.7"/>'
        )
    for index, line in enumerate(lines + notes):
        middle = _PADDING_PT + (index + 0.5) * svg.LINE_HEIGHT_PT
        body += svg.text(line, width / 2, middle, colour="#111" if index < len(lines) else "#555")
    return Shape(body, width, height, height / 2, height / 2)


def remark(words: str, width_pt: float) -> Shape:
    lines = svg.wrapped(words, max(width_pt, LABEL_WIDTH_PT), 6)
    width = _widest(lines)
    body = "".join(svg.text(line, width / 2, (index + 0.5) * svg.LINE_HEIGHT_PT) for index, line in enumerate(lines))
    return Shape(body, width, len(lines) * svg.LINE_HEIGHT_PT, None, None)


def in_a_row(shapes: Sequence[Shape], wired: bool = True) -> Shape:
    """Side by side, each exit level with the next entry."""
    tops, level = [], 0.0
    for shape in shapes:
        tops.append(level - (shape.entry or 0))
        level = tops[-1] + (shape.exit or 0)
    lift = -min(tops)
    body, x = "", 0.0
    for shape, top in zip(shapes, tops, strict=True):
        if x and wired:
            body += svg.wire(f"M{x - GAP_PT:.1f} {top + lift + (shape.entry or 0):.1f}h{GAP_PT}")
        body += shape.at(x, top + lift)
        x += shape.width + GAP_PT
    height = max(top + lift + shape.height for shape, top in zip(shapes, tops, strict=True))
    return Shape(body, x - GAP_PT, height, lift, level + lift)


def rows_of(shapes: Sequence[Shape], width_pt: float, wired: bool = True) -> list[Shape]:
    """The fewest rows, about equally long, leaving room for the wires that lead from one row to the next."""
    if sum(shape.width + GAP_PT for shape in shapes) - GAP_PT <= width_pt:
        return [in_a_row(shapes, wired)]
    room_pt = width_pt - 2 * GAP_PT
    rows = _filled(shapes, room_pt)
    while room_pt > GAP_PT and len(shorter := _filled(shapes, room_pt := room_pt - 4)) == len(rows):
        rows = shorter
    if len(rows) > 1 and len(rows[-1]) == 1 and len(rows[-2]) > 2:
        pair = [rows[-2][-1], *rows[-1]]
        rows[-2:] = [rows[-2][:-1], pair] if len(_filled(pair, width_pt - 2 * GAP_PT)) == 1 else rows[-2:]
    return [in_a_row(row, wired) for row in rows]


def _filled(shapes: Sequence[Shape], room_pt: float) -> list[list[Shape]]:
    rows: list[list[Shape]] = [[]]
    for shape in shapes:
        if rows[-1] and sum(other.width + GAP_PT for other in rows[-1]) + shape.width > room_pt:
            rows.append([])
        rows[-1].append(shape)
    return rows


def snaked(rows: Sequence[Shape]) -> Shape:
    """Rows of one series, each led back to the start of the next."""
    if len(rows) == 1:
        return rows[0]
    width = max(row.width for row in rows) + 2 * GAP_PT
    body, y = svg.wire(f"M0 {rows[0].entry:.1f}h{GAP_PT}"), 0.0
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        body += row.at(GAP_PT, y)
        start = f"M{GAP_PT + row.width:.1f} {y + (row.exit or 0):.1f}"
        y += row.height + _ROW_GAP_PT
        if following:
            back = f"h{GAP_PT / 2}V{y - _ROW_GAP_PT / 2:.1f}H{GAP_PT / 3:.1f}V{y + (following.entry or 0):.1f}H{GAP_PT}"
            body += svg.wire(start + back)
        else:
            body += svg.wire(f"{start}H{width:.1f}")
    height = y - _ROW_GAP_PT
    return Shape(body, width, height, rows[0].entry, height - rows[-1].height + (rows[-1].exit or 0))


def stacked(shapes: Sequence[Shape], waiting: Sequence[bool]) -> Shape:
    """Branches between two rails. A waiting branch starts with an open switch."""
    lead = 2 * GAP_PT if any(waiting) else GAP_PT
    inner = max(shape.width for shape in shapes)
    width, body, y = GAP_PT / 2 + lead + inner + 1.5 * GAP_PT, "", 0.0
    left, right = GAP_PT / 2, width - GAP_PT / 2
    entries, exits = [], []
    for shape, waits in zip(shapes, waiting, strict=True):
        x = left + lead + (inner - shape.width) / 2
        body += shape.at(x, y)
        if shape.entry is not None and shape.exit is not None:
            entries.append(y + shape.entry)
            exits.append(y + shape.exit)
            switch = "h4l8 -5m0 5" if waits else ""
            body += svg.wire(
                f"M{left} {entries[-1]:.1f}{switch}H{x:.1f}M{x + shape.width:.1f} {exits[-1]:.1f}H{right:.1f}"
            )
        y += shape.height + 5
    entry, leaving = (entries[0] + entries[-1]) / 2, (exits[0] + exits[-1]) / 2
    rails = f"M{left} {entries[0]:.1f}V{entries[-1]:.1f}M{right:.1f} {exits[0]:.1f}V{exits[-1]:.1f}"
    body += svg.wire(f"{rails}M0 {entry:.1f}H{left}M{right:.1f} {leaving:.1f}H{width:.1f}")
    return Shape(body, width, y - 5, entry, leaving)


def listed(rows: Sequence[Shape]) -> Shape:
    """Unwired rows in a frame, for a group with too many members to stack."""
    body, y = "", _PADDING_PT
    for row in rows:
        body += row.at(_PADDING_PT, y)
        y += row.height + _PADDING_PT
    width = max(row.width for row in rows) + 2 * _PADDING_PT
    frame = f'<rect width="{width:.1f}" height="{y:.1f}" fill="#f6f6f6" stroke="#222" stroke-width="0.8"/>'
    return Shape(frame + body, width, y, y / 2, y / 2)


def captioned(shape: Shape, words: str) -> Shape:
    """The shape under a line of text, such as "2 of 3"."""
    caption = remark(words, shape.width)
    width, top = max(shape.width, caption.width), caption.height + 2
    x = (width - shape.width) / 2
    entry, leaving = top + (shape.entry or 0), top + (shape.exit or 0)
    leads = svg.wire(f"M0 {entry:.1f}H{x:.1f}M{x + shape.width:.1f} {leaving:.1f}H{width:.1f}") if x else ""
    return Shape(
        caption.at((width - caption.width) / 2, 0) + shape.at(x, top) + leads, width, top + shape.height, entry, leaving
    )


def terminal(continues: bool) -> Shape:
    """A dot at either end of a diagram, or an arrow where it continues in the next."""
    mark = '<path d="M0 0L6 3L0 6z" fill="#222"/>' if continues else '<circle cx="2" cy="3" r="2" fill="#222"/>'
    return Shape(mark, 6 if continues else 4, 6, 3, 3)


def _label_lines(label: str, width_pt: float, most_lines: int) -> list[str]:
    """Lines of about one length. A box is never so narrow that it breaks a word, or drops one, that would fit."""
    longest_pt = _widest(label.replace("_", "_ ").split()) + 0.1
    width_pt = min(max(width_pt, longest_pt), LABEL_WIDTH_PT)
    if len(lines := svg.wrapped(label, width_pt, most_lines + 1)) > most_lines:
        return svg.wrapped(label, LABEL_WIDTH_PT, most_lines)
    while lines[1:] and (width_pt := _widest(lines) - 1) >= longest_pt:
        if len(narrower := svg.wrapped(label, width_pt, most_lines + 1)) > len(lines):
            break
        lines = narrower
    return lines


def _widest(lines: Sequence[str]) -> float:
    return max((text_width_pt(line, svg.TEXT_SIZE_PT) for line in lines), default=0)
