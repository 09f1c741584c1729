"""The keys that a fit adjusts, and the coordinates in which it searches."""
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..errors import InputError
from ..solver.cases import Amount, amount
from ..solver.core import core

Bounds = Mapping[str, Sequence[Amount]]

# Of keys that are often written as bare numbers, by the end of their names.
USUAL_UNITS = {"surface_tension": "N/m", "viscosity": "Pa s", "density": "kg/m^3", "angle": "deg",
               "advancing": "deg", "receding": "deg"}


@dataclass(frozen=True)
class Parameter:
    """Values are SI or degrees.

    One with positive bounds is searched by its logarithm, in which a ratio that the data fix is a straight
    line. Any other is searched in quarters of its range.
    """

    key: str
    # The key that is set. It differs for a contact angle, whose other keys must stay as they are.
    setting: str
    low: float
    start: float
    high: float
    unit: str
    # Empty if the case has a bare number, which formulas treat otherwise than one with a unit.
    written_unit: str

    def coordinate(self, value: float) -> float:
        return math.log(value) if self.low > 0 else 4 * value / (self.high - self.low)

    def value(self, coordinate: float) -> float:
        value = math.exp(coordinate) if self.low > 0 else coordinate * (self.high - self.low) / 4
        return min(max(value, self.low), self.high)

    def slope(self, coordinate: float) -> float:
        """Of the value."""
        return self.value(coordinate) if self.low > 0 else (self.high - self.low) / 4

    def text(self, coordinate: float) -> str:
        return f"{self.value(coordinate):.10g} {self.written_unit}".strip()


def read_parameters(bounds: Bounds, case: "core.Case") -> list[Parameter]:
    """Each starts from the value that the case has."""
    if not isinstance(bounds, Mapping) or not bounds:
        raise InputError("parameters: expected keys and bounds, as in {'liquid.viscosity': (1e-4, 0.1)}")
    return [_parameter(key, pair, case) for key, pair in bounds.items()]


def _parameter(key: str, pair: Sequence[Amount], case: "core.Case") -> Parameter:
    if key == "spacing":
        raise InputError("spacing: it is no property of the experiment, and the fit varies it for its error")
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        raise InputError(f"{key}: found {pair!r}, expected two bounds, the lower first")
    setting = f"{key}.angle" if case.text_of(f"{key}.angle") else key
    written = case.text_of(setting)
    try:
        start, written_unit = amount(written, key)
    except InputError:
        raise InputError(f"{key}: the fit starts from the case's value, which must be one number, but it has "
                         f"{repr(written) if written else 'none'} there") from None
    known = written_unit or next((unit for end, unit in USUAL_UNITS.items() if key.endswith(end)), "")
    (low, low_unit), (high, high_unit) = (amount(bound, f"a bound of {key}", known) for bound in pair)
    unit = known or low_unit or high_unit
    if not (low <= start <= high and low < high):
        raise InputError(f"{key}: the bounds {low:g} and {high:g} {unit}".rstrip()
                         + f" must rise, and hold the case's value of {start:g}, from which the fit starts")
    return Parameter(key, setting, low, start, high, unit, written_unit)
