"""What the templates of this subject need beyond the review: its plots and diagrams."""

from partscount.results.review import Review


def advice_view(review: Review) -> object | None:
    """None if the study has nothing on this subject."""
    return None
