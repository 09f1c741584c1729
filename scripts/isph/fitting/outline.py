"""The outline of a drop at the end of its run, as the target of a fit."""
import sys
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.optimize import least_squares
from scipy.spatial import cKDTree

from ..errors import InputError
from ..post.mesh import unit
from ..solver.core import core
from .target import Check, NoComparison

if TYPE_CHECKING:
    from ..post.figure import Figure

# As shares of the outline's size: a camera's noise, and the change of shape that a fit is to explain.
USUAL_NOISE = 1e-3
USUAL_SIGNAL = 0.03
NEIGHBOURS = 8
# In gaps between the surface's points: how far past the last of them it counts as going on.
OVERHANG = 2.5
# The number of bodies is checked this many steps apart.
STEPS_BETWEEN_CHECKS = 100


class Surface:
    """Points with their normals, between which it is taken as arcs of circles."""

    def __init__(self, rows: np.ndarray) -> None:
        self.points, self.normals = rows[:, :3], rows[:, 3:]
        self.tree = cKDTree(self.points)
        self.gap = float(np.median(self.tree.query(self.points, 2)[0][:, 1]))
        self.middle = (self.points.min(axis=0) + self.points.max(axis=0)) / 2

    def distances(self, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of points (x, z) in the plane through its middle, positive outside. Also the normals there."""
        points = np.insert(places, 1, self.middle[1], axis=1)
        gaps, near = self.tree.query(points, NEIGHBOURS)
        weights = np.exp((gaps[:, :1]**2 - gaps**2) / self.gap**2)
        weights /= weights.sum(axis=1, keepdims=True)
        normal = unit(np.einsum("ik,ikj->ij", weights, self.normals[near]))
        # A chord of a circle is at right angles to the mean of the normals at its ends.
        halfway = unit(self.normals[near] + normal[:, None])
        heights = np.einsum("ik,ikj,ikj->i", weights, points[:, None] - self.points[near], halfway)
        beyond = np.maximum(np.sqrt(np.maximum(gaps[:, 0]**2 - heights**2, 0)) - OVERHANG * self.gap, 0)
        return np.copysign(np.hypot(heights, beyond), heights), normal[:, ::2]


class Outline:
    """A camera's origin is not the case's, so the outline is moved to where it fits best."""

    def __init__(self, places: np.ndarray, is_radial: bool, case: "core.Case") -> None:
        """Each place is (r, z) or (x, z)."""
        middle = (places.min(axis=0) + places.max(axis=0)) / 2 * [not is_radial, 1]
        arms = places - middle
        self.places = places[np.argsort(np.arctan2(arms[:, 0], -arms[:, 1]), kind="stable")]
        self.is_radial = is_radial
        self.size = float(np.abs(arms).max())
        self.row_count = len(places)
        if not 1 < self.size / case.spacing < 1e4:
            raise InputError(f"the outline is {2 * self.size:g} m across, and the case's spacing is "
                             f"{case.spacing:g} m. Name its unit, as in 'z (mm)'")

    def settings(self, case: "core.Case") -> dict[str, Any]:
        return {}

    def stages(self) -> list[int]:
        return [self.row_count]

    def observe(self, simulation: "core.Simulation", case: "core.Case", rows: int,
                check: Check) -> np.ndarray:
        def bodies() -> float:
            return next(value for name, value, _ in simulation.measure() if name == "bodies")

        first, steps = bodies(), STEPS_BETWEEN_CHECKS if case.stops_when_steady else sys.maxsize
        while simulation.time < case.end and not simulation.is_steady and not simulation.has_run_dry:
            simulation.advance(case.end, steps, True, check)
            if case.stops_when_steady and bodies() > first:
                raise NoComparison(f"the liquid breaks up by t = {simulation.time:g} s")
        if case.stops_when_steady and not simulation.is_steady:
            raise NoComparison(f"the liquid is not at rest by time.end, which is {case.end:g} s")
        surface = simulation.surface()
        if len(surface) < NEIGHBOURS:
            raise NoComparison("too little of a free surface is left")
        for axis, place in ({0: 0.0} if case.geometry == "axisymmetric" else case.mirrors).items():
            image = surface.copy()
            image[:, axis], image[:, axis + 3] = 2 * place - image[:, axis], -image[:, axis + 3]
            surface = np.vstack([surface, image])
        return surface

    def _best_shift(self, surface: Surface) -> np.ndarray:
        """From the data to the run. It starts with the tops or the bottoms together, since one is cut off."""
        free = np.array([not self.is_radial, 1]) * self.size
        sides = self.places[:, 0]
        across = surface.middle[0] - (0 if self.is_radial else (sides.min() + sides.max()) / 2)
        results = []
        for end in (np.min, np.max):
            start = np.array([across, end(surface.points[:, 2]) - end(self.places[:, 1])])
            found = least_squares(lambda x: surface.distances(self.places + start + free * x)[0] / self.size,
                                  np.zeros(2), method="lm", xtol=1e-10)
            results.append((found.cost, start + free * found.x))
        return min(results, key=lambda result: result[0])[1]

    def residuals(self, observed: np.ndarray, rows: int) -> np.ndarray:
        surface = Surface(observed)
        return surface.distances(self.places + self._best_shift(surface))[0] / (USUAL_NOISE * self.size)

    def signal(self) -> float:
        return USUAL_SIGNAL / USUAL_NOISE

    def draw(self, observed: np.ndarray) -> "Figure":
        from ..post.figure import Figure
        from ..post.plots import unit_for
        surface = Surface(observed)
        distances, normals = surface.distances(self.places + self._best_shift(surface))
        length, small = unit_for("m", [self.places]), unit_for("m", [distances])
        figure = Figure(figsize=(7.5, 4.6), layout="constrained")
        shape, misses = figure.subplots(1, 2, sharey=True, width_ratios=[2.5, 1])
        shape.plot(*self.places.T / length.size, ".", color="0.45", markersize=4, label="data")
        shape.plot(*(self.places - distances[:, None] * normals).T / length.size, color="C3", linewidth=0.9,
                   label="fit")
        shape.set_aspect("equal", adjustable="datalim")
        shape.set(xlabel=length.titled("r" if self.is_radial else "x"), ylabel=length.titled("z"))
        shape.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2)
        misses.plot(distances / small.size, self.places[:, 1] / length.size, ".", color="0.45", markersize=3)
        misses.set_xlabel(small.titled("data outside the fit"))
        return figure
