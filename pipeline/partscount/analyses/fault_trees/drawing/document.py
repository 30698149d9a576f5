"""Every sheet of some fault trees, one below the other, as an SVG file."""

from collections.abc import Sequence

from partscount import figures
from partscount.analyses.fault_trees.drawing.layout import SheetDrawer
from partscount.analyses.fault_trees.drawing.sheets import split_into_sheets
from partscount.analyses.fault_trees.evaluate import TreeResult, file_notes
from partscount.plain_text import inert, shortened
from partscount.report import svg
from partscount.results.core import CoreResults

_MARGIN_PT = 14.0


def svg_document(core: CoreResults, trees: Sequence[TreeResult]) -> str:
    mission, width = core.study.mission, svg.PAGE_WIDTH_PT + 2 * _MARGIN_PT
    heading = f"Probabilities are at {figures.duration(mission.time_hours, mission.hours_per_year, 6)}."
    notes = [line for sentence in (heading, *file_notes(core)) for line in svg.wrapped(sentence, svg.PAGE_WIDTH_PT)]
    parts = [svg.text(line, _MARGIN_PT, _MARGIN_PT + at * svg.LINE_HEIGHT_PT, "start") for at, line in enumerate(notes)]
    y = 2 * _MARGIN_PT + (len(notes) - 1) * svg.LINE_HEIGHT_PT
    for found in trees:
        drawer, sheets = SheetDrawer(found), split_into_sheets(found.tree)
        for number, top in enumerate(sheets, start=1):
            sheet = drawer.draw(top, number)
            title = f"{shortened(inert(found.label), 90)}, sheet {number} of {len(sheets)}"
            parts += [
                svg.wire(f"M{_MARGIN_PT} {y:.1f} h{svg.PAGE_WIDTH_PT}"),
                svg.text(title, _MARGIN_PT, y + 8, "start"),
                f'<g transform="translate({(width - sheet.width_pt) / 2:.1f} {y + 20:.1f})">{sheet.body}</g>',
            ]
            y += 20 + sheet.height_pt + _MARGIN_PT
    paper = f'<rect x="-1" y="-1" width="{width + 2}" height="{y + 2:.1f}" fill="#fff"/>'
    return f"{svg.drawing(paper + ''.join(parts), width, y)}\n"
