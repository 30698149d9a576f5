"""The lines of one section, as arrays. Asking for an input fills in its default, checks its range and notes its use."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Literal

import numpy as np
import polars as pl
from numpy.typing import NDArray

from partscount.bom.line_columns import BY_INPUT
from partscount.findings import BadValueError
from partscount.model.basis import Basis
from partscount.prediction.method import Fault
from partscount.prediction.stress.choices import WORD_COLUMNS, Chosen, Option, choose
from partscount.prediction.stress.tables import Floats, Indices, Mask, Words, distinct_rows, number

# Origins are kept as their places in this list, since arrays of words are slow.
ORIGINS = (None, "default", "read", "stated")
UNUSED, DEFAULT, READ, STATED = map(np.int8, range(len(ORIGINS)))
Origins = NDArray[np.int8]
_MARK = " (stated)"
_EVERY = np.True_
_Where = Mask | np.bool_


class Parts:
    """`rows` has each distinct row of the class tables once, and `row_of` gives each line's place among them."""

    def __init__(
        self, lines: pl.DataFrame, rows: Sequence[Mapping[str, str]], row_of: Indices, section: str, basis: Basis
    ) -> None:
        self.lines, self.section, self.basis = lines, section, basis
        self._rows, self._row_of = rows, row_of
        self.commercial: Mask = lines["commercial"].to_numpy()
        self.pi_q = self.given("pi_q")
        self.faults: list[Fault] = []
        self.is_rated = np.ones(len(self), dtype=bool)
        # The value and origin of each input that a factor took.
        self.used: dict[str, tuple[Floats | Words, Origins]] = {}
        self._asked: dict[str, Mask] = {}

    def __len__(self) -> int:
        return self.lines.height

    def constant(self, column: str) -> Floats:
        """A figure of each line's class; NaN where it has none."""
        return np.array([number(row.get(column, "")) for row in self._rows]).take(self._row_of)

    def class_text(self, column: str) -> Words:
        return np.array([row.get(column, "") for row in self._rows], dtype=object).take(self._row_of)

    def has_default(self, name: str) -> Mask:
        """Where classes share a section, those whose equation takes an input are those that have a default for it."""
        return ~np.isnan(self.constant(f"default_{name}"))

    def given(self, name: str) -> Floats:
        return self.lines[name].to_numpy()

    def known(self, name: str) -> Mask:
        return ~np.isnan(self.given(name))

    def origins(self, name: str) -> Origins:
        """An input that is not known can only be a default."""
        words, origins = self.lines[f"{name}_origin"], np.full(len(self), DEFAULT)
        if words.null_count() < len(self):
            origins[words.eq_missing("read").to_numpy()] = READ
            origins[words.eq_missing("stated").to_numpy()] = STATED
        return origins

    def is_default(self, name: str) -> Mask:
        return np.asarray(self.origins(name) == DEFAULT)

    def is_stated(self, name: str) -> Mask:
        return np.asarray(self.origins(name) == STATED)

    def input(
        self,
        name: str,
        lowest: Floats | float = -math.inf,
        highest: Floats | float = math.inf,
        *,
        default: Floats | float | None = None,
        where: _Where = _EVERY,
        hint: str | None = None,
    ) -> Floats:
        """The line's own value or else the default, within the model's range. NaN on the lines outside `where`."""
        own = self.given(name)
        values = np.where(np.isnan(own), self.constant(f"default_{name}") if default is None else default, own)
        values = np.where(where, values, np.nan)
        message = f"section {self.section} needs this part's '{BY_INPUT[name].name}', and has no default for it"
        self.refuse(where & np.isnan(values), "missing-input", message, "State it.")
        self.record(name, values, where)
        return self.within(name, values, lowest, highest, hint=hint)

    def text(self, name: str, default: Words) -> Words:
        known = self.lines[name].is_not_null().to_numpy()
        words = np.where(known, self.lines[name].to_numpy(), default)
        self.record(name, words)
        return words

    def record(self, name: str, values: Floats | Words, where: _Where = _EVERY) -> None:
        earlier, origins = self.used.get(name, (values, UNUSED))
        self.used[name] = np.where(where, values, earlier), np.where(where, self.origins(name), origins)

    def within(
        self,
        name: str,
        values: Floats,
        lowest: Floats | float = -math.inf,
        highest: Floats | float = math.inf,
        *,
        firm: _Where | None = None,
        hint: str | None = None,
    ) -> Floats:
        """No model is extrapolated. Past the top, a value that is `firm` (by default, a stated one) is an error.

        Any other is held at the end of the range, with a warning. Factors rise with their inputs, so that errs on
        the safe side at the bottom, and an export that nobody has edited still runs.
        """
        above, below = values > highest + 1e-9 * np.abs(highest), values < lowest - 1e-9 * np.abs(lowest)
        if not (above | below).any():
            return values
        held, column = np.clip(values, lowest, highest), BY_INPUT[name]
        refused = above & (self.is_stated(name) if firm is None else firm)
        for outside, side, outcome in (
            (refused, "above", ""),
            (above & ~refused, "above", "; that is used, so the rate may be too low"),
            (below, "below", "; that is used"),
        ):
            for end in np.unique(held[outside]):
                span = f"{side} {column.written(end)}, where the model of section {self.section} ends"
                here, message = outside & (held == end), f"'{column.name}' is {span}{outcome}"
                if outcome:
                    self.warn(here, "out-of-range", message, hint)
                else:
                    self.refuse(here, "out-of-range", message, hint or "Correct it, or give the line its own 'rate'.")
        return held

    def word(self, choice: str, where: _Where = _EVERY) -> Words:
        """The answer to a choice of options.csv; blank where the class has no such choice."""
        options, places = self._options(choice, where)
        return np.array([option.word if option else "" for option in options], dtype=object)[places]

    def option(self, choice: str, otherwise: Floats | float = math.nan, where: _Where = _EVERY) -> Floats:
        """The figure that goes with that answer."""
        options, places = self._options(choice, where)
        usual = np.array([option.value if option else math.nan for option in options])[places]
        of_vita = np.array([option.vita_value if option else math.nan for option in options])[places]
        values = np.where(self.commercial & self.basis.with_vita, of_vita, usual)
        message = f"only ANSI/VITA 51.1 has a factor for this {choice}"
        self.refuse(np.isnan(values) & ~np.isnan(of_vita), "bad-value", message, "Set 'vita = true', or name another.")
        return np.where(np.isnan(values), otherwise, values)

    def record_words(self) -> None:
        """Notes the choices that the factors asked for, under the column in which a user answers them."""
        if not self._asked:
            return
        chosen, places = self._chosen
        for column in WORD_COLUMNS:
            words, origins = np.full(len(self), ""), np.full(len(self), UNUSED)
            for choice, asked in self._asked.items():
                options = [each.options.get(choice) for each in chosen]
                word = np.array([option.word if option and option.column == column else "" for option in options])
                if not (here := asked & (word != "")[places]).any():
                    continue
                own = np.array([ORIGINS.index(each.origins.get(choice)) for each in chosen], np.int8)[places]
                marked = word[places] + np.where(own == STATED, _MARK, "")
                words = np.where(here, words + np.where(words == "", "", "; ") + marked, words)
                origins = np.where(here & (origins != DEFAULT), own, origins)
            # Only a column that counts as a default needs to say which of its words are not.
            self.used[column] = np.where(origins == STATED, np.strings.replace(words, _MARK, ""), words), origins

    def refuse(self, where: _Where, code: str, message: str, hint: str | None) -> None:
        self._add(where & self.is_rated, code, message, hint, "error")
        self.is_rated &= ~where

    def warn(self, where: _Where, code: str, message: str, hint: str | None) -> None:
        self._add(where & self.is_rated, code, message, hint, "warning")

    def leave(self, where: _Where, reason: str, hint: str) -> None:
        """Leaves these lines to parts count."""
        self.warn(where, "no-stress-model", f"{reason}, so the generic rate is used", hint)
        self.is_rated &= ~where

    def _add(self, where: Mask, code: str, message: str, hint: str | None, level: Literal["error", "warning"]) -> None:
        if where.any():
            workings = self.lines["working"].filter(where)
            self.faults += [Fault(each, code, message, hint, level, once=level == "warning") for each in workings]

    def _options(self, choice: str, where: _Where) -> tuple[list[Option | None], Indices]:
        self._asked[choice] = self._asked.get(choice, np.zeros(len(self), dtype=bool)) | where
        chosen, places = self._chosen
        return [each.options.get(choice) for each in chosen], places

    @cached_property
    def _chosen(self) -> tuple[list[Chosen], Indices]:
        """Each distinct set of answers, and each line's place among them."""
        keys, places = distinct_rows(self.lines[*WORD_COLUMNS, "part_kind"].with_columns(row=self._row_of))
        chosen = []
        for place, (*cells, row) in enumerate(keys):
            defaults, words = self._rows[row].get("choices", ""), (cell or "" for cell in cells)
            if isinstance(answers := choose(defaults, *words), BadValueError):
                self.refuse(places == place, answers.code, answers.message, answers.hint)
                answers = choose(defaults)
            assert isinstance(answers, Chosen)
            chosen.append(answers)
        return chosen, places
