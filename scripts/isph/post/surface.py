"""The closed surface of the liquid in a snapshot."""
import numpy as np
from scipy.spatial import ConvexHull

from .bodies import clusters
from .conditions import Conditions, Domain, Plane
from .level_set import PARTICLE_RADIUS, REACH, Cluster, LevelSet
from .mesh import Mesh, joined, unit
from .revolve import outline_of, revolved, revolved_volume
from .snapshot import Snapshot
from .walls import Wall

# The free surface moves no further than this, in spacings, to enclose the particles' volume.
LARGEST_OFFSET = 0.5
VOLUME_TOLERANCE = 1e-3


def liquid_surface(snapshot: Snapshot, conditions: Conditions, walls: list[Wall],
                   whole: bool = False) -> Mesh:
    """In metres, given the walls as they are then. `whole` adds the mirror images."""
    spacing, domain = snapshot.spacing, conditions.domain
    mirrors = domain.mirror if whole else []
    if snapshot.geometry == "3d":
        return _surface(snapshot, conditions.known, domain, walls, mirrors)
    # A section is drawn as a slab that is one spacing thick, in which the axis is a mirror.
    is_round = snapshot.geometry == "axisymmetric"
    slab = Domain(np.array([0 if is_round else domain.min[0], -spacing / 2, domain.min[2]]),
                  np.array([domain.max[0], spacing / 2, domain.max[2]]), sorted({1, *domain.periodic}),
                  [0] * is_round + domain.mirror)
    mesh = _surface(snapshot, conditions.known, slab, walls, mirrors)
    return revolved(outline_of(mesh, 0.01 * spacing), 1e-3 * spacing) if is_round else mesh


def _surface(snapshot: Snapshot, knows_domain: bool, domain: Domain, walls: list[Wall],
             mirrored: list[int]) -> Mesh:
    spacing, is_round = snapshot.spacing, snapshot.geometry == "axisymmetric"
    volumes = snapshot.volumes / snapshot.particle_volume
    sizes = volumes / (2 * np.pi * snapshot.points[:, 0] / spacing) if is_round else volumes
    low, high = np.full(3, -np.inf), np.full(3, np.inf)
    low[domain.periodic + domain.mirror] = domain.min[domain.periodic + domain.mirror] / spacing
    high[domain.periodic] = domain.max[domain.periodic] / spacing
    mirrors = {axis: float(low[axis]) for axis in mirrored}
    walls = [Wall(wall.corners / spacing, wall.plane and Plane(wall.plane.point / spacing, wall.plane.normal))
             for wall in walls]

    count = len(snapshot.points)
    normals, depths = _fit(snapshot, knows_domain)
    points, normals, sources = _with_images(snapshot.points / spacing, normals, domain, low, high)
    depths = depths[sources]
    meshes, at_boundaries, boundary_volume = [], [], 0.0
    for group in clusters(points, REACH):
        own = int(np.sum(group < count))
        if len(group) == 1:
            meshes += own * [_BALL.moved(points[group[0]])]
            continue
        fitted = group[np.isfinite(depths[group])]
        cluster = Cluster(points[group], sizes[sources[group]],
                          points[fitted] + depths[fitted, None] * normals[fitted], normals[fitted])
        volume = float(volumes[group[group < count]].sum())
        if own == len(group):
            meshes += _enclosing([LevelSet(cluster, low, high, walls)], volume, is_round, mirrors)
        elif own or np.any(np.all((cluster.points > low - 1) & (cluster.points < high + 1), axis=1)):
            # The parts of a drop that lies across a periodic boundary must move alike.
            at_boundaries.append(LevelSet(cluster, low, high, walls))
            boundary_volume += volume
    mesh = joined(meshes + _enclosing(at_boundaries, boundary_volume, is_round, mirrors))
    for axis, place in mirrors.items():
        mesh = mesh.with_reflection(axis, place, 1e-9)
    return Mesh(mesh.vertices * spacing, mesh.triangles)


def _fit(snapshot: Snapshot, knows_domain: bool) -> tuple[np.ndarray, np.ndarray]:
    """Normals, and depths in spacings: NaN for a particle that does not carry the fitted surface."""
    normals = snapshot["normal"].reshape(-1, 3).astype(float)
    depths = snapshot["depth"] / snapshot.spacing
    # Without the domain, nothing would stop the fitted surface from running on past a mirror plane.
    usable = knows_domain and bool(np.any(depths))
    carries = usable & (snapshot["surface"] > 0.2) & (depths < 1.5) & (np.linalg.norm(normals, axis=1) > 0.5)
    return normals, np.where(carries, depths, np.nan)


def _with_images(points: np.ndarray, normals: np.ndarray, domain: Domain, low: np.ndarray,
                 high: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Appends the periodic and mirror images that lie within reach of the domain, and gives their sources."""
    sources = np.arange(len(points))
    for axis in domain.periodic + domain.mirror:
        direction = np.eye(3)[axis]
        if axis in domain.mirror:
            maps = [(1 - 2 * direction, 2 * low[axis] * direction)]
        else:
            period = high[axis] - low[axis]
            turns = int(np.ceil(REACH / period))
            maps = [(np.ones(3), turn * period * direction) for turn in range(-turns, turns + 1) if turn]
        parts = [(points, normals, sources)]
        for signs, shift in maps:
            images = signs * points + shift
            kept = (images[:, axis] > low[axis] - REACH) & (images[:, axis] < high[axis] + REACH)
            parts.append((images[kept], signs * normals[kept], sources[kept]))
        points, normals, sources = (np.concatenate(arrays) for arrays in zip(*parts))
    return points, normals, sources


def _enclosing(level_sets: list[LevelSet], volume: float, is_round: bool,
               mirrors: dict[int, float]) -> list[Mesh]:
    """Moves the free surface along its normal until the meshes hold this volume."""
    def attempt(offset: float) -> tuple[float, float, list[Mesh]]:
        meshes = [level_set.mesh(offset, mirrors) for level_set in level_sets]
        held = sum(revolved_volume(mesh, level_set.low) if is_round else mesh.volume(level_set.low)
                   for mesh, level_set in zip(meshes, level_sets))
        return held - volume, offset, meshes

    if not volume:
        return []
    tries = [attempt(0.0)]
    slope = np.cbrt(36 * np.pi * volume**2)  # the area of a ball, for a start
    while abs(tries[-1][0]) > VOLUME_TOLERANCE * volume and len(tries) < 8 and slope > 0:
        excess, offset, _ = tries[-1]
        following = float(np.clip(offset - excess / slope, -LARGEST_OFFSET, LARGEST_OFFSET))
        if following == offset:
            break
        tries.append(attempt(following))
        slope = (tries[-1][0] - excess) / (following - offset)
    return min(tries, key=lambda result: abs(result[0]))[2]


def _ball() -> Mesh:
    """An icosahedron with the volume of one particle."""
    golden = (1 + np.sqrt(5)) / 2
    vertices = PARTICLE_RADIUS * unit(np.array(
        [np.roll([0, a, b * golden], turn) for turn in range(3) for a in (-1, 1) for b in (-1, 1)]))
    hull = ConvexHull(vertices)
    inward = np.linalg.det(vertices[hull.simplices]) < 0
    return Mesh(vertices / np.cbrt(hull.volume),
                np.where(inward[:, None], hull.simplices[:, ::-1], hull.simplices))


_BALL = _ball()
