"""The units of the measurements, and prefixes that keep numbers short."""
import math
import re
from dataclasses import dataclass

# The end of a measurement's name, without an axis, gives its unit.
UNITS = [
    ("angle(_min|_max|_front|_rear)?|tilt|rotation", "deg"), ("volume", "m^3"), ("area", "m^2"),
    ("angular_velocity", "rad/s"),
    ("energy|dissipation", "J"), ("speed|velocity", "m/s"), ("pressure", "Pa"), ("force", "N"),
    ("torque", "N m"), ("time", "s"),
    ("centroid|displacement|height|radius|length|width|level|^extent|^min|^max", "m"),
    ("second_moment_[xyz]{2}", "m^2"), ("gravity", "m/s^2"),
    ("temperature", "K"), ("heat", "J"), ("concentration", "kg/m^3"), ("mass", "kg"),
    ("evaporation_rate", "kg/s"), ("evaporation_flux", "kg/m^2/s"),
    ("coverage", "mol/m^2"), ("amount", "mol"),
]
# The unit that takes the prefixes, its size in SI, and the power of the prefix.
BASES = {
    "m^3": ("L", 1e-3, 1), "m^2": ("m²", 1, 2), "m/s^2": ("m/s²", 1, 1),
    "kg": ("g", 1e-3, 1), "kg/s": ("g/s", 1e-3, 1),
    "kg/m^3": ("g/L", 1, 1), "kg/m^2": ("g/m²", 1e-3, 1), "kg/m^2/s": ("g/m²/s", 1e-3, 1),
    "mol/m^2": ("mol/m²", 1, 1)}
PREFIXES = {-18: "a", -15: "f", -12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M"}


@dataclass(frozen=True)
class Unit:
    label: str
    # In SI.
    size: float = 1.0

    def titled(self, name: str) -> str:
        return f"{name} ({self.label})" if self.label else name

    def text(self, value: float, digits: int = 4) -> str:
        if not self.label and value == round(value):
            return f"{value:,.0f}"
        rounded = float(f"{value / self.size:.{digits}g}") + 0.0  # so that 140 is not written as 1.4e+02
        return f"{rounded:.{max(digits, 4)}g}{'' if self.label == '°' else ' '}{self.label}".strip()


def si_unit(measurement: str) -> str:
    """Empty for a count, and for a name that is not known."""
    return next((unit for ending, unit in UNITS if re.search(f"({ending})(_[xyz])?$", measurement)), "")


def column_unit(name: str, geometry: str) -> str:
    """For a table that does not give its units: "1" for a count. A planar volume is for each metre."""
    unit = si_unit(name) or "1"
    return "m^2" if geometry == "planar" and unit == "m^3" else unit


def fitting_unit(si: str, largest: float) -> Unit:
    """The multiple of an SI unit in which `largest` reads well."""
    if si in ("", "deg"):
        return Unit("°" if si else "")
    if si == "K":
        return Unit(si)
    base, size, power = BASES.get(si, (si, 1, 1))
    exponent = 0
    if largest and math.isfinite(largest):
        # 0.74 mm reads better than 740 µm.
        exponent = 3 * math.floor((math.log10(abs(largest) / size) / power + 0.7) / 3)
        exponent = min(max(exponent, min(PREFIXES)), 0 if base[0] in "smL" else max(PREFIXES))
    return Unit(PREFIXES[exponent] + base, size * 10.0**(exponent * power))


def quantity(value: float, si: str, digits: int = 4) -> str:
    return fitting_unit(si, value).text(value, digits)
