"""What a KiCad netlist says of the connections: the net of each pin."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from xml.sax.xmlreader import AttributesImpl

from partscount.tables.sheet import Sheet


class Pin(NamedTuple):
    """`name` is the symbol's, such as K, and may be blank."""

    number: str
    net: str
    name: str


class Wiring:
    """The netlist's parser shows it each element."""

    def __init__(self) -> None:
        self.nets: set[str] = set()
        self._pins: dict[str, list[Pin]] = defaultdict(list)
        self._symbols: dict[str, str] = {}
        self._pin_names: dict[str, dict[str, str]] = defaultdict(dict)
        self._within = ""

    def note(self, path: Sequence[str], attrs: AttributesImpl) -> None:
        symbol = f"{attrs.get('lib', '')}:{attrs.get('part', '')}"
        match path[1:]:
            case ["components", "comp"]:
                self._within = attrs.get("ref", "").strip()
            case ["components", "comp", "libsource"]:
                self._symbols[self._within] = symbol
            case ["libparts", "libpart"]:
                self._within = symbol
            case ["libparts", "libpart", "pins", "pin"]:
                self._pin_names[self._within][attrs.get("num", "")] = attrs.get("name", "")
            case ["nets", "net"]:
                self._within = attrs.get("name", "")
                self.nets.add(self._within)
            case ["nets", "net", "node"]:
                pin = Pin(attrs.get("pin", ""), self._within, attrs.get("pinfunction", ""))
                self._pins[attrs.get("ref", "").strip()].append(pin)

    def symbol(self, reference: str) -> str:
        return self._symbols.get(reference, "")

    def terminals(self, reference: str) -> tuple[Pin, Pin] | None:
        """In the order of their numbers. None unless the part has just two pins, and the nets list both."""
        names: Mapping[str, str] = self._pin_names.get(self.symbol(reference), {})
        pins = sorted(set(self._pins.get(reference, ())))
        if len(pins) != 2 or pins[0].number == pins[1].number or len(names) > 2:
            return None
        first, second = (pin._replace(name=names.get(pin.number) or pin.name) for pin in pins)
        return first, second


@dataclass(frozen=True)
class Netlist(Sheet):
    """The components as a table, with their connections."""

    wiring: Wiring | None = None
