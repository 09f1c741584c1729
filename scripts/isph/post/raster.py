"""Draws triangles with a depth buffer, in NumPy.

Matplotlib's 3D axes sort whole triangles, which fails where liquid meets a wall, and VTK needs a display.
"""
from dataclasses import dataclass

import numpy as np

# Triangles are drawn in batches of about this many pixels, to bound the memory.
BATCH_PIXELS = 2_000_000


@dataclass(frozen=True)
class Layer:
    """For each pixel, row by row from the top: the nearest triangle or -1, and its nearness or -infinity."""

    triangle: np.ndarray
    nearness: np.ndarray


def _ranges(starts: np.ndarray, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """All the integers of the ranges, and for each the range that it came from."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(owners)) + (starts + counts - np.cumsum(counts))[owners], owners


def _gradients(corners: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Along x and y, of values [n, 3, ...] that vary linearly over each triangle."""
    shape = (-1,) + (1,) * (values.ndim - 2)
    (ax, ay), (bx, by) = ([(corners[:, corner, axis] - corners[:, 0, axis]).reshape(shape) for axis in (0, 1)]
                          for corner in (1, 2))
    first, second = values[:, 1] - values[:, 0], values[:, 2] - values[:, 0]
    area = ax * by - ay * bx
    area = np.where(area == 0, np.inf, area)
    return (first * by - second * ay) / area, (second * ax - first * bx) / area


def rasterise(corners: np.ndarray, width: int, height: int) -> Layer:
    """`corners` [n, 3, 3] hold the column, the row and the nearness. Pixels are centred on whole numbers."""
    layer = Layer(np.full(width * height, -1), np.full(width * height, -np.inf))
    top, bottom = (np.clip(np.ceil(ends), 0, height).astype(int)
                   for ends in (corners[..., 1].min(axis=1), corners[..., 1].max(axis=1)))
    rows, owners = _ranges(top, bottom - top)
    left, right = np.full(len(rows), np.inf), np.full(len(rows), -np.inf)
    for edge in range(3):
        (x0, y0), (x1, y1) = corners[owners, edge, :2].T, corners[owners, edge - 1, :2].T
        crosses = (y0 <= rows) != (y1 <= rows)
        column = x0 + (rows - y0) * (x1 - x0) / np.where(crosses, y1 - y0, 1)
        left = np.where(crosses, np.minimum(left, column), left)
        right = np.where(crosses, np.maximum(right, column), right)
    # The allowance closes the cracks that rounding would leave between neighbours.
    first, last = (np.clip(np.ceil(ends), 0, width).astype(int) for ends in (left - 1e-6, right + 1e-6))
    counts = np.maximum(last - first, 0)
    along_x, along_y = _gradients(corners, corners[..., 2])
    start = (corners[:, 0, 2] - along_x * corners[:, 0, 0] - along_y * corners[:, 0, 1])[owners]
    start += along_y[owners] * rows
    for spans in np.array_split(np.arange(len(rows)), 1 + counts.sum() // BATCH_PIXELS):
        columns, within = _ranges(first[spans], counts[spans])
        spans = spans[within]
        pixels, triangles = rows[spans] * width + columns, owners[spans]
        nearness = start[spans] + along_x[triangles] * columns
        # Of several writes to one pixel any may win, so repeat with those that are nearer still.
        while np.any(nearer := nearness > layer.nearness[pixels]):
            pixels, triangles, nearness = pixels[nearer], triangles[nearer], nearness[nearer]
            layer.nearness[pixels] = nearness
            won = layer.nearness[pixels] == nearness
            layer.triangle[pixels[won]] = triangles[won]
    return layer


def interpolate(layer: Layer, corners: np.ndarray, values: np.ndarray, width: int) -> np.ndarray:
    """Values [n, 3, k] at the corners, at each pixel that a triangle covers."""
    pixels = np.flatnonzero(layer.triangle >= 0)
    triangles = layer.triangle[pixels]
    along_x, along_y = _gradients(corners, values)
    offsets = np.column_stack([pixels % width, pixels // width]) - corners[triangles, 0, :2]
    return values[triangles, 0] + along_x[triangles] * offsets[:, :1] + along_y[triangles] * offsets[:, 1:]
