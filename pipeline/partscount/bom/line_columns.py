"""What a user may say of a line, in a native BOM or a mapping. Each column is declared here, and nowhere else.

`line_schema.py` makes the pandera schema from these, so that a BOM which uses none does not import pandera.
"""

import re
from dataclasses import dataclass

from partscount.electrical import parse_electrical, written
from partscount.findings import BadValueError
from partscount.model.basis import ENVIRONMENTS
from partscount.quantities import parse_number, parse_time

# In a frame of lines, the cells that the user wrote stand under this prefix, as text.
STATED = "stated_"
# Three ways to state one thing.
JUNCTION_WAYS = tuple(STATED + name for name in ("junction", "rise", "theta"))
_ELECTRICAL_UNITS = ("F", "ohm", "H", "V", "W", "A", "Hz", "bit")
_CELSIUS = "°C"
_OTHER_UNITS = {
    "µm": {"um": 1, "μm": 1, "nm": 1e-3, "mm": 1e3, "mil": 25.4},
    "cm²": {"cm2": 1, "mm2": 0.01, "mm²": 0.01},
}
_SPELLINGS = {"nonhermetic": "non-hermetic", "plastic": "non-hermetic", "glass-sealed-dip": "glass-dip"}


@dataclass(frozen=True)
class LineColumn:
    """A number if it has `limits`, else text. `field` names the resolved input, where that adds a unit to `name`.

    `usual` is the span over which a default is tried, to find how much stating the input could matter.
    """

    name: str
    meaning: str
    field: str = ""
    unit: str = ""
    limits: tuple[float, float] | None = None
    whole: bool = False
    choices: tuple[str, ...] = ()
    usual: tuple[str, ...] = ()
    keeps_case: bool = False
    read_by_count: bool = False

    @property
    def input(self) -> str:
        return self.field or self.name

    @property
    def is_electrical(self) -> bool:
        return self.unit in _ELECTRICAL_UNITS

    def written(self, value: float) -> str:
        """
        >>> BY_NAME["capacitance"].written(1e-7), BY_NAME["rise"].written(12.5)
        ('100 nF', '12.5 °C')
        """
        if self.is_electrical:
            return written(value, self.unit)
        return f"{float(f'{value:.4g}'):,.10g} {'' if self.unit == 'ratio' else self.unit}".strip()

    def value(self, cell: str) -> float | str | None:
        """None if the cell cannot be read. Its range is not checked.

        >>> BY_NAME["stress"].value("35 %"), BY_NAME["junction"].value("85 °C"), BY_NAME["package"].value("Plastic")
        (0.35, 85.0, 'non-hermetic')
        """
        if self.limits is None:
            return self._text(cell) or None
        try:
            return self._number(cell.replace("\N{MINUS SIGN}", "-"))
        except BadValueError:
            return None

    def _text(self, cell: str) -> str | None:
        if not self.choices:
            return cell if self.keeps_case else cell.lower()
        word = re.sub(r"[\s_]+", "-", cell.lower())
        return next((choice for choice in self.choices if choice.lower() == _SPELLINGS.get(word, word)), None)

    def _number(self, cell: str) -> float:
        for spelling, scale in _OTHER_UNITS.get(self.unit, {}).items():
            if cell.endswith(spelling):
                return scale * parse_number(cell.removesuffix(spelling))
        if self.unit == "bit" and cell.isdecimal():
            return parse_number(cell)
        if self.is_electrical:
            return abs(parse_electrical(cell, self.unit))
        if self.unit == "h":
            return parse_time(cell)
        if self.unit == "ratio" and cell.endswith("%"):
            return parse_number(cell[:-1].strip()) / 100
        if self.unit.startswith(_CELSIUS):
            per = re.escape(self.unit.removeprefix(_CELSIUS))
            # A kelvin is a degree only in a difference.
            degree = "[CK]" if per or self.name in ("rise", "temperature_swing") else "C"
            return parse_number(re.sub(rf"\s*(?:(?:°|º|deg)? ?{degree}{per}|°)$", "", cell))
        return parse_number(cell.removesuffix(self.unit).strip())


