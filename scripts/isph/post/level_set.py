"""A function on a grid that is negative in a cluster of liquid. Lengths are in spacings.

Where the scheme has fitted a surface, the function is the distance from it. Elsewhere it follows the smoothed
share of space that the particles fill. Walls, mirror planes and periodic boundaries cut it off.
"""
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter, map_coordinates
from scipy.spatial import cKDTree
from skimage.measure import marching_cubes

from .conditions import trimmed
from .contact_line import sharpened
from .mesh import Mesh, unit
from .walls import Wall

# The Gaussian's deviation: the least that hides the lattice.
SMOOTHING = 0.8
# No surface lies further than this from a particle, and no particle acts further.
REACH = 3.0
PARTICLE_RADIUS = (3 / (4 * np.pi))**(1 / 3)
# Cells are half a spacing until there would be this many, and a whole one until the second figure.
PREFERRED_NODES, MOST_NODES = 4e5, 3e7


@dataclass(frozen=True)
class Cluster:
    points: np.ndarray
    # The space that each fills.
    sizes: np.ndarray
    # Points of the fitted surface, and the outward normals there.
    markers: np.ndarray
    normals: np.ndarray


class LevelSet:
    def __init__(self, cluster: Cluster, low: np.ndarray, high: np.ndarray, walls: list[Wall]) -> None:
        """The liquid ends at the box from `low` to `high`, whose sides may be infinitely far."""
        low, high = trimmed(np.array([low, high]), [wall.plane for wall in walls if wall.plane])
        self.low = np.maximum(cluster.points.min(axis=0) - REACH, low)
        size = np.maximum(np.minimum(cluster.points.max(axis=0) + REACH, high) - self.low, 1e-3)
        cell = max(float(np.clip(np.cbrt(size.prod() / PREFERRED_NODES), 0.5, 1)),
                   np.cbrt(size.prod() / MOST_NODES))
        counts = np.ceil(size / cell - 1e-6).astype(int)
        self.cell = size / counts
        # The smoothing needs what lies just outside the box.
        margin = np.ceil(REACH / np.maximum(self.cell, cell / 2)).astype(int)
        start = self.low - margin * self.cell
        smoothing = SMOOTHING / self.cell
        density = gaussian_filter(
            _deposit((cluster.points - start) / self.cell, cluster.sizes, counts + 1 + 2 * margin), smoothing,
            mode="constant") / self.cell.prod()

        near = density > 1e-3
        nodes = start + np.argwhere(near) * self.cell
        clearance = np.full(density.shape, REACH, np.float32)
        solid = np.full(density.shape, -REACH, np.float32)
        for wall in walls:
            distances = _wall_distances(wall, nodes, cluster.points)
            clearance[near] = np.minimum(clearance[near], distances)
            if not wall.plane or wall.plane.axis is None:
                solid[near] = np.maximum(solid[near], -distances)
        room = gaussian_filter(np.clip(0.5 + clearance / cell, 0, 1), smoothing, mode="nearest")
        share = density / np.maximum(room, 0.02)

        inner = tuple(slice(m, m + n + 1) for m, n in zip(margin, counts))
        share, near = share[inner], near[inner]
        self.free = (0.5 - np.minimum(share, 1)) * np.float32(SMOOTHING * np.sqrt(2 * np.pi))
        self._follow_fitted_surface(cluster, near & (share < 0.99))
        self._cover_thin_liquid(cluster.points, near)
        self.solid = solid[inner]
        # However the fitted surface runs on, there is no liquid far from the particles.
        self.limit = np.maximum(self.solid, np.where(near, 100 * (0.005 - share), 1)).astype(np.float32)

    def _places(self, chosen: np.ndarray) -> np.ndarray:
        return self.low + np.argwhere(chosen) * self.cell

    def _follow_fitted_surface(self, cluster: Cluster, chosen: np.ndarray) -> None:
        if not len(cluster.markers):
            return
        tree = cKDTree(cluster.markers)
        nodes, values = self._places(chosen), self.free[chosen]
        for first in range(0, len(nodes), 50_000):
            part = slice(first, first + 50_000)
            gaps, numbers = tree.query(nodes[part], k=10, distance_upper_bound=REACH)
            weights = np.exp(-np.minimum(gaps, REACH)**2)
            weights -= weights[:, -1:]  # so that nothing jumps when the nearest markers change
            numbers = np.minimum(numbers, len(cluster.markers) - 1)
            normals = cluster.normals[numbers]
            mean_normal = unit(np.einsum("nk,nki->ni", weights, normals))
            # A chord of a sphere or a cylinder is at right angles to the sum of the normals at its ends.
            heights = np.einsum("nki,nki->nk", nodes[part, None] - cluster.markers[numbers],
                                normals + mean_normal[:, None]) / 2
            doubt = 1e-3  # the weight of a marker 2.6 spacings away
            values[part] = (np.sum(weights * heights, axis=1) + doubt * values[part]) / (weights.sum(1) +
                                                                                         doubt)
        self.free[chosen] = values

    def _cover_thin_liquid(self, points: np.ndarray, near: np.ndarray) -> None:
        """Threads and specks too thin to have a surface get a ball round each particle."""
        values = map_coordinates(self.free, ((points - self.low) / self.cell).T, order=1, cval=-1)
        if np.any(values > 0.25):
            gaps = cKDTree(points[values > 0.25]).query(self._places(near), distance_upper_bound=REACH)[0]
            self.free[near] = np.minimum(self.free[near], gaps - PARTICLE_RADIUS)

    def mesh(self, offset: float, open_at: dict[int, float]) -> Mesh:
        """With the free surface moved outward by `offset`. It is left open at the given mirror planes."""
        free = self.free - np.float32(offset)
        values = np.maximum(free, self.limit)
        # A node on the surface would give triangles with no area.
        values[np.abs(values) < 1e-3] = 1e-3
        if values.min() > 0:
            return Mesh(np.empty((0, 3)), np.empty((0, 3), int))
        # A layer of large values puts faces on the sides of the box, with sharp edges.
        before = np.array([0 if open_at.get(axis) == self.low[axis] else 1 for axis in range(3)])
        values = np.pad(values, [(layers, 1) for layers in before], constant_values=1e3)
        vertices, triangles = marching_cubes(values, 0)[:2]
        places = sharpened(vertices.astype(float) - before, triangles, free, self.solid, self.cell)
        return Mesh(self.low + places * self.cell, triangles.astype(int))


