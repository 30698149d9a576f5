"""The chapter on what changed since an earlier revision."""

from partscount.results.review import Review


def changes_view(review: Review, base: str | None) -> object | None:
    """None without a `base`."""
    return None
