"""Numbers the chapters, figures, tables, equations and citations as the templates meet them."""

import copy
import re
import secrets
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from markupsafe import Markup

_WORDS = {"figure": "Figure", "table": "Table", "equation": "equation"}


@dataclass(frozen=True)
class Entry:
    """`level` is 1 for a chapter, 2 for a section and so on; 0 for what is no heading."""

    kind: str
    number: str
    title: str
    anchor: str
    level: int = 0
    key: str = ""
    in_appendix: bool = False


class Outline:
    """What looks ahead is written as a placeholder, which `fill` replaces once the whole document is known.

    A study's own template may work on such text, as in `ref(...) | upper`. It is rendered a second time instead, in
    a pass that `remembers` the first.
    """

    def __init__(self) -> None:
        self.start_again()

    def start_again(self, *, defers: bool = False, remembers: bool = False) -> None:
        self._earlier: Outline | None = copy.copy(self) if remembers else None
        self._defers = defers
        self._entries: list[Entry] = []
        self._by_key: dict[tuple[str, str], Entry] = {}
        self._counts: Counter[str] = Counter()
        self._sections: list[int] = []
        self._is_lettered = self._letters_next = False
        self._gone: dict[tuple[str, str], Markup] = {}
        self._gone_titles: list[str] = []
        self._cited: list[str] = []
        self._deferred: list[Callable[[], str]] = []
        self._token = secrets.token_hex(8)  # So that no user's text can pass for a placeholder.

    def later(self, caller: Callable[[], str]) -> Markup:
        """For `{% call outline.later() %}` around what looks ahead. It must add nothing to the outline."""
        if not self._defers:
            return Markup(caller())
        self._deferred.append(caller)
        return Markup(f"{self._token}:{len(self._deferred) - 1};")

    def fill(self, markup: str) -> str:
        self._earlier, self._defers = self, False
        return re.sub(rf"{self._token}:(\d+);", lambda found: self._deferred[int(found[1])](), markup)

    def heading(self, level: int, title: str, key: str = "", numbered: bool = True) -> Entry:
        if not numbered:
            return self._add("section", "", title, key, level)
        self._sections = [*self._sections, 0, 0, 0][:level]
        self._sections[-1] += 1
        if level == 1:
            self._is_lettered, self._letters_next = self._letters_next, False
            self._counts[series := "appendix" if self._is_lettered else "chapter"] += 1
            self._sections = [self._counts[series]]
        first, *rest = self._sections
        number = ".".join(map(str, [chr(ord("A") + first - 1) if self._is_lettered else first, *rest]))
        return self._add("section", number, title, key, level)

    def appendix(self) -> str:
        """Gives the next chapter a letter in place of a number."""
        self._letters_next = True
        return ""

    def leave_out(self, caller: Callable[[], str]) -> str:
        """For `{% call outline.leave_out() %}`. What it encloses takes no number, and a reference to it says so."""
        kept = copy.deepcopy((self._counts, self._sections, self._cited, self._is_lettered))
        by_key, first = dict(self._by_key), len(self._entries)
        caller()
        gone, self._entries, self._by_key = self._entries[first:], self._entries[:first], by_key
        self._counts, self._sections, self._cited, self._is_lettered = kept
        top = min((entry.level for entry in gone if entry.level), default=0)
        titles = [entry.title for entry in gone if entry.level == top and entry.title]
        self._gone_titles += titles
        for entry in gone:
            words = "“{}” (left out)" if entry.title else "an equation of “{}” (left out)"
            self._gone[entry.kind, entry.key] = Markup(words).format(entry.title or next(iter(titles), "the study"))
        return ""

    def left_out(self) -> list[str]:
        """The titles of the chapters and sections that the whole document leaves out."""
        return list(dict.fromkeys((self._earlier or self)._gone_titles))

    def numbered(self, kind: str, key: str, title: str = "") -> Entry:
        """The next figure, table or equation."""
        self._counts[kind] += 1
        return self._add(kind, str(self._counts[kind]), title, key, 0)

    def entries(self, kind: str) -> list[Entry]:
        """Of the whole document, wherever it is asked."""
        return [entry for entry in (self._earlier or self)._entries if entry.kind == kind]

    def has(self, kind: str, key: str) -> bool:
        return (kind, key) in (self._earlier or self)._by_key

    def made(self, kind: str, key: str) -> bool:
        """Whether it stands before this place."""
        return (kind, key) in self._by_key

    def see(self, kind: str, key: str) -> Markup:
        """Such as " (Table 2)", or nothing if the report lacks it."""
        return self.later(lambda: Markup(" ({})").format(self.ref(kind, key)) if self.has(kind, key) else "")

    def link(self, kind: str, key: str, text: str) -> Markup:
        """`text`, which leads there if the report has it."""

        def linked() -> Markup:
            entry = (self._earlier or self)._by_key.get((kind, key))
            return Markup('<a href="#{}">{}</a>').format(entry.anchor, text) if entry else Markup.escape(text)

        return self.later(linked)

    def ref(self, kind: str, key: str) -> Markup:
        """A link such as "Figure 3", "Table 2", "equation (5)" or "section 3.2"."""
        if self._defers:
            return self.later(lambda: self.ref(kind, key))
        if self._earlier is None:
            return Markup()
        if (entry := self._earlier._by_key.get((kind, key))) is None:
            if (kind, key) in self._earlier._gone:
                return self._earlier._gone[kind, key]
            raise LookupError(f"it refers to the {kind} '{key}', which no template makes")
        word = _WORDS.get(kind) or (
            "section" if entry.level > 1 else "appendix" if entry.number.isalpha() else "chapter"
        )
        number = f"({entry.number})" if kind == "equation" else entry.number
        return Markup('<a href="#{}">{}&nbsp;{}</a>').format(entry.anchor, word, number)

    def cite(self, reference: str) -> Markup:
        """A link such as "[2]" to the bibliography, which then lists `reference`."""
        if reference not in self._cited:
            self._cited.append(reference)
        return Markup('<a href="#reference-{0}">[{0}]</a>').format(self._cited.index(reference) + 1)

    def cited(self) -> list[str]:
        return list((self._earlier or self)._cited)

    def _add(self, kind: str, number: str, title: str, key: str, level: int) -> Entry:
        anchor = f"{kind}-{number or f'at-{len(self._entries)}'}"
        entry = Entry(kind, number, title, anchor, level, key, self._is_lettered)
        self._entries.append(entry)
        self._by_key[kind, key] = entry
        return entry
