"""A section through the liquid: its particles, its surface, the walls and the exact shape."""
from typing import Optional

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from .bodies import clusters, extent_of
from .conditions import Conditions
from .exact import Equilibrium
from .figure import Figure
from .mesh import Mesh
from .pockets import has_pockets, pocket_faces
from .scene import up_axis
from .snapshot import Snapshot
from .units import fitting_unit, quantity, si_unit
from .view import BODY, WALL
from .walls import Wall

EXACT_COLOUR = "#d1342f"
POCKET_COLOUR = "#e0559c"
WIDTH = 6.0  # inches
RASTER_CELLS = 260
# They mean something only on the outer layer.
SURFACE_FIELDS = ("coverage", "evaporation_flux")


def carried_fields(snapshot: Snapshot) -> list[str]:
    """Those of heat, solutes, surfactant, evaporation and yield stress that the snapshot has."""
    return [name for name in snapshot.fields
            if name in ("temperature", "yielded", *SURFACE_FIELDS) or name.endswith("_concentration")]


def _cut_axis(conditions: Conditions, box: np.ndarray) -> int:
    """The level axis with least to see along it: y, unless x is clearly shorter or a plane leans in y."""
    first, second = (axis for axis in range(3) if axis != up_axis(conditions))
    for wall in conditions.walls:
        if wall.plane and (abs(wall.plane.normal[first]) > 1e-6) != (abs(wall.plane.normal[second]) > 1e-6):
            return second if abs(wall.plane.normal[first]) > 1e-6 else first
    sizes = box[1] - box[0]
    return first if sizes[second] > 1.2 * sizes[first] else second


