"""From the section of an axisymmetric run to the whole."""
import numpy as np

from .mesh import Mesh, area_vectors

SECTORS = 96


def outline_of(slab: Mesh, place: float) -> np.ndarray:
    """The segments [n, 2, 2] of (x, z) in which a mesh meets y = place, with the inside on their left."""
    above = slab.corners[..., 1] > place
    normals = area_vectors(slab.corners[above.any(axis=1) & ~above.all(axis=1)])[:, ::2]
    segments = slab.cut(1, place)[..., ::2]
    along = segments[:, 1] - segments[:, 0]
    backward = along[:, 1] * normals[:, 0] < along[:, 0] * normals[:, 1]
    return np.where(backward[:, None, None], segments[:, ::-1], segments)


def revolved(outline: np.ndarray, resolution: float) -> Mesh:
    """Round the z axis. Ends that are nearer than `resolution` to each other are joined, or to the axis."""
    ends, numbers = np.unique(np.round(outline.reshape(-1, 2) / resolution), axis=0, return_inverse=True)
    ends, numbers = ends * resolution, numbers.reshape(-1, 2)
    on_axis = ends[:, 0] <= resolution
    numbers = numbers[(numbers[:, 0] != numbers[:, 1]) & ~on_axis[numbers].all(axis=1)]
    angles = 2 * np.pi * (np.arange(SECTORS) + 0.5) / SECTORS
    # A polygon this much wider than the circle has its area.
    widening = np.sqrt(2 * np.pi / SECTORS / np.sin(2 * np.pi / SECTORS))
    radii = np.where(on_axis, 0, widening * ends[:, 0])[:, None]
    vertices = np.dstack(np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles), ends[:, 1:]))
    rings = SECTORS * np.arange(len(ends))[:, None] + np.where(on_axis[:, None], 0, np.arange(SECTORS))
    a, b = rings[numbers[:, 0]], rings[numbers[:, 1]]
    next_a, next_b = np.roll(a, -1, axis=1), np.roll(b, -1, axis=1)
    triangles = np.stack([a, next_a, b, next_a, next_b, b], axis=-1).reshape(-1, 3)
    triangles = triangles[triangles[:, 0] != triangles[:, 1]]
    used, triangles = np.unique(triangles[triangles[:, 1] != triangles[:, 2]], return_inverse=True)
    return Mesh(vertices.reshape(-1, 3)[used], triangles.reshape(-1, 3))


def revolved_volume(slab: Mesh, origin: np.ndarray) -> float:
    """Of a section that is drawn as a slab of thickness 1. The mesh is as for `Mesh.volume`."""
    corners = slab.corners - origin
    tetrahedra = np.sum(area_vectors(corners) * corners[:, 0], axis=1) / 3
    return float(2 * np.pi * np.sum(tetrahedra * (origin[0] + corners[..., 0].sum(axis=1) / 4)))


def turned_to(places: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """Vectors of the section, as they are at these places round the axis."""
    turned = (vectors[:, 0] + 1j * vectors[:, 1]) * np.exp(1j * np.arctan2(places[:, 1], places[:, 0]))
    return np.column_stack([turned.real, turned.imag, vectors[:, 2]])
