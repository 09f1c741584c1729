"""The walls, where they are at the time of a snapshot."""
from dataclasses import dataclass, field
from typing import Optional

import numpy as np
from scipy.spatial import cKDTree

from .conditions import Domain, Plane
from .files import open_grid
from .mesh import clipped_to_box, scattered
from .run import Run
from .snapshot import Snapshot


@dataclass(frozen=True)
class Wall:
    # Triangles [n, 3, 3] from walls.hdf. A plane has none, since the file cuts it off near the first liquid.
    corners: np.ndarray
    plane: Optional[Plane] = None
    # The box round whose periods it wraps as it moves.
    domain: Domain = field(default_factory=Domain)
    is_free: bool = False

    def moved(self, pose: np.ndarray) -> "Wall":
        turn, shift = pose[:, :3], pose[:, 3]
        plane = Plane(turn @ self.plane.point + shift, turn @ self.plane.normal) if self.plane else None
        return Wall(_wrapped(self.corners @ turn.T + shift, self.domain), plane, is_free=self.is_free)

    def nearest(self, points: np.ndarray, step: float, reach: float, margin: float) -> tuple[np.ndarray, ...]:
        """The signed distance of each point, good to a fraction of `step`, and the wall's normal there.

        Only faces within `margin` of the points' box count. A point with none in `reach` is infinitely far.
        """
        if self.plane:
            return self.plane.distance(points), np.broadcast_to(self.plane.normal, points.shape)
        distances, normals = np.full(len(points), np.inf), np.zeros(points.shape)
        if len(points):
            near = clipped_to_box(self.corners, points.min(axis=0) - margin, points.max(axis=0) + margin)
            samples, directions = scattered(near, step)
            if len(samples):
                tree = cKDTree(samples, balanced_tree=False, compact_nodes=False)
                gaps, numbers = tree.query(points, distance_upper_bound=reach)
                found = np.isfinite(gaps)
                numbers[found] = _facing_samples(tree, directions, points[found], numbers[found], step)
                normals[found] = directions[numbers[found]]
                heights = np.sum((points[found] - samples[numbers[found]]) * normals[found], axis=1)
                # Beyond the end of a face, the height above its plane understates the distance.
                distances[found] = np.copysign(np.maximum(np.abs(heights), gaps[found] - step), heights)
        return distances, normals


def _wrapped(corners: np.ndarray, domain: Domain) -> np.ndarray:
    """Those periodic images of the triangles that come within half a period of the box."""
    for axis in domain.periodic if len(corners) else []:
        period = domain.period(axis)
        first = np.floor((domain.min[axis] - corners[..., axis].max()) / period - 0.5) + 1
        end = np.ceil((domain.max[axis] - corners[..., axis].min()) / period + 0.5)
        corners = np.concatenate([corners + count * period * np.eye(3)[axis]
                                  for count in np.arange(first, end)])
    return corners


def _facing_samples(tree: cKDTree, normals: np.ndarray, points: np.ndarray, nearest: np.ndarray,
                    step: float) -> np.ndarray:
    """Beyond an edge the nearest face may be seen edge-on and tell the wrong side. Its neighbour does not."""
    offsets = points - tree.data[nearest]
    gaps = np.linalg.norm(offsets, axis=1)
    oblique = (gaps > step) & (np.abs(np.sum(offsets * normals[nearest], axis=1)) < gaps / 2)
    count = min(24, tree.n)
    if count < 2 or not np.any(oblique):
        return nearest
    others = tree.query(points[oblique], k=count)[1]
    heights = np.sum((points[oblique, None] - tree.data[others]) * normals[others], axis=2)
    chosen = nearest.copy()
    chosen[oblique] = others[np.arange(len(others)), np.argmax(np.abs(heights), axis=1)]
    return chosen


def read_walls(run: Run) -> list[Wall]:
    """As they are at t = 0, in the order of the case."""
    corners, owners = np.empty((0, 3, 3)), np.empty(0, int)
    if (run.directory / "walls.hdf").exists():
        with open_grid(run.directory / "walls.hdf") as file:
            grid = file["VTKHDF"]
            offsets, connectivity = grid["Offsets"][:], grid["Connectivity"][:]
            starts, sizes = offsets[:-1], np.diff(offsets)
            fans = [starts[sizes > last, None] + [0, last - 1, last] for last in (2, 3)]
            triangles = connectivity[np.vstack(fans)]
            corners = grid["Points"][:].reshape(-1, 3)[triangles]
            owners = grid["PointData/wall"][:][triangles[:, 0]]
    planes = [wall.plane for wall in run.conditions.walls] or [None] * (owners.max(initial=-1) + 1)
    moving = {number for number, wall in enumerate(run.conditions.walls) if wall.moves}
    free = {number for number, wall in enumerate(run.conditions.walls) if wall.is_free}
    return [Wall(corners[:0] if plane else corners[owners == number], plane,
                 run.conditions.domain if number in moving else Domain(), number in free)
            for number, plane in enumerate(planes)]


def walls_at(walls: list[Wall], snapshot: Snapshot) -> list[Wall]:
    if len(snapshot.wall_poses) != len(walls):
        return walls
    return [wall.moved(pose) for wall, pose in zip(walls, snapshot.wall_poses)]
