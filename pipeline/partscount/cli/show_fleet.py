"""Markov models and constellations in the terminal."""

from partscount.results.evaluate import Results


def show_fleet(results: Results) -> None:
    """Prints nothing if the study has none."""
