"""A deposit as a map of its mass on each area."""
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .conditions import Domain
from .deposits import Deposit
from .units import fitting_unit

COLOURS = "YlOrBr"
# Of a drawn disc, across.
DISC_CELLS = 400


def _edges(places: np.ndarray, spacing: float, origin: float = 0) -> np.ndarray:
    """Of cells a spacing wide, with an empty one at each end."""
    steps = (places - origin) / spacing
    return origin + spacing * np.arange(np.floor(steps.min()) - 1, np.floor(steps.max()) + 3)


def _with_images(deposit: Deposit, domain: Domain) -> tuple[np.ndarray, np.ndarray]:
    points, masses = deposit.points, deposit.masses
    for axis in domain.mirror:
        images = points.copy()
        images[:, axis] = 2 * domain.min[axis] - images[:, axis]
        points, masses = np.vstack([points, images]), np.tile(masses, 2)
    return points, masses


def _paint(axes: Axes, names: str, across: np.ndarray, along: np.ndarray, density: np.ndarray) -> None:
    length = fitting_unit("m", max(np.abs(across).max(), np.abs(along).max()))
    unit = fitting_unit("kg/m^2", density.max())
    mesh = axes.pcolormesh(across / length.size, along / length.size, density.T / unit.size, cmap=COLOURS,
                           vmin=0, rasterized=True)
    axes.set(aspect="equal", xlabel=length.titled(names[0]), ylabel=length.titled(names[1]))
    axes.figure.colorbar(mesh, ax=axes, label=unit.titled("deposit"), shrink=0.8)


def draw_deposit(deposit: Deposit, domain: Domain, geometry: str, spacing: float) -> Figure:
    """Seen along the axis in which it is thinnest, so the areas are those of the wall's projection."""
    figure = Figure(figsize=(9.6, 3.4), layout="constrained")
    figure.suptitle(f"{deposit.solute} on {deposit.wall}", fontsize="medium")
    points, masses = _with_images(deposit, domain)
    extents = np.ptp(points, axis=0)
    if geometry == "3d":
        shown = [axis for axis in range(3) if axis != 2 - np.argmin(extents[::-1])]
        edges = [_edges(points[:, axis], spacing) for axis in shown]
        totals = np.histogramdd(points[:, shown], bins=edges, weights=masses)[0]
        axes = figure.subplots()
        axes.grid(False)
        _paint(axes, "".join("xyz"[axis] for axis in shown), edges[0], edges[1], totals / spacing**2)
        return figure

    axis = 2 if extents[2] > extents[0] else 0
    is_round = geometry == "axisymmetric"
    is_disc = is_round and axis == 0
    steps = _edges(np.append(points[:, axis], 0) if is_disc else points[:, axis], spacing)[int(is_disc):]
    # A ring is as long as the middle of its cell makes it.
    radii = (np.floor(points[:, 0] / spacing) + 0.5) * spacing if is_disc else points[:, 0]
    areas = spacing * (2 * np.pi * radii if is_round else 1)
    density = np.histogram(points[:, axis], steps, weights=masses / areas)[0]
    profile = figure.add_subplot(1, 1 + is_disc, 1)
    length, unit = fitting_unit("m", np.abs(steps).max()), fitting_unit("kg/m^2", density.max())
    profile.stairs(density / unit.size, steps / length.size, fill=True, color="#993404")
    profile.set(xlabel=length.titled("r" if is_disc else "xyz"[axis]), ylabel=unit.titled("deposit"))
    if is_disc:
        grid = np.linspace(-steps[-1], steps[-1], DISC_CELLS + 1)
        middles = (grid[1:] + grid[:-1]) / 2
        cells = (np.hypot(middles[:, None], middles) / spacing).astype(int)
        disc = figure.add_subplot(1, 2, 2)
        disc.grid(False)
        _paint(disc, "xy", grid, grid, density[np.minimum(cells, len(density) - 1)])
    return figure
