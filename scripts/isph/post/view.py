"""The shaded view of the liquid and the walls, in parallel projection."""
from typing import Optional

import numpy as np
from PIL import Image
from scipy.ndimage import gaussian_filter

from .conditions import Conditions, trimmed
from .mesh import Mesh, area_vectors, joined, unit
from .pockets import has_pockets, pocket_faces
from .raster import Layer, interpolate, rasterise
from .scene import up_axis, visible_walls
from .snapshot import Snapshot
from .surface import liquid_surface
from .walls import Wall

LIQUID, WALL = np.array([0.16, 0.50, 0.84]), np.array([0.86, 0.85, 0.82])
BUBBLE, BODY = np.array([0.85, 0.95, 1.0]), np.array([0.95, 0.66, 0.18])
# Right, up and toward the viewer.
LIGHT = unit(np.array([-0.45, 0.65, 0.6]))
# How much of a wall is seen where it hides the liquid.
VEIL = 0.3
# How much of a bubble or a free body is seen through the liquid.
GLIMPSE = 0.6
# Faces that meet at more than this angle are not shaded as one curved surface.
CREASE = np.cos(np.radians(45))
# Each pixel is the mean of this many squared.
SAMPLES = 2
DEFAULT_AZIMUTH, DEFAULT_ELEVATION = 25.0, 20.0


class View:
    """A camera that shows the whole of a box, in a picture no larger than `width` and 3/4 as high."""

    def __init__(self, conditions: Conditions, box: np.ndarray, width: int, azimuth: float = DEFAULT_AZIMUTH,
                 elevation: float = DEFAULT_ELEVATION) -> None:
        self.conditions, self.box = conditions, box
        # A thin periodic box is repeated, so that a planar flow has some depth.
        self.repeats = [np.zeros(3)]
        shown = trimmed(box, [wall.plane for wall in conditions.walls if wall.plane and not wall.moves])
        for axis in conditions.domain.periodic:
            period = conditions.domain.period(axis) * np.eye(3)[axis]
            count = int(np.clip(0.25 * np.max(box[1] - box[0]) / period[axis], 1, 16))
            self.repeats = [shift + turn * period for shift in self.repeats for turn in range(count)]
            shown[1] += (count - 1) * period

        up = up_axis(conditions)
        # Of the two level axes, the liquid's longer runs across the picture.
        first, second = (axis for axis in range(3) if axis != up)
        sizes = shown[1] - shown[0]
        vertical, across = np.eye(3)[up], np.eye(3)[second if sizes[second] > 1.2 * sizes[first] else first]
        turn, tilt = np.radians(azimuth), np.radians(elevation)
        right = np.cos(turn) * across + np.sin(turn) * np.cross(vertical, across)
        toward = np.cos(tilt) * np.cross(right, vertical) + np.sin(tilt) * vertical
        self.axes = np.array([right, np.cross(toward, right), toward])
        self.centre = shown.mean(axis=0)
        spread = np.abs(self.axes[:2]) @ sizes
        if not conditions.walls:
            spread *= 0.8  # nothing reaches the corners of the box
        self.pixels_per_metre = min(width / spread[0], 0.75 * width / spread[1])
        # Video formats need even sizes.
        self.width = width + width % 2
        self.height = 2 * int(max(spread[1] * self.pixels_per_metre, width / 4) / 2)
        self._backdrop: Optional[tuple[np.ndarray, Layer, np.ndarray]] = None

    def draw(self, snapshot: Snapshot, walls: list[Wall], liquid: Optional[Mesh] = None) -> Image.Image:
        """`liquid` is the whole surface, if the caller has it already."""
        liquid = liquid or liquid_surface(snapshot, self.conditions, walls, whole=True)
        if self._backdrop is None or not np.array_equal(self._backdrop[0], snapshot.wall_poses):
            fixed = [wall for wall in walls if not wall.is_free]
            self._backdrop = snapshot.wall_poses, *self._draw_walls(fixed)
        _, solid, backdrop = self._backdrop

        layer, shades = self._draw_smooth(liquid, LIQUID)
        wet = layer.triangle >= 0
        if has_pockets(snapshot):
            hollows = pocket_faces(liquid, snapshot, self.conditions.domain, only_hollow=True)
            bubbles, pale = self._draw_smooth(Mesh(hollows.vertices, hollows.triangles[:, ::-1]), BUBBLE)
            seen = wet & (bubbles.triangle >= 0)
            shades[seen] += GLIMPSE * (pale[seen] - shades[seen])
        if free := [wall for wall in walls if wall.is_free]:
            bodies, amber = self._draw_walls(free, BODY)
            seen = bodies.triangle >= 0
            share = np.where(layer.nearness[seen] > bodies.nearness[seen], GLIMPSE, 1)[:, None]
            shades[seen] += share * (amber[seen] - shades[seen])
            wet, layer = wet | seen, Layer(layer.triangle, np.maximum(layer.nearness, bodies.nearness))
        colours = shades[wet]
        hidden = solid.nearness[wet] > layer.nearness[wet] + 0.5 * snapshot.spacing
        colours[hidden] += VEIL * (backdrop[wet][hidden] - colours[hidden])
        picture = backdrop * self._shadow(wet, solid)[:, None]
        picture[wet] = colours
        pixels = (255 * np.clip(picture, 0, 1)).astype(np.uint8).reshape(SAMPLES * self.height, -1, 3)
        return Image.fromarray(pixels).reduce(SAMPLES)

    def _project(self, mesh: Mesh) -> np.ndarray:
        repeated = joined([mesh.moved(shift) for shift in self.repeats])
        scale = SAMPLES * self.pixels_per_metre
        places = (repeated.vertices - self.centre) @ self.axes.T * [scale, -scale, 1]
        return (places + [SAMPLES * self.width / 2, SAMPLES * self.height / 2, 0])[repeated.triangles]

    def _draw_smooth(self, mesh: Mesh, colour: np.ndarray) -> tuple[Layer, np.ndarray]:
        """The faces that are turned to the viewer, and the colour of each pixel that they cover."""
        normals = np.concatenate(len(self.repeats) * [_corner_normals(mesh, self.axes[2])]) @ self.axes.T
        corners = self._project(mesh)
        facing = area_vectors(corners)[:, 2] < 0  # rows count downward
        corners, normals = corners[facing], normals[facing]
        layer = rasterise(corners, SAMPLES * self.width, SAMPLES * self.height)
        shades = np.zeros((len(layer.triangle), 3), np.float32)
        shades[layer.triangle >= 0] = _shade_glossy(
            unit(interpolate(layer, corners, normals, SAMPLES * self.width)), colour)
        return layer, shades

    def _draw_walls(self, walls: list[Wall], colour: np.ndarray = WALL) -> tuple[Layer, np.ndarray]:
        mesh = visible_walls(walls, self.conditions.domain, self.box)
        layer = rasterise(self._project(mesh), SAMPLES * self.width, SAMPLES * self.height)
        normals = np.concatenate(len(self.repeats) * [unit(area_vectors(mesh.corners))]) @ self.axes.T
        normals *= np.where(normals[:, 2:] < 0, -1, 1)
        shades = (0.78 + 0.3 * normals @ LIGHT)[:, None] * colour
        return layer, np.vstack([shades, np.ones(3)]).astype(np.float32)[layer.triangle]

    def _shadow(self, wet: np.ndarray, solid: Layer) -> np.ndarray:
        """Darkens walls beside the liquid's outline, so that it does not seem to float."""
        coarse = 4
        outline = wet.reshape(SAMPLES * self.height, -1)
        blurred = gaussian_filter(outline[::coarse, ::coarse].astype(np.float32), self.width / 200)
        spread = np.asarray(Image.fromarray(blurred).resize(outline.shape[::-1], Image.Resampling.BILINEAR))
        return 1 - np.float32(0.3) * spread.ravel() * (solid.triangle >= 0)


