"""Parses a structure's text. Nothing in it is ever executed.

either := both ("|" both)*
both   := term ("&" term)*
term   := NAME | "(" either ")" | FORM "(" either ("," either)* ("," OPTION "=" value)* ")"
"""

import re
from collections.abc import Callable
from typing import Literal

from partscount.findings import BadValueError, quoted, suggestion
from partscount.model.structure import (
    MAX_COPIES,
    MAX_WRITTEN_NESTING,
    CrossStrap,
    Group,
    Structure,
    UnitRef,
    series,
    walk,
)

_TOKEN = re.compile(r"[-+]?[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]+)?|[0-9]+[eE][-+][0-9]+|\w+|\S")
_OPTIONS = {
    "series": ("n",),
    "parallel": ("n", "k", "failed", "beta"),
    "standby": ("n", "k", "failed", "beta", "switch_success"),
    "cross_strap": ("n", "failed", "via"),
}
_GROUP_KINDS: dict[str, Literal["series", "parallel", "standby"]] = {
    "series": "series",
    "parallel": "parallel",
    "standby": "standby",
}
_SYNTAX_HINT = "A structure looks like: series(supply, parallel(radio, n=2)), or: supply & (radio | radio)."


class StructureError(BadValueError):
    """`word` is the part of the text at fault."""

    def __init__(self, message: str, hint: str | None = _SYNTAX_HINT, word: str = "", code: str = "bad-structure"):
        super().__init__(code, message, hint)
        self.word = word


def parse_structure(text: str, resolve: Callable[[str], Structure]) -> Structure:
    """The structure that `text` spells. `resolve` gives what a name stands for.

    >>> from partscount.model.structure import BlockCopy, to_text
    >>> to_text(parse_structure("a & b | c", BlockCopy))
    'parallel(series(a, b), c)'
    """
    parser = _Parser(_TOKEN.findall(re.sub(r"#[^\n]*", "", text)), resolve)
    structure = parser.either(depth=0)
    parser.expect("")
    return structure


class _Parser:
    def __init__(self, tokens: list[str], resolve: Callable[[str], Structure]) -> None:
        self._tokens = [*tokens, "", ""]
        self._position = 0
        self._resolve = resolve

    def either(self, depth: int) -> Structure:
        if depth > MAX_WRITTEN_NESTING:
            message = f"the structure is nested more than {MAX_WRITTEN_NESTING} deep"
            raise StructureError(
                message, "List the members of a series or parallel group side by side.", "", "too-large"
            )
        members = [self._both(depth)]
        while self._accept("|"):
            members.append(self._both(depth))
        return Group("parallel", tuple(members), 1) if len(members) > 1 else members[0]

    def expect(self, token: str) -> None:
        if not self._accept(token):
            raise self._unexpected(quoted(token) if token else "the end")

    def _both(self, depth: int) -> Structure:
        members = [self._term(depth)]
        while self._accept("&"):
            members.append(self._term(depth))
        return series(*members) if len(members) > 1 else members[0]

    def _term(self, depth: int) -> Structure:
        if self._accept("("):
            inner = self.either(depth + 1)
            self.expect(")")
            return inner
        name = self._peek()
        if not re.fullmatch(r"\w+", name):
            raise self._unexpected("a name")
        self._position += 1
        return self._form(name, depth) if self._accept("(") else self._resolve(name)

    def _form(self, form: str, depth: int) -> Structure:
        if form not in _OPTIONS:
            hint = suggestion(form, _OPTIONS, f"The forms are {', '.join(_OPTIONS)}.")
            raise StructureError(f"{quoted(form)} is not a form", hint, form)
        members: list[Structure] = []
        numbers: dict[str, float] = {}
        via = None
        while self._peek() != ")":
            if self._peek(1) != "=":
                members.append(self.either(depth + 1))
            elif (key := self._option(form, [*numbers, *(["via"] if via else [])])) == "via":
                via = self.either(depth + 1)
            else:
                numbers[key] = self._number(key)
            if not self._accept(","):
                break
        self.expect(")")
        return _build(form, tuple(members), numbers, via)

    def _option(self, form: str, given: list[str]) -> str:
        key = self._peek()
        if key not in _OPTIONS[form]:
            raise StructureError(f"{form} takes no {quoted(key)}", f"It takes {', '.join(_OPTIONS[form])}.", key)
        if key in given:
            raise StructureError(f"{form} is given '{key}' twice", "Keep one.", key)
        self._position += 2
        return key

    def _number(self, key: str) -> float:
        text = self._peek()
        if key in ("beta", "switch_success"):
            if not re.fullmatch(r"([0-9]*\.)?[0-9]+([eE][-+]?[0-9]+)?", text) or float(text) > 1:
                raise StructureError(f"'{key}' cannot be {quoted(text)}", "Give a probability from 0 to 1.", key)
        elif not re.fullmatch(r"[0-9]+", text):
            raise StructureError(f"'{key}' cannot be {quoted(text)}", "Give a whole number.", key)
        elif float(text) > MAX_COPIES:
            message = f"'{key}' is {quoted(text)}; the limit is {MAX_COPIES:,}"
            raise StructureError(message, "Make a block of several parts, and copy that.", key, "too-large")
        self._position += 1
        return float(text)

    def _peek(self, ahead: int = 0) -> str:
        return self._tokens[self._position + ahead]

    def _accept(self, token: str) -> bool:
        found = self._peek() == token
        self._position += found and token != ""
        return found

    def _unexpected(self, wanted: str) -> StructureError:
        found = self._peek()
        return StructureError(f"expected {wanted} but found {quoted(found) if found else 'the end'}", word=found)


def _build(form: str, members: tuple[Structure, ...], numbers: dict[str, float], via: Structure | None) -> Structure:
    def refuse(message: str, hint: str) -> StructureError:
        return StructureError(message, hint, form)

    copies = int(numbers.get("n", 2 if form == "cross_strap" else 1))
    failed = int(numbers.get("failed", 0))
    if not members or not copies:
        raise refuse(f"{form} has no members", "Name at least one, with n at least 1.")
    if form != "cross_strap" and len(members) > 1 and numbers.keys() & {"n", "failed"}:
        raise refuse("'n' and 'failed' go with a single member", f"To copy a chain, write {form}(a & b, n=2).")
    if copies > 1:
        for part in (part for member in members for part in walk(member)):
            if isinstance(part, UnitRef):
                message = f"'{part.name}' is a unit, one physical thing, so {form} cannot copy it"
                raise refuse(message, "Copy a block or a configuration, or list the members one by one.")
    size = copies if form == "cross_strap" else copies * len(members)
    k = size if form == "series" else int(numbers.get("k", 1))
    if not 1 <= k <= size:
        raise refuse(f"{form} needs k={k} of its {size} members", f"Give k from 1 to {size}.")
    if failed > size - k:
        message = f"with failed={failed}, {form} has fewer than the {k} members that it needs: it is already lost"
        raise refuse(message, f"At most {size - k} of these can be lost.")
    if form == "cross_strap":
        return CrossStrap(members, copies, failed, via)
    switch_success, beta = numbers.get("switch_success", 1.0), numbers.get("beta", 0.0)
    return Group(_GROUP_KINDS[form], members, k, copies, failed, switch_success, beta)
