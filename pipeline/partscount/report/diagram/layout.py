"""A configuration as panels that each fit a page. What does not fit becomes a detail with its own panel."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from markupsafe import Markup

from partscount.figures import significant
from partscount.model.structure import BlockCopy, Configuration, CrossStrap, Group, Structure, UnitRef, series, walk
from partscount.report import svg
from partscount.report.diagram import shapes
from partscount.report.diagram.shapes import GAP_PT, Shape

_WIDTH_PT = svg.PAGE_WIDTH_PT - 2 * (GAP_PT + 6) - 2
_TALLEST_PT = 520.0
_NARROWEST_PT = shapes.LABEL_WIDTH_PT + 10 + 6 * GAP_PT
_NARROW_LABEL_PT = 46.0
_MOST_COPIES_DRAWN = 4
_MOST_BRANCHES = 16
_MOST_IN_A_CROWD = 150
MOST_BOXES = 400


@dataclass(frozen=True)
class Panel:
    """`title` is blank for the configuration itself."""

    title: str
    svg: Markup


@dataclass
class Diagram:
    """`marks` names the conventions that the panels use, for the legend. `undrawn` counts the details left out."""

    panels: list[Panel] = field(default_factory=list)
    marks: set[str] = field(default_factory=set)
    undrawn: int = 0


@dataclass(frozen=True)
class _RestOfCrowd:
    group: Group
    first: int


def block_diagram(configuration: Configuration, block_labels: Mapping[str, str]) -> Diagram:
    """With narrower boxes, if a series then needs fewer rows."""
    usual = _Layout(configuration, block_labels, shapes.LABEL_WIDTH_PT)
    diagram = usual.diagram()
    if not usual.wraps:
        return diagram
    narrow = _Layout(configuration, block_labels, _NARROW_LABEL_PT)
    other = narrow.diagram()
    return other if narrow.wraps < usual.wraps and len(other.panels) <= len(diagram.panels) else diagram


def stand_in_diagram(file: str) -> Diagram:
    """One box for logic that a file gives, since a template may expect a panel of every configuration."""
    whole = shapes.in_a_row([shapes.terminal(False), shapes.box(f"The logic in {file}"), shapes.terminal(False)])
    return Diagram([Panel("", svg.drawing(whole.body, whole.width, whole.height))])


class _Layout:
    def __init__(self, configuration: Configuration, block_labels: Mapping[str, str], label_pt: float) -> None:
        self._configuration, self._labels, self._label_pt = configuration, block_labels, label_pt
        self.wraps = 0
        self._diagram = Diagram()
        self._details: dict[Structure | _RestOfCrowd, str] = {}
        self._boxes = 0

    def diagram(self) -> Diagram:
        self._draw("", self._configuration.structure)
        drawn = 0
        while drawn < len(self._details) and self._boxes < MOST_BOXES:
            structure, title = list(self._details.items())[drawn]
            if isinstance(structure, _RestOfCrowd):
                rest = self._crowd(structure.group, _WIDTH_PT, False, structure.first)
                self._diagram.panels.append(Panel(title, svg.drawing(rest.body, rest.width, rest.height)))
            else:
                units = self._configuration.units
                self._draw(title, units[structure.name] if isinstance(structure, UnitRef) else structure)
            drawn += 1
        self._diagram.undrawn = len(self._details) - drawn
        return self._diagram

    def _draw(self, title: str, structure: Structure) -> None:
        members = self._in_series(structure)
        room = _WIDTH_PT - 2 * GAP_PT * (len(members) > 1)
        drawn = [self._shape(member, room, False, whole=len(members) == 1) for member in members]
        pages: list[list[Shape]] = [[]]
        for row in self._rows(drawn, _WIDTH_PT):
            if pages[-1] and shapes.snaked([*pages[-1], row]).height > _TALLEST_PT:
                pages.append([])
            pages[-1].append(row)
        for index, rows in enumerate(pages):
            whole = shapes.in_a_row(
                [shapes.terminal(index > 0), shapes.snaked(rows), shapes.terminal(index < len(pages) - 1)]
            )
            heading = ", ".join(filter(None, [title, "continued" if index else ""]))
            self._diagram.panels.append(Panel(heading, svg.drawing(whole.body, whole.width, whole.height)))

    def _rows(self, drawn: list[Shape], width_pt: float) -> list[Shape]:
        rows = shapes.rows_of(drawn, width_pt)
        self.wraps += len(rows) - 1
        return rows

    def _in_series(self, structure: Structure) -> list[Structure]:
        group = structure.as_group() if isinstance(structure, CrossStrap) else structure
        if not isinstance(group, Group) or group.kind != "series" or group.copies > 3:
            return [group]
        members = [inner for member in group.members for inner in self._in_series(member)]
        return members * group.copies if group.copies == 1 or len(members) == 1 else [group]

    def _shape(self, structure: Structure, width_pt: float, waiting: bool, whole: bool = False) -> Shape:
        """With `whole`, it is the only thing in its panel, so it cannot be moved to another."""
        if not isinstance(structure, Group | CrossStrap):
            return self._box(structure, waiting)
        if width_pt < _NARROWEST_PT or (self._boxes > MOST_BOXES and not whole):
            return self._box(structure, waiting)
        details, boxes = dict(self._details), self._boxes
        members = self._in_series(structure)
        if len(members) > 1:
            drawn = [self._shape(member, width_pt - 2 * GAP_PT, waiting) for member in members]
            shape = shapes.snaked(self._rows(drawn, width_pt))
        elif isinstance(members[0], Group):
            shape = self._group(members[0], width_pt, waiting)
        else:
            shape = self._box(members[0], waiting)
        if shape.height <= _TALLEST_PT or whole:
            return shape
        self._details, self._boxes = details, boxes
        return self._box(structure, waiting)

    def _group(self, group: Group, width_pt: float, waiting: bool) -> Shape:
        if group.kind == "series":
            inside = self._shape(series(*group.members), width_pt - GAP_PT, waiting)
            return shapes.captioned(shapes.listed([inside]), f"{group.copies:,} in series")
        self._diagram.marks.add(group.kind)
        details, boxes = dict(self._details), self._boxes
        shape = (
            self._branches(group, width_pt, waiting, as_boxes=False) if len(group.members) <= _MOST_BRANCHES else None
        )
        if shape and shape.height > _TALLEST_PT - 30:
            self._details, self._boxes = details, boxes
            shape = self._branches(group, width_pt, waiting, as_boxes=True)
        crowded = shape is None or shape.height > _TALLEST_PT - 30
        words = (
            [f"{group.k:,} of {group.size:,}"] if group.k > 1 or group.copies > _MOST_COPIES_DRAWN or crowded else []
        )
        words += ["standby"] if group.kind == "standby" else []
        words += [f"{group.failed:,} lost"] if group.failed else []
        words += [f"switch {significant(group.switch_success, 9)}"] if group.switch_success < 1 else []
        words += [f"β = {significant(group.beta)}"] if group.beta else []
        shape = self._crowd(group, width_pt, waiting) if crowded or shape is None else shape
        return shapes.captioned(shape, ", ".join(words)) if words else shape

    def _branches(self, group: Group, width_pt: float, waiting: bool, as_boxes: bool) -> Shape:
        working = group.size - group.failed
        places = range(group.size) if group.copies <= _MOST_COPIES_DRAWN else sorted({0, working - 1})
        drawn, waits = [], []
        for place in places:
            member = group.members[place % len(group.members)]
            waits.append(group.kind == "standby" and group.k <= place < working)
            if place >= working:
                drawn.append(self._box(member, False, lost=True))
            elif as_boxes:
                drawn.append(self._box(member, waiting or waits[-1]))
            else:
                drawn.append(self._shape(member, width_pt - 4 * GAP_PT, waiting or waits[-1]))
        if working > len(drawn):
            drawn.insert(1, shapes.remark(f"⋮ {working - len(drawn):,} more", 0))
            waits.insert(1, False)
        return shapes.stacked(drawn, waits)

    def _crowd(self, group: Group, width_pt: float, waiting: bool, first: int = 0) -> Shape:
        """The members from `first` on, as many as fit; the rest follow in a panel of their own."""
        standby, last = group.kind == "standby", min(len(group.members), first + _MOST_IN_A_CROWD)
        boxes = [self._box(group.members[at], waiting or (standby and at >= group.k)) for at in range(first, last)]
        while True:
            rest = f"Members {last + 1:,} to {len(group.members):,}"
            more = [shapes.box(rest, "", "reference")] if last < len(group.members) else []
            shape = shapes.listed(shapes.rows_of([*boxes[: last - first], *more], width_pt - GAP_PT, wired=False))
            if shape.height <= _TALLEST_PT - 30:
                break
            last = first + (last - first) * 4 // 5
        if more:
            self._diagram.marks.add("reference")
            self._details.setdefault(_RestOfCrowd(group, last), rest)
        return shape

    def _box(self, structure: Structure, waiting: bool, lost: bool = False) -> Shape:
        self._boxes += 1
        if isinstance(structure, BlockCopy):
            return shapes.box(self._labels[structure.name], "", "block", waiting, lost, self._label_pt)
        if isinstance(structure, Configuration):
            self._diagram.marks.add("reference")
            return shapes.box(structure.label, "", "reference", waiting, lost)
        if isinstance(structure, UnitRef):
            held_off = structure.name in self._configuration.off_when
            self._diagram.marks.update(["unit", "held off"] if held_off else ["unit"])
            value, note = self._configuration.units[structure.name], ""
            if isinstance(value, BlockCopy | Configuration):
                note = self._labels[value.name] if isinstance(value, BlockCopy) else value.label
            else:
                self._details.setdefault(structure, f"Unit {structure.name}")
            return shapes.box(structure.name, note, "unit", waiting or held_off, lost, self._label_pt)
        if lost:
            names = (part.name for part in walk(structure) if isinstance(part, BlockCopy | Configuration))
            return shapes.box(", ".join(self._labels.get(name, name) for name in dict.fromkeys(names)), lost=True)
        self._diagram.marks.add("reference")
        number = 1 + sum(isinstance(detail, Group | CrossStrap) for detail in self._details)
        return shapes.box(self._details.setdefault(structure, f"Detail {number}"), "", "reference", waiting, lost)
