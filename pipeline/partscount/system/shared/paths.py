"""Monotone functions as their minimal paths. A path is a set of variables, as the bits of an integer."""

from collections.abc import Iterable, Iterator

Paths = tuple[int, ...]


class TooManyPathsError(Exception):
    pass


class PathAlgebra:
    always: Paths = (0,)
    never: Paths = ()

    def __init__(self, most_paths: int) -> None:
        self._most = most_paths
        self._comparisons_left = 40 * most_paths**2

    def variable(self, number: int) -> Paths:
        return (1 << number,)

    def both(self, first: Paths, second: Paths) -> Paths:
        if first == self.always or second == self.always:
            return second if first == self.always else first
        if len(first) * len(second) > 20 * self._most:
            raise TooManyPathsError
        return self._minimal(one | other for one in first for other in second)

    def either(self, first: Paths, second: Paths) -> Paths:
        return self._minimal(first + second) if first and second else first or second

    def in_order(self, values: list[Paths]) -> list[Paths]:
        return values

    def _minimal(self, paths: Iterable[int]) -> Paths:
        kept: list[int] = []
        for path in sorted(dict.fromkeys(paths), key=int.bit_count):
            self._comparisons_left -= len(kept)
            if not any(shorter & path == shorter for shorter in kept):
                kept.append(path)
            if len(kept) > self._most or self._comparisons_left < 0:
                raise TooManyPathsError
        return tuple(kept)


def bits_of(mask: int) -> Iterator[int]:
    """
    >>> list(bits_of(0b1010))
    [1, 3]
    """
    digits = bin(mask)[:1:-1]
    position = digits.find("1")
    while position >= 0:
        yield position
        position = digits.find("1", position + 1)
