"""The handbook's factors that go by a word, such as linear or switching, in `application` and `construction`."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

from partscount.findings import BadValueError, quoted, suggestion
from partscount.prediction.stress.tables import number, table

WORD_COLUMNS = ("application", "construction")


@dataclass(frozen=True)
class Option:
    """One answer to a choice. `value` is NaN if the word picks an equation, or if only VITA knows it.

    A part that is identified as one of the `kinds` has this answer, unless its line states another.
    """

    choice: str
    column: str
    word: str
    spellings: tuple[str, ...]
    kinds: tuple[str, ...]
    value: float
    vita_value: float


@dataclass(frozen=True)
class Chosen:
    """An option for each choice of a class, and the origin of each."""

    options: Mapping[str, Option]
    origins: Mapping[str, str]


@cache
def _options() -> tuple[Option, ...]:
    return tuple(
        Option(
            row["choice"],
            row["column"],
            row["word"],
            tuple(_folded(word) for word in (row["word"], *row["spellings"].split(";")) if word),
            tuple(row["kinds"].split()),
            number(row["value"]),
            number(row["vita_value"] or row["value"]),
        )
        for row in table("options")
    )


@lru_cache(maxsize=4096)
def choose(defaults: str, application: str = "", construction: str = "", kind: str = "") -> Chosen | BadValueError:
    """`defaults` is a class's `choices`. The text of a column in which the class has no choice is not looked at.

    >>> chosen = choose("fet=mosfet; fet-use=switching", "Linear", kind="jfet")
    >>> [(option.word, chosen.origins[choice]) for choice, option in chosen.options.items()]
    [('jfet', 'read'), ('linear', 'stated')]
    """
    default_words = dict(pair.strip().split("=") for pair in defaults.split(";") if pair)
    offered = [option for option in _options() if option.choice in default_words]
    stated: dict[str, Option] = {}
    for column, text in zip(WORD_COLUMNS, (application, construction), strict=True):
        here = [option for option in offered if option.column == column]
        for word in filter(_folded, re.split("[;,]", text) if here else ()):
            option = next((option for option in here if _folded(word) in option.spellings), None)
            if option is None:
                words = [option.word for option in here]
                hint = f"Write one of {', '.join(words)}, with ';' between several."
                message = f"{quoted(word)} is no {column} that the model of this class knows"
                return BadValueError("bad-value", message, suggestion(word, words, hint))
            if (other := stated.setdefault(option.choice, option)) != option:
                message = f"the {column} is both '{other.word}' and '{option.word}'"
                return BadValueError("bad-value", message, "Keep one of them.")
    by_default = {option.choice: option for option in offered if option.word == default_words[option.choice]}
    read = {option.choice: option for option in offered if kind in option.kinds}
    origins = {
        choice: "stated" if choice in stated else "read" if choice in read else "default" for choice in by_default
    }
    return Chosen(by_default | read | stated, origins)


def _folded(word: str) -> str:
    return re.sub(r"[\W_]+", "", word.casefold())