def _corner_normals(mesh: Mesh, toward: np.ndarray) -> np.ndarray:
    """Smooth over the free surface, and flat on the faces where a wall or the domain cuts it off."""
    areas = area_vectors(mesh.corners)
    faces = unit(areas)
    flat = np.abs(faces).max(axis=1, initial=0) > 1 - 1e-5
    weights = np.linalg.norm(areas, axis=1, keepdims=True) * np.where(flat[:, None], 1e-3, 1)
    # A face turned from the viewer, as those on a wall are, should not bend the shading of the rim.
    weights[faces @ toward < -0.2] *= 1e-3
    means = faces
    for _ in range(3):
        sums = [np.bincount(mesh.triangles.ravel(), np.repeat(column, 3), len(mesh.vertices))
                for column in (weights * means).T]
        smooth = unit(np.column_stack(sums))[mesh.triangles]
        creased = np.einsum("nki,ni->nk", smooth, faces).min(axis=1, initial=1) < np.where(flat, 0.98, CREASE)
        normals = np.where(creased[:, None, None], faces[:, None], smooth)
        means = normals.mean(axis=1)
    return normals


def _shade_glossy(normals: np.ndarray, colour: np.ndarray) -> np.ndarray:
    lit = np.clip(0.5 + 0.5 * normals @ LIGHT, 0, 1)[:, None]
    glint = np.clip(normals @ unit(LIGHT + [0, 0, 1]), 0, 1)[:, None]**60
    rim = (1 - np.clip(normals[:, 2:], 0, 1))**3
    return colour * (0.3 + 0.85 * lit**2) + 0.55 * glint + 0.22 * rim
