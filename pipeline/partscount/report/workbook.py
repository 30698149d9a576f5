"""The report as a spreadsheet."""

from partscount.results.evaluate import Results


def render_workbook(results: Results) -> bytes:
    raise NotImplementedError
