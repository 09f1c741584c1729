"""Triangle meshes."""
from dataclasses import dataclass
from typing import Optional

import numpy as np


def unit(vectors: np.ndarray) -> np.ndarray:
    """Zero vectors stay zero."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.where(lengths > 0, lengths, 1)


def area_vectors(corners: np.ndarray) -> np.ndarray:
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


@dataclass(frozen=True)
class Mesh:
    vertices: np.ndarray
    # Anticlockwise, seen from outside.
    triangles: np.ndarray

    @property
    def corners(self) -> np.ndarray:
        return self.vertices[self.triangles]

    def volume(self, origin: Optional[np.ndarray] = None) -> float:
        """The mesh must be closed, except along planes through the origin."""
        if not len(self.triangles):
            return 0.0
        corners = self.corners - (self.vertices[0] if origin is None else origin)
        return float(np.sum(area_vectors(corners) * corners[:, 0]) / 3)

    def moved(self, shift: np.ndarray) -> "Mesh":
        return Mesh(self.vertices + shift, self.triangles)

    def with_reflection(self, axis: int, place: float, tolerance: float) -> "Mesh":
        """The two halves share the vertices that lie on the mirror."""
        count = len(self.vertices)
        copied = np.abs(self.vertices[:, axis] - place) > tolerance
        images = self.vertices[copied]
        images[:, axis] = 2 * place - images[:, axis]
        numbers = np.where(copied, count + np.cumsum(copied) - 1, np.arange(count))
        return Mesh(np.vstack([self.vertices, images]),
                    np.vstack([self.triangles, numbers[self.triangles][:, ::-1]]))

    def cut(self, axis: int, place: float) -> np.ndarray:
        """The segments [n, 2, 3] in which a coordinate plane meets the mesh."""
        start = self.corners
        end = np.roll(start, -1, axis=1)
        crosses = (start[..., axis] > place) != (end[..., axis] > place)
        start, end = start[crosses], end[crosses]
        share = (place - start[:, axis]) / (end[:, axis] - start[:, axis])
        return (start + share[:, None] * (end - start)).reshape(-1, 2, 3)


def joined(meshes: list[Mesh]) -> Mesh:
    starts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes])
    return Mesh(np.vstack([np.empty((0, 3))] + [mesh.vertices for mesh in meshes]),
                np.vstack([np.empty((0, 3), int)] + [mesh.triangles + n for mesh, n in zip(meshes, starts)]))


def from_corners(corners: np.ndarray) -> Mesh:
    return Mesh(corners.reshape(-1, 3), np.arange(3 * len(corners)).reshape(-1, 3))


def clipped(corners: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """The parts of the triangles [n, 3, 3] where a height, given at their corners, is not negative."""
    count = np.sum(heights >= 0, axis=1)
    parts = [corners[count == 3]]
    for kept in (1, 2):
        chosen = np.flatnonzero(count == kept)
        # Turn each triangle so that the corner which is alone on its side comes first.
        alone = np.argmax((heights[chosen] >= 0) == (kept == 1), axis=1)
        order = (chosen[:, None], (alone[:, None] + np.arange(3)) % 3)
        a, b, c = corners[order].transpose(1, 0, 2)
        height_a, height_b, height_c = heights[order].T[..., None]
        ab = a + (b - a) * height_a / (height_a - height_b)
        ac = a + (c - a) * height_a / (height_a - height_c)
        pieces = [(a, ab, ac)] if kept == 1 else [(ab, b, c), (ab, c, ac)]
        parts += [np.stack(piece, axis=1) for piece in pieces]
    return np.concatenate(parts)


def clipped_to_box(corners: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    for axis in range(3):
        corners = clipped(corners, corners[..., axis] - low[axis])
        corners = clipped(corners, high[axis] - corners[..., axis])
    return corners


def scattered(corners: np.ndarray, step: float) -> tuple[np.ndarray, np.ndarray]:
    """Points on the triangles, no further apart than `step`, and the unit normal at each."""
    points, normals = [np.empty((0, 3))], [np.empty((0, 3))]
    corners = corners[np.linalg.norm(area_vectors(corners), axis=1) > 1e-9 * step**2]
    while len(corners):
        lengths = np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=2)
        small = lengths.max(axis=1) <= 1.5 * step
        points.append(corners[small].mean(axis=1))
        normals.append(unit(area_vectors(corners[small])))
        large = np.flatnonzero(~small)
        order = (np.argmax(lengths[large], axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = corners[large[:, None], order].transpose(1, 0, 2)
        corners = np.concatenate([
            np.stack([a, (a + b) / 2, c], axis=1),
            np.stack([(a + b) / 2, b, c], axis=1)])
    return np.vstack(points), np.vstack(normals)