def draw_section(snapshot: Snapshot, conditions: Conditions, walls: list[Wall], surface: Mesh,
                 exact: Optional[Equilibrium], across: Optional[int], box: np.ndarray,
                 field: str = "pressure") -> Figure:
    """Through the largest body's centroid, at right angles to the axis `across`. There must be liquid.

    The particles are coloured by `field`.
    """
    domain, spacing = conditions.domain, snapshot.spacing
    if across is None:
        across = _cut_axis(conditions, box) if snapshot.geometry == "3d" else 1
    shown = sorted((axis for axis in range(3) if axis != across),
                   key=lambda axis: axis == up_axis(conditions))
    largest = clusters(snapshot.points, 2 * spacing)[0]
    # Just off the centre, which is often a plane of the lattice or of the surface's own grid.
    place = extent_of(largest, snapshot, domain).centroid[across] + 0.01 * spacing
    length = fitting_unit("m", np.abs(box[:, shown]).max())
    width, height = (box[1] - box[0])[shown]

    figure = Figure(figsize=(WIDTH, float(np.clip(4.6 * height / width, 1.2, 4.2)) + 1.1),
                    layout="constrained")
    axes = figure.subplots()
    axes.set(aspect="equal", xlim=box[:, shown[0]] / length.size, ylim=box[:, shown[1]] / length.size,
             xlabel=length.titled("xyz"[shown[0]]), ylabel=length.titled("xyz"[shown[1]]))
    axes.grid(False)
    axes.set_title(f"Section at {'xyz'[across]} = {length.text(round(place / spacing, 1) * spacing, 3)}, "
                   f"t = {quantity(snapshot.time, 's')}", fontsize="medium", pad=24)

    cell = max(width, height) / RASTER_CELLS
    lines = [np.linspace(low, high, 2 + int((high - low) / cell)) for low, high in box[:, shown].T]
    nodes = np.full((len(lines[1]), len(lines[0]), 3), place)
    nodes[..., shown[0]], nodes[..., shown[1]] = np.meshgrid(*lines)
    lines = [line / length.size for line in lines]
    folded = nodes.reshape(-1, 3).copy()
    folded[:, domain.mirror] = domain.min[domain.mirror] + np.abs(folded - domain.min)[:, domain.mirror]
    clearance = np.full(nodes.shape[:2], np.inf)
    for is_free, colour in ((False, WALL), (True, BODY)):
        distances = np.full(len(folded), np.inf)
        for wall in (wall for wall in walls if wall.is_free == is_free):
            distances = np.minimum(distances, wall.nearest(folded, cell, np.inf, 0.01 * cell)[0])
        distances = np.clip(distances / cell, -2, 2).reshape(nodes.shape[:2])
        if distances.min() < 0:
            axes.contourf(*lines, distances, levels=[-3, 0], colors=[colour])
        clearance = np.minimum(clearance, distances)

    points, values = _slab(snapshot, conditions, across, place, field)
    unit = fitting_unit(si_unit(field), np.abs(values).max(initial=0))
    dots = axes.scatter(*(points[:, shown].T / length.size), c=values / unit.size, linewidths=0,
                        rasterized=len(points) > 5000)
    if len(points):
        # A drop at rest has one pressure, and the colours should not make much of its last digits.
        low, high = np.percentile(values / unit.size, [1, 99])
        spread = max(high - low, (1e-5 if unit.label == "K" else 0.1) * max(abs(low), abs(high))) or 1
        dots.set_clim((low + high - spread) / 2, (low + high + spread) / 2)
    bar = axes.inset_axes([1.02, 0, 0.025 * max(1, height / width), 1])
    bar.grid(False)
    figure.colorbar(dots, cax=bar, label=unit.titled(field.replace("_", " ")))
    axes.add_collection(LineCollection(surface.cut(across, place)[..., shown] / length.size, colors="black",
                                       linewidths=0.9, capstyle="round"))
    legend = [Line2D([], [], color="black", linewidth=0.9, label="surface of the liquid")]
    if has_pockets(snapshot):
        outline = pocket_faces(surface, snapshot, domain).cut(across, place)[..., shown] / length.size
        axes.add_collection(LineCollection(outline, colors=POCKET_COLOUR, linewidths=1.8, capstyle="round"))
        legend.append(Line2D([], [], color=POCKET_COLOUR, linewidth=1.8, label="against trapped gas"))
    if exact:
        distances = exact.distance(nodes.reshape(-1, 3)).reshape(clearance.shape)
        if distances.min() < 0 < distances.max():
            axes.contour(*lines, np.ma.masked_where(clearance < -1, distances), levels=[0],
                         colors=EXACT_COLOUR, linewidths=1.4, linestyles="dashed")
            legend.append(
                Line2D([], [], color=EXACT_COLOUR, linestyle="dashed", label=f"exact {exact.name} at rest"))
    axes.legend(handles=legend, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, borderaxespad=0.1)

    # Markers are sized in points, so the size of the axes must be known first.
    figure.draw_without_rendering()
    points_per_metre = axes.get_window_extent().width * 72 / figure.dpi / width
    dots.set_sizes([max(0.8 * spacing * points_per_metre, 0.5)**2])
    return figure


def _slab(snapshot: Snapshot, conditions: Conditions, across: int,
          place: float, field: str) -> tuple[np.ndarray, np.ndarray]:
    """The particles in a layer one spacing thick, with their mirror images, and their values."""
    domain = conditions.domain
    # Not centred, since layers of the lattice often lie half a spacing to either side.
    start = place - 0.3 * snapshot.spacing
    if across in domain.mirror:
        start = max(start, domain.min[across])
    inside = (snapshot.points[:, across] >= start) & (snapshot.points[:, across] < start + snapshot.spacing)
    if field in SURFACE_FIELDS:
        inside &= snapshot["surface"] > 0.5
    points, values = snapshot.points[inside], snapshot[field][inside]
    if snapshot.geometry == "axisymmetric":
        points, values = np.vstack([points, points * [-1, 1, 1]]), np.tile(values, 2)
    for axis in domain.mirror:
        if axis != across:
            images = points.copy()
            images[:, axis] = 2 * domain.min[axis] - images[:, axis]
            points, values = np.vstack([points, images]), np.tile(values, 2)
    return points, values
