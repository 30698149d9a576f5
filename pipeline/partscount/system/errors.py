"""Why a model is refused."""

from partscount.findings import BadValueError


class TooLargeError(BadValueError):
    """An exact answer would pass a stated limit."""

    def __init__(self, message: str, hint: str) -> None:
        super().__init__("too-large", message, hint)
