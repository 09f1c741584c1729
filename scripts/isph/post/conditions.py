"""The case in SI, from the `setup` of summary.json."""
from dataclasses import dataclass, field
from typing import Any, Optional

import numpy as np


@dataclass(frozen=True)
class Plane:
    """Solid behind the unit normal."""

    point: np.ndarray
    normal: np.ndarray

    def distance(self, points: np.ndarray) -> np.ndarray:
        return (points - self.point) @ self.normal

    @property
    def axis(self) -> Optional[int]:
        """The coordinate axis that it faces along, if any."""
        return int(np.argmax(np.abs(self.normal))) if np.abs(self.normal).max() > 1 - 1e-12 else None


def trimmed(box: np.ndarray, planes: list[Plane]) -> np.ndarray:
    """The two corners of a box, without what lies behind those planes that face along an axis."""
    box = box.copy()
    for plane in planes:
        if plane.axis is not None:
            end, inner = (0, max) if plane.normal[plane.axis] > 0 else (1, min)
            box[end, plane.axis] = inner(box[end, plane.axis], plane.point[plane.axis])
    return box


@dataclass(frozen=True)
class Domain:
    min: np.ndarray = field(default_factory=lambda: np.full(3, -np.inf))
    max: np.ndarray = field(default_factory=lambda: np.full(3, np.inf))
    # Lists of axes, from 0 to 2.
    periodic: list[int] = field(default_factory=list)
    mirror: list[int] = field(default_factory=list)

    def period(self, axis: int) -> float:
        return float(self.max[axis] - self.min[axis])

    def offsets(self, points: np.ndarray, origin: np.ndarray) -> np.ndarray:
        """From the origin to the nearest periodic image of each point."""
        offsets = points - origin
        for axis in self.periodic:
            offsets[..., axis] -= self.period(axis) * np.round(offsets[..., axis] / self.period(axis))
        return offsets


@dataclass(frozen=True)
class WallConditions:
    name: str
    # In degrees; None unless it is one number.
    contact_angle: Optional[float]
    plane: Optional[Plane]
    moves: bool = False
    is_free: bool = False


@dataclass(frozen=True)
class Conditions:
    """The defaults stand for snapshots that were copied without their summary.json."""

    known: bool = False
    density: float = 0
    # None unless they are constant.
    surface_tension: Optional[float] = None
    gravity: Optional[np.ndarray] = None
    domain: Domain = field(default_factory=Domain)
    walls: list[WallConditions] = field(default_factory=list)
    has_inlets: bool = False


def read_conditions(setup: dict[str, Any]) -> Conditions:
    box = setup["domain"]
    domain = Domain(min=np.array([-np.inf if end is None else end for end in box["min"]], float),
                    max=np.array([np.inf if end is None else end for end in box["max"]], float),
                    periodic=[axis for axis in range(3) if box["periodic"][axis]],
                    mirror=[axis for axis in range(3) if box["mirror"][axis]])
    walls = []
    for wall in setup["walls"]:
        flat = wall["plane"]
        plane = Plane(np.array(flat["point"], float), np.array(flat["normal"], float)) if flat else None
        walls.append(WallConditions(wall["name"], wall["contact_angle"], plane, wall["moves"],
                                    wall.get("free", False)))
    return Conditions(known=True, density=setup["density"], surface_tension=setup["surface_tension"],
                      gravity=None if setup["gravity_varies"] else np.array(setup["gravity"], float),
                      domain=domain, walls=walls, has_inlets=bool(setup["inlets"]))
