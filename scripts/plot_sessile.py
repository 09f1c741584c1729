#!/usr/bin/python3
"""Draws the picture in the README from the results of cases/sessile_60deg.yaml."""
import argparse
from pathlib import Path

import h5py
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

ANGLE = np.radians(60)


def draw_drop(axes: Axes, snapshot: Path) -> None:
    """The outer particles from the front and a little above, lit from the upper left."""
    with h5py.File(snapshot) as file:
        outer = file["VTKHDF/PointData/surface"][:] > 0.2
        points = 1e3 * file["VTKHDF/Points"][:][outer]
        normals = file["VTKHDF/PointData/normal"][:][outer]
        axes.set_title(f"t = {1e3 * file.attrs['time']:.0f} ms")
    up, toward = np.array([0, 0.34, 0.94]), np.array([0, -0.94, 0.34])
    order = np.argsort(points @ toward)
    light = np.clip(normals[order] @ [-0.45, -0.55, 0.7], 0, 1)
    axes.scatter(points[order, 0], points[order] @ up, c=light, s=24, cmap="Blues_r", vmin=-0.15, vmax=1.35)
    axes.set(aspect="equal", xlim=(-1.4, 1.4), ylim=(-0.5, 1.1))
    axes.set_axis_off()


def draw_section(axes: Axes, snapshot: Path) -> None:
    with h5py.File(snapshot) as file:
        points = 1e3 * file["VTKHDF/Points"][:]
        spacing = 1e3 * file.attrs["spacing"]
    cosine = np.cos(ANGLE)
    radius = spacing * np.cbrt(3 * len(points) / (np.pi * (2 - 3 * cosine + cosine**3)))
    arc = np.linspace(-ANGLE, ANGLE, 100)
    section = points[np.abs(points[:, 1]) < spacing / 2]
    axes.plot(section[:, 0], section[:, 2], ".", markersize=3)
    axes.plot(radius * np.sin(arc), radius * (np.cos(arc) - cosine), color="black", linewidth=0.8)
    axes.set(aspect="equal", ylim=(0, 1), title="a section, and the exact 60° cap", xlabel="mm")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, metavar="DIR")
    parser.add_argument("picture", type=Path, metavar="FILE")
    arguments = parser.parse_args()
    snapshots = sorted(arguments.results.glob("snapshot_*.hdf"))
    if not snapshots:
        parser.error(f"{arguments.results} holds no snapshots")
    figure = Figure(figsize=(10, 2.3), constrained_layout=True)
    first, last, section = figure.subplots(1, 3)
    draw_drop(first, snapshots[0])
    draw_drop(last, snapshots[-1])
    draw_section(section, snapshots[-1])
    figure.savefig(arguments.picture, dpi=90)


if __name__ == "__main__":
    main()
