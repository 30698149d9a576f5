"""Lists and long names, cut to the room that they have."""

from collections.abc import Iterable

from markupsafe import Markup


def listing(items: Iterable[str], conjunction: str = "and", most: int = 12) -> Markup:
    """
    >>> str(listing(["a", "<b>", "c"]))
    'a, &lt;b&gt; and c'
    """
    names = list(items)
    names = names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return Markup(f" {conjunction} ").join(filter(None, [Markup(", ").join(names[:-1]), *names[-1:]]))


def within(items: Iterable[str], characters: int, total: int = 0) -> str:
    """As many whole items as fit, and how many more there are of `total`.

    >>> within(["R1", "R2", "R3"], 7, 40), within(["R1", "R2"], 7)
    ('R1, R2 and 38 more', 'R1, R2')
    """
    names = list(items)
    shown = names[:1] + [name for at, name in enumerate(names[1:20], 2) if len(", ".join(names[:at])) <= characters]
    more = max(total, len(names)) - len(shown)
    return ", ".join(shown) + (f" and {more:,} more" if shown and more > 0 else "")


def shortened(name: str, characters: int) -> str:
    """Less its middle, since names that begin alike often differ at the end.

    >>> shortened("power_conditioning_unit_2", 14), shortened("radio", 14)
    ('power_co…nit_2', 'radio')
    """
    end = 2 * characters // 5
    return name if len(name) <= characters else f"{name[: characters - end - 1]}…{name[-end:]}"
