"""Sharpens the edge in which the free surface meets a wall, which marching cubes leaves ragged."""
import numpy as np
from scipy.ndimage import map_coordinates

# No vertex moves further than this, in spacings. The ragged part of a wedge of 15 degrees is about as long.
LONGEST_MOVE = 2.0


def sharpened(places: np.ndarray, triangles: np.ndarray, free: np.ndarray, solid: np.ndarray,
              cell: np.ndarray) -> np.ndarray:
    """Vertices are given in cells of the two grids, whose zeros are the free surface and the walls."""
    last = np.array(free.shape) - 1

    def value(grid: np.ndarray, at: np.ndarray) -> np.ndarray:
        return map_coordinates(grid, at.T, order=1, mode="nearest")

    def moved_onto(grids: list[np.ndarray], start: np.ndarray) -> np.ndarray:
        # A vertex on a side of the box stays on it.
        movable = (start > 0) & (start < last)
        at = start.copy()
        for _ in range(4):
            slopes = np.array([[value(grid, at + half) - value(grid, at - half) for half in np.eye(3) / 2]
                               for grid in grids]).transpose(2, 0, 1) * movable[:, None] / cell
            # Newton's shortest step, damped where the two surfaces are parallel.
            products = slopes @ slopes.transpose(0, 2, 1) + 0.005 * np.eye(len(grids))
            misses = np.column_stack([value(grid, at) for grid in grids])[..., None]
            at -= np.sum(slopes * np.linalg.solve(products, misses), axis=1) / cell
            at = np.where(movable, np.clip(at, 0.01, last - 0.01), start)
        return np.where(np.linalg.norm((at - start) * cell, axis=1, keepdims=True) < LONGEST_MOVE, at, start)

    to_free, to_wall = value(free, places), value(solid, places)
    on_wall = to_wall > to_free
    is_free = ~on_wall & (to_free > -0.5)  # the rest lie on the sides of the box
    mixed = triangles[on_wall[triangles].any(axis=1) & is_free[triangles].any(axis=1)]
    if not len(mixed):
        return places
    rim, places = np.unique(mixed), places.copy()
    above = rim[is_free[rim] & (np.abs(to_free[rim]) < 0.3)]
    above = above[np.sum((places[above] <= 0) | (places[above] >= last), axis=1) == 0]
    places[above] = moved_onto([free], places[above])
    line = np.union1d(rim[on_wall[rim]], above[value(solid, places[above]) > 0])
    places[line] = moved_onto([free, solid], places[line])
    return places