_AROUND = (-100, 400)

# The cells that give a line its class or its own figures: what each takes, and what it means. Rating a line checks
# them, since that needs the library.
RATING_CELLS = {
    "part": ("a class id", "The line's row in the library. A mapping also calls it `class`"),
    "quality": ("a level", "One of the class's group. Blank: that of the block's grade"),
    "lambda_g": ("0 to 1e12 per 10^6 h", "The line's own λG"),
    "pi_q": ("a number above 0", "The line's own πQ"),
    "rate": ("a rate, with its unit", "The line's own rate for one part, every factor included"),
    "years_in_production": ("0 or more", "Of a microcircuit, for its πL"),
    "pi_l": ("a number above 0", "A microcircuit's own πL"),
}

# Those that only some sections of MIL-HDBK-217F take. docs/stress.md says which.
HANDBOOK_COLUMNS = (
    LineColumn("construction", "How the part is made, in its model's words"),
    LineColumn("bits", "A memory's size, or a processor's word length", unit="bit", limits=(1, 2**43)),
    LineColumn("gates", "Of logic; or a linear or GaAs circuit's transistors", limits=(1, 1e12), whole=True),
    LineColumn("write_cycles", "Of an EEPROM, in its life", limits=(0, 1e12), usual=("0", "1000")),
    LineColumn("screening_points", "Of a microcircuit's custom screening", limits=(1, 200)),
    LineColumn("feature_size", "Of a large CMOS die", "feature_size_um", "µm", (1e-3, 100)),
    LineColumn("die_area", "Of a large CMOS die", "die_area_cm2", "cm²", (1e-4, 100)),
    LineColumn("esd_voltage", "A large CMOS die's ESD threshold", "esd_voltage_v", "V", (0, 1e5)),
    LineColumn("output_power", "An RF transistor's mean output", "output_power_w", "W", (0, 1e6)),
    LineColumn("duty", "The share of time that it is pulsed or lit", unit="ratio", limits=(0, 1), usual=("0.05", "1")),
    LineColumn("characters", "Of a display", limits=(1, 1e4), whole=True, usual=("1", "8")),
    LineColumn("ohms_per_volt", "In series with a solid tantalum", limits=(0, 1e9), usual=("0.05", "1")),
    LineColumn("cycles_per_hour", "A relay's operations", limits=(0, 1e6), usual=("1", "30")),
    LineColumn("design_life", "Of a motor or a surface-mount board", "design_life_h", "h", (1, 1e7)),
    LineColumn("frame_size", "Of a synchro or resolver", limits=(1, 100), whole=True),
    LineColumn("brushes", "Of a synchro or resolver", limits=(0, 100), whole=True),
    LineColumn("poles", "Of a circuit breaker", limits=(1, 100), whole=True, usual=("1", "3")),
    LineColumn("gauge", "Of a connector's contacts, in AWG", limits=(0, 50), whole=True),
    LineColumn("matings", "Of a connector, per 1000 h", limits=(0, 1e6), usual=("0.05", "5")),
    LineColumn("planes", "A board's circuit planes", limits=(1, 100), whole=True, usual=("2", "8")),
    LineColumn("holes", "Its plated holes, soldered by machine", limits=(0, 1e6), whole=True, usual=("100", "2000")),
    LineColumn("hand_soldered_holes", "Its plated holes, soldered by hand", limits=(0, 1e6), whole=True),
    LineColumn("joint_distance", "From a part's centre to its furthest joint", "joint_distance_mil", "mil", (1, 1e4)),
    LineColumn("joint_height", "Of that joint", "joint_height_mil", "mil", (0.1, 100)),
    LineColumn("heat_cycles", "Of the board, per hour", limits=(0, 1e3), usual=("0.0042", "0.17")),
    LineColumn("temperature_swing", "Of each heat cycle of the board", "temperature_swing_c", _CELSIUS, (0, 300)),
    LineColumn("rate_environment", "Where a maker's `rate` holds", choices=tuple(ENVIRONMENTS), read_by_count=True),
    LineColumn("rate_junction", "The junction at which it holds", "rate_junction_c", _CELSIUS, _AROUND),
)

