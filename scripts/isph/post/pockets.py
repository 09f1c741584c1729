"""The parts of the liquid's surface that bound trapped gas."""
import numpy as np
from scipy.spatial import cKDTree

from .conditions import Domain
from .mesh import Mesh
from .snapshot import Snapshot

# In spacings: a triangle belongs to the marker that is nearest, if one is this near.
MARKER_REACH = 1.0


def has_pockets(snapshot: Snapshot) -> bool:
    return bool(np.any(snapshot.fields.get("pocket", 0)))


def pocket_faces(surface: Mesh, snapshot: Snapshot, domain: Domain, only_hollow: bool = False) -> Mesh:
    """`surface` may hold mirror images. `only_hollow` leaves out liquid that bulges into its pocket."""
    if not has_pockets(snapshot):
        return Mesh(surface.vertices, surface.triangles[:0])
    exposed = snapshot["surface"] > 0.2
    markers = (snapshot.points + snapshot["depth"][:, None] * snapshot["normal"])[exposed]
    chosen = ((snapshot["pocket"] > 0) & ((snapshot["curvature"] < 0) | (not only_hollow)))[exposed]
    middles = surface.corners.mean(axis=1)
    middles[:, domain.mirror] = domain.min[domain.mirror] + np.abs(middles - domain.min)[:, domain.mirror]
    if snapshot.geometry == "axisymmetric":
        middles[:, 0] = np.hypot(middles[:, 0], middles[:, 1])
    if snapshot.geometry != "3d":
        middles[:, 1] = 0
    nearest = cKDTree(markers).query(middles, distance_upper_bound=MARKER_REACH * snapshot.spacing)[1]
    return Mesh(surface.vertices, surface.triangles[np.append(chosen, False)[nearest]])
