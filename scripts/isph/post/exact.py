"""The exact shape of a drop at rest, for the cases that have one."""
from dataclasses import dataclass
from typing import Optional

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.spatial import cKDTree

from .bodies import RESOLVED_PARTICLES, components, extent_of, main_part
from .conditions import Conditions, Domain
from .mesh import unit
from .snapshot import Snapshot
from .walls import Wall

PROFILE_POINTS = 1000


@dataclass(frozen=True)
class Equilibrium:
    name: str
    # Distance from the axis, and height along it, from the apex down.
    profile: np.ndarray
    origin: np.ndarray
    axis: np.ndarray
    # The direction along which a planar drop does not change; zero for a round one.
    along: np.ndarray
    domain: Domain
    # The wall that it rests on, by its place in the case's list.
    wall: Optional[int] = None

    def distance(self, points: np.ndarray) -> np.ndarray:
        """From the free surface, negative inside."""
        offsets = self.domain.offsets(points, self.origin)
        offsets -= np.outer(offsets @ self.along, self.along)
        heights = offsets @ self.axis
        places = np.column_stack([np.linalg.norm(offsets - np.outer(heights, self.axis), axis=1), heights])
        nearest = cKDTree(self.profile).query(places)[1]
        normals = unit(np.gradient(self.profile, axis=0))[:, ::-1] * [-1, 1]
        return np.sum((places - self.profile[nearest]) * normals[nearest], axis=1)


def young_laplace(amount: float, angle: float, weight: float, planar: bool) -> Optional[np.ndarray]:
    """The profile of a drop on a plane, or None if none is found.

    `amount` is the volume, or a planar drop's area of section, and `angle` is in radians. `weight` is
    density x gravity / tension, negative for a drop that hangs.
    """
    size = amount**(1 / 2 if planar else 1 / 3)
    bond = weight * size**2

    def shoot(apex_curvature: float) -> Optional[np.ndarray]:
        def rates(_: float, state: np.ndarray) -> list[float]:
            radius, depth, slope = state[:3]
            turning = apex_curvature + bond * depth
            if not planar:
                turning += apex_curvature - (np.sin(slope) / radius if radius > 0 else apex_curvature)
            section = 2 * radius if planar else np.pi * radius**2
            return [np.cos(slope), np.sin(slope), turning, section * np.sin(slope)]

        def meets_wall(_: float, state: np.ndarray) -> float:
            return state[2] - angle

        def turns_up(_: float, state: np.ndarray) -> float:
            return state[2] + 1e-3

        for event in (meets_wall, turns_up):
            setattr(event, "terminal", True)
        path = solve_ivp(rates, (0, 1e3), np.zeros(4), "DOP853", events=[meets_wall, turns_up], rtol=1e-8,
                         atol=1e-10 * min(apex_curvature, 1), dense_output=True)
        return path.sol(np.linspace(0, path.t[-1], PROFILE_POINTS)) if len(path.t_events[0]) else None

    def excess(log_curvature: float) -> float:
        path = shoot(np.exp(log_curvature))
        return np.nan if path is None else path[3, -1] - 1

    # A flatter apex holds more, and a puddle's is very flat. Hanging, too flat a one misses the angle.
    upper, stride = np.log(10), 0.5
    while stride > 1e-4 and upper > -200:
        lower = upper - stride
        found = excess(lower)
        if found >= 0:
            path = shoot(np.exp(brentq(excess, lower, upper, xtol=1e-9)))
            return None if path is None else size * np.column_stack([path[0], path[1, -1] - path[1]])
        upper, stride = (upper, stride / 2) if np.isnan(found) else (lower,
                                                                     stride * (1.3 if bond >= 0 else 1))
    return None


def equilibrium(snapshot: Snapshot, conditions: Conditions, walls: list[Wall]) -> Optional[Equilibrium]:
    """For one drop that floats without weight, or rests on or under a level plane with one angle."""
    tension, gravity, domain, spacing = (conditions.surface_tension, conditions.gravity, conditions.domain,
                                         snapshot.spacing)
    chosen = main_part(snapshot)
    points = snapshot.points[chosen]
    if not tension or gravity is None or conditions.has_inlets or len(points) < RESOLVED_PARTICLES:
        return None
    if "dried" in snapshot.fields:
        return None  # it is never at rest
    if np.any((snapshot.fields.get("pocket", 0) > 0) & (snapshot["curvature"] < 0)):
        return None  # it holds a bubble
    extent = extent_of(chosen, snapshot, domain)
    planar = len(extent.spans) == 1
    if len(extent.spans) > 1 or not _is_one_body(domain.offsets(points, extent.centroid), spacing):
        return None
    along = np.eye(3)[extent.spans[0]] if planar else np.zeros(3)
    amount = extent.volume / (domain.period(extent.spans[0]) if planar else 1)
    touched = [number for number, wall in enumerate(walls)
               if np.any(wall.nearest(points, spacing, 2 * spacing, 2 * spacing)[0] < spacing)]

    if not touched and not np.any(gravity):
        radius = np.sqrt(amount / np.pi) if planar else np.cbrt(3 * amount / (4 * np.pi))
        turn = np.linspace(0, np.pi, PROFILE_POINTS)
        return Equilibrium("cylinder" if planar else "sphere",
                           radius * np.column_stack([np.sin(turn), np.cos(turn)]), extent.centroid,
                           np.eye(3)[np.argmin(along)], along, domain)
    if len(touched) != 1:
        return None
    plane, degrees = walls[touched[0]].plane, conditions.walls[touched[0]].contact_angle
    if not plane or not degrees or np.linalg.norm(np.cross(gravity,
                                                           plane.normal)) > 1e-6 * np.linalg.norm(gravity):
        return None
    # A mirror plane that faces the wall makes the drop a bridge.
    if any(
            abs(plane.normal[axis]) > 1e-9 and extent.centroid[axis] == domain.min[axis]
            for axis in domain.mirror):
        return None
    weight = -conditions.density * float(gravity @ plane.normal) / tension
    # At 180 degrees the equation is singular on the axis.
    profile = young_laplace(amount, np.radians(min(degrees, 179.5)), weight, planar)
    if profile is None:
        return None
    return Equilibrium(f"{degrees:g}° Young-Laplace drop" if weight else f"{degrees:g}° cap", profile,
                       extent.centroid - plane.distance(extent.centroid) * plane.normal, plane.normal, along,
                       domain, touched[0])


def _is_one_body(points: np.ndarray, spacing: float) -> bool:
    sizes = np.bincount(components(points, 1.5 * spacing))
    return bool(np.sum(sizes >= RESOLVED_PARTICLES) == 1)
