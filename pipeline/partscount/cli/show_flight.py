"""Rates and results updated with evidence in the terminal."""

from partscount.results.evaluate import Results


def show_flight(results: Results) -> None:
    """Prints nothing if the study has none."""
