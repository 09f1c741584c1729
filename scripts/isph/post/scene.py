"""What a picture shows: which way is up, the box in view, and the walls in it."""
from collections.abc import Iterable, Iterator, Sequence
from typing import Optional

import numpy as np

from .bodies import main_part
from .conditions import Conditions, Domain, Plane
from .mesh import Mesh, clipped, clipped_to_box, from_corners, joined, unit
from .snapshot import Snapshot
from .walls import Wall, walls_at

# The room round the liquid, as a share of its largest extent.
MARGIN = 0.15
CUT_CELLS = 100


def up_axis(conditions: Conditions) -> int:
    """It is z, unless gravity and the planes all point elsewhere."""
    directions = [wall.plane.normal for wall in conditions.walls if wall.plane]
    if conditions.gravity is not None and np.any(conditions.gravity):
        directions.append(conditions.gravity)
    axes = [int(np.argmax(np.abs(direction))) for direction in directions]
    axes = [axis for axis in sorted(axes, key=lambda axis: axis != 2) + [2, 1, 0]
            if axis not in conditions.domain.periodic]
    return axes[0] if axes else 2


def view_box(snapshots: Iterable[Snapshot], domain: Domain, whole: bool = True,
             walls: Sequence[Wall] = ()) -> Optional[np.ndarray]:
    """The two corners of a box with room for the liquid at all these times; None if there is no liquid.

    It also holds the free bodies of `walls`, which are as at t = 0, while those are near the liquid.
    """
    ends = []
    for snapshot in snapshots:
        points = snapshot.points[main_part(snapshot)]
        if len(points):
            # Spray counts while it is no further off than the rest of the liquid is wide.
            away = np.abs(snapshot.points - (points.min(axis=0) + points.max(axis=0)) / 2).max(axis=1)
            points = snapshot.points[away <= np.ptp(points, axis=0).max()]
            ends += [points.min(axis=0) - snapshot.spacing, points.max(axis=0) + snapshot.spacing]
            if snapshot.geometry == "axisymmetric":
                radius, _, top = ends[-1]
                ends += [np.array([way * radius, way * radius, top]) for way in (-1, 1)]
            for wall in walls_at(list(walls), snapshot) if any(wall.is_free for wall in walls) else []:
                corners = wall.corners.reshape(-1, 3)
                if wall.is_free and snapshot.geometry == "planar":
                    corners = corners * [1, 0, 1]
                if wall.is_free and len(corners) and np.linalg.norm(
                        corners.mean(axis=0) - points.mean(axis=0)) < 2 * np.ptp(points, axis=0).max():
                    ends += [corners.min(axis=0), corners.max(axis=0)]
    if not ends:
        return None
    low, high = np.min(ends, axis=0), np.max(ends, axis=0)
    images = 2 * domain.min - high
    if whole:
        low[domain.mirror] = images[domain.mirror]
    margin = MARGIN * np.max(high - low)
    low, high = low - margin, high + margin
    closed = domain.periodic + ([] if whole else domain.mirror)
    low[closed] = np.maximum(low, domain.min)[closed]
    high[domain.periodic] = np.minimum(high, domain.max)[domain.periodic]
    return np.array([low, high])


def _sheet(plane: Plane, box: np.ndarray) -> np.ndarray:
    """Two triangles of the plane that reach beyond the box."""
    middle = box.mean(axis=0)
    first = unit(np.cross(plane.normal, np.eye(3)[np.argmin(np.abs(plane.normal))]))
    sides = np.linalg.norm(box[1] - box[0]) * np.array([first, np.cross(plane.normal, first)])
    square = middle - plane.distance(middle) * plane.normal + np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]
                                                                        ]) @ sides
    return square[np.array([[0, 1, 2], [0, 2, 3]])]


def _cut_faces(wall: Wall, box: np.ndarray, mirrors: list[int]) -> Iterator[np.ndarray]:
    """Triangles where the sides of the box cut through a wall, so that it looks solid."""
    cell = np.max(box[1] - box[0]) / CUT_CELLS
    for axis, end in np.ndindex(3, 2):
        place = box[end, axis] + (0.01 - 0.02 * end) * cell  # clear of faces that lie on the box
        heights = wall.corners[..., axis] - place
        crossing = (heights.min(axis=1) < 0) & (heights.max(axis=1) > 0)
        if (axis in mirrors and not end) or not np.any(crossing):
            continue
        lines = [np.linspace(low, high, 2 + int((high - low) / cell)) for low, high in box.T]
        lines[axis] = np.array([place])
        nodes = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).squeeze(axis)
        numbers = np.arange(nodes.size // 3).reshape(nodes.shape[:2])
        a, b, c, d = numbers[:-1, :-1], numbers[1:, :-1], numbers[1:, 1:], numbers[:-1, 1:]
        triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)[:, ::1 if end == (axis != 1) else -1]
        nodes = nodes.reshape(-1, 3)
        distances = Wall(wall.corners[crossing]).nearest(nodes, cell / 2, np.inf, 0.005 * cell)[0]
        yield clipped(nodes[triangles], -np.minimum(distances, 2 * cell)[triangles])


def visible_walls(walls: list[Wall], domain: Domain, box: np.ndarray, whole: bool = True) -> Mesh:
    """The walls' faces within the box, without those that lie behind a plane."""
    low = box[0].copy()
    low[domain.mirror] = domain.min[domain.mirror]
    parts = []
    for wall in walls:
        corners = clipped_to_box(_sheet(wall.plane, box) if wall.plane else wall.corners, low, box[1])
        if not wall.plane:
            corners = np.concatenate([
                corners, *_cut_faces(wall, np.array([low, box[1]]), domain.mirror * whole)])
        for other in walls:
            if other.plane and other is not wall:
                corners = clipped(corners, other.plane.distance(corners))
        parts.append(from_corners(corners))
    mesh = joined(parts)
    for axis in domain.mirror if whole else []:
        mesh = mesh.with_reflection(axis, domain.min[axis], 0)
    return mesh
