"""The voltage of a net, where its name says it or the user does. Any other net is a signal, and is never guessed."""

import re
from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple

# What may stand beside the voltage in a rail's name. With any other word, as in +5V_EN or 12V_SW, it is a signal.
_USES = (
    r"(?:[ADPS]|DC|ANA|ANALOG|DIG|DIGITAL|AUDIO|AUX|BUS|CORE|CPU|EXT|FILT|FPGA|IN|IO|ISO|MAIN|MCU|OUT|PLL|PWR"
    r"|RF|SB|STBY|SYS|USB)"
)
_SUPPLY = r"(?:[AD]?V(?:CC|DD)(?:A|D|IO)?|VBUS|VIN|VSYS|PWR|USB)"
_RAIL = re.compile(
    # The hyphen of VCC-12V is as likely to join the words as to be a sign.
    rf"(?:{_SUPPLY}(?:_|(?!-)))?(?P<sign>[-+PN]?)(?P<whole>\d{{1,3}})(?:[.,P](?P<point>\d{{1,3}})V|V(?P<after>\d{{0,2}}))"
    # KiCad's own symbols include +3.3VADC. But 12V_ADC is as likely the tap of a divider.
    rf"(?:ADC|DAC)?(?:_?{_USES})?(?:_{_USES})?(?:_\d)?"
)
# 0V9 is a rail. 0V1 and 0V2 are as likely numbered grounds, and are neither.
_UNCLEAR = re.compile(r"0V[1-4]")
_GROUND = re.compile(rf"(?:{_USES}_?)?(?:GND|GROUND|0V(?![1-9]))(?:_?(?:{_USES}|REF))?_?(?P<number>\d?)")


class Rail(NamedTuple):
    """A "numbered" ground, such as GND2, may be isolated from the others. An "isolated" net says that it is."""

    volts: float
    side: Literal["common", "numbered", "isolated", "stated"] = "common"


def rail_named(net: str) -> Rail | None:
    """
    >>> [rail_named(net).volts for net in ("+3V3", "-12V", "/radio/VCC1V8", "+3.3VA", "AGND")]
    [3.3, -12.0, 1.8, 3.3, 0.0]
    >>> [rail_named(net) for net in ("+5V_EN", "VCC", "VSS", "Earth", "/+5V/FB", "24VAC")]
    [None, None, None, None, None, None]
    """
    name = re.sub(r"[_^]\{(\w+)\}", r"\1", net.rpartition("/")[2]).strip().upper().replace("\N{MINUS SIGN}", "-")
    is_isolated = "ISO" in name
    if ground := _GROUND.fullmatch(name):
        return Rail(0.0, "isolated" if is_isolated else "numbered" if ground["number"] else "common")
    if not _UNCLEAR.fullmatch(name) and (rail := _RAIL.fullmatch(name)):
        volts = float(f"{rail['whole']}.{rail['point'] or rail['after'] or 0}")
        return Rail(-volts if rail["sign"] in ("-", "N") else volts, "isolated" if is_isolated else "common")
    return None


def nets_called(key: str, nets: Collection[str]) -> list[str]:
    """The net with just that name; else those whose path ends in it; else the same in any letter case.

    >>> nets_called("VBAT", ["/power/VBAT", "/NOT_VBAT"])
    ['/power/VBAT']
    """
    if key in nets:
        return [key]
    ending = "/" + key.removeprefix("/")
    found = [net for net in nets if f"/{net}".endswith(ending)]
    return sorted(found or (net for net in nets if f"/{net}".casefold().endswith(ending.casefold())))


def rails_of(nets: Collection[str], stated_v: Mapping[str, float]) -> dict[str, Rail]:
    """What the user states wins over a name, and a longer path over a shorter."""
    rails = {net: rail for net in nets if (rail := rail_named(net))}
    for key in sorted(stated_v, key=len):
        rails |= dict.fromkeys(nets_called(key, nets), Rail(stated_v[key], "stated"))
    return rails


def volts_between(first: Rail, second: Rail) -> float | None:
    """The first above the second. None where an isolation barrier may lie between them."""
    sides = {first.side, second.side}
    if sides == {"common", "isolated"} or (
        "numbered" in sides and "stated" not in sides and first.volts == second.volts
    ):
        return None
    return round(first.volts - second.volts, 9)
