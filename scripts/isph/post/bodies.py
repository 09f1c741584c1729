"""Separate bodies of liquid."""
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from .conditions import Domain
from .snapshot import Snapshot

# As in the measurements: a smaller body has no shape to speak of.
RESOLVED_PARTICLES = 32


def components(points: np.ndarray, reach: float) -> np.ndarray:
    """A label for each point, shared by all that a chain of steps shorter than `reach` connects."""
    pairs = cKDTree(points).query_pairs(reach, output_type="ndarray")
    links = coo_matrix((np.ones(len(pairs), bool), pairs.T), shape=(len(points), len(points)))
    return connected_components(links, directed=False)[1]


def clusters(points: np.ndarray, gap: float) -> list[np.ndarray]:
    """The indices of groups that are at least `gap` apart, largest first. Cheap, for any spread of points."""
    if not len(points):
        return []
    cells = np.floor(points / gap)
    order = np.lexsort(cells.T)
    is_first = np.append(True, np.any(np.diff(cells[order], axis=0) != 0, axis=1))
    labels = components(cells[order[is_first]], 1.8)[np.cumsum(is_first) - 1]
    groups = np.split(order[np.argsort(labels, kind="stable")], np.cumsum(np.bincount(labels))[:-1])
    return sorted(groups, key=len, reverse=True)


def main_part(snapshot: Snapshot) -> np.ndarray:
    """The indices of the particles, without the spray, which may have flown far from anything to see."""
    groups = clusters(snapshot.points, 2 * snapshot.spacing)
    kept = [group for group in groups if len(group) >= min(RESOLVED_PARTICLES, len(groups[0]))]
    return np.concatenate(kept) if kept else np.arange(len(snapshot.points))


@dataclass(frozen=True)
class Extent:
    """Of some liquid together with the mirror images that it touches."""

    centroid: np.ndarray
    volume: float
    # The periodic axes that it goes all the way round.
    spans: list[int]


def extent_of(chosen: np.ndarray, snapshot: Snapshot, domain: Domain) -> Extent:
    """Of the particles with these indices."""
    points, volumes = snapshot.points[chosen], snapshot.volumes[chosen]
    origin, spans = points[0].copy(), []
    for axis in domain.periodic:
        places = np.sort(points[:, axis])
        gaps = np.diff(places, append=places[0] + domain.period(axis))
        widest = np.argmax(gaps)
        origin[axis] = places[widest] + gaps[widest] / 2 - domain.period(axis) / 2
        if gaps[widest] < 2 * snapshot.spacing:
            spans.append(axis)
    centroid = origin + np.average(domain.offsets(points, origin), axis=0, weights=volumes)
    if snapshot.geometry == "axisymmetric":
        centroid[:2] = 0
    volume = float(volumes.sum())
    for axis in domain.periodic:
        along = domain.period(axis) / 2 if axis in spans else centroid[axis] - domain.min[axis]
        centroid[axis] = domain.min[axis] + along % domain.period(axis)
    for axis in domain.mirror:
        if points[:, axis].min() < domain.min[axis] + snapshot.spacing:
            centroid[axis] = domain.min[axis]
            volume *= 2
    return Extent(centroid, volume, spans)