def _deposit(places: np.ndarray, sizes: np.ndarray, shape: np.ndarray) -> np.ndarray:
    """Shares each point, given in cells, among the eight nodes round it."""
    inside = np.all((places >= 0) & (places < shape - 1), axis=1)
    places, sizes = places[inside], sizes[inside]
    cells = places.astype(int)
    total = np.zeros(shape.prod(), np.float32)
    for corner in np.ndindex(2, 2, 2):
        weights = np.prod(1 - np.abs(places - cells - corner), axis=1)
        nodes = np.ravel_multi_index(tuple((cells + corner).T), tuple(shape))
        total += np.bincount(nodes, sizes * weights, total.size)
    return total.reshape(shape)


def _wall_distances(wall: Wall, nodes: np.ndarray, particles: np.ndarray) -> np.ndarray:
    distances, normals = wall.nearest(nodes, step=0.5, reach=REACH, margin=1)
    if not wall.plane:
        # The dry side of a thin plate counts as solid, or the liquid would seem to seep through.
        close = np.flatnonzero(np.isfinite(distances) & (distances > 0))
        if len(close):
            to_liquid = particles[cKDTree(particles).query(nodes[close])[1]] - nodes[close]
            distances[close[distances[close] + np.sum(to_liquid * normals[close], axis=1) < -0.4]] *= -1
    return distances