LINE_COLUMNS = (
    LineColumn("capacitance", "Of a capacitor", "capacitance_f", "F", (1e-15, 1e4), usual=("1 nF", "10 uF")),
    LineColumn("resistance", "Of a resistor", "resistance_ohm", "ohm", (0, 1e13)),
    LineColumn("frequency", "Of a crystal or an RF part", "frequency_hz", "Hz", (1, 1e12), usual=("1 MHz", "50 MHz")),
    LineColumn("pins", "Functional pins or contacts", limits=(1, 1e4), whole=True, usual=("8", "100")),
    LineColumn(
        "package",
        "A microcircuit's seal",
        choices=("hermetic", "non-hermetic", "glass-dip", "flatpack", "can"),
        usual=("hermetic", "non-hermetic"),
    ),
    LineColumn("application", "What the part does, in its model's words", usual=("linear", "switching")),
    LineColumn("rated_voltage", "The maker's rating", "rated_voltage_v", "V", (1e-3, 1e6)),
    LineColumn("rated_power", "The maker's rating", "rated_power_w", "W", (1e-6, 1e6), usual=("0.3 W", "100 W")),
    LineColumn("rated_current", "The maker's rating", "rated_current_a", "A", (1e-9, 1e5), usual=("0.5 A", "10 A")),
    LineColumn("rated_temperature", "The highest that the maker allows", "rated_temperature_c", _CELSIUS, (0, 400)),
    LineColumn("applied_voltage", "What the part bears", "applied_voltage_v", "V", (0, 1e6)),
    LineColumn("applied_power", "What it dissipates", "applied_power_w", "W", (0, 1e6), usual=("1 mW", "50 mW")),
    LineColumn("applied_current", "What it carries", "applied_current_a", "A", (0, 1e5)),
    LineColumn("stress", "Applied over rated", unit="ratio", limits=(0, 1e3), usual=("0.1", "0.8")),
    LineColumn(
        "temperature", "Around the part, and a passive's case", "temperature_c", _CELSIUS, _AROUND, usual=("20", "70")
    ),
    LineColumn("junction", "The junction or hot spot", "junction_c", _CELSIUS, _AROUND),
    LineColumn("rise", "Of the junction, above `temperature`", "rise_c", _CELSIUS, (0, 300), usual=("2", "40")),
    LineColumn("theta", "The rise for each watt of `applied_power`", "theta_c_per_w", f"{_CELSIUS}/W", (0, 1e4)),
    *HANDBOOK_COLUMNS,
    LineColumn("fides_model", "The FIDES model, such as resistor/thick", keeps_case=True),
    LineColumn("fides_package", "The FIDES package, a connector's mounting or a board's vias", keeps_case=True),
    LineColumn("placement", "FIDES's placement factor", limits=(1, 2.5), usual=("1", "2.5")),
    LineColumn("elements", "The resistors of a network, or the dies of a discrete part", limits=(1, 1e3), whole=True),
    LineColumn("terminations", "The pads and holes of a board", limits=(2, 1e6), whole=True, usual=("200", "2000")),
    LineColumn("track_width", "A board's narrowest", "track_width_um", "µm", (50, 1e4), usual=("100 um", "310 um")),
    LineColumn("waiver", "Why a derating limit may be passed", keeps_case=True),
)
BY_NAME = {column.name: column for column in LINE_COLUMNS}
BY_INPUT = {column.input: column for column in LINE_COLUMNS}


def line_column(heading: str) -> LineColumn | None:
    """`heading` is a `column_name`. "Junction (°C)" becomes junction_c, so an input's name serves too."""
    return BY_NAME.get(heading) or BY_INPUT.get(heading)
