"""The liquid at one time."""
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from .files import open_grid

GEOMETRIES = ("3d", "axisymmetric", "planar")


@dataclass(frozen=True)
class Snapshot:
    """Everything is SI. `snapshot["pressure"]` is short for `snapshot.fields["pressure"]`."""

    path: Path
    time: float
    step: int
    spacing: float
    particle_volume: float
    points: np.ndarray
    fields: dict[str, np.ndarray]
    # For each wall, the 3 x 4 matrix that takes it from where it was at t = 0. Empty if the file has none.
    wall_poses: np.ndarray
    # As in the case: "3d", "axisymmetric" or "planar".
    geometry: str = "3d"
    # Of the points and each field.
    units: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, name: str) -> np.ndarray:
        return self.fields[name]

    @property
    def volume(self) -> float:
        """In a planar run, for each metre along y."""
        if self.geometry == "3d":
            return len(self.points) * self.particle_volume
        return float(np.sum(self["volume"], dtype=float))

    @property
    def volumes(self) -> np.ndarray:
        """Of each particle, in m^3. In a planar run it is one spacing long."""
        if self.geometry == "3d":
            return np.full(len(self.points), self.particle_volume)
        return self["volume"].astype(float) * (self.spacing if self.geometry == "planar" else 1)


def read_snapshot(path: Path) -> Snapshot:
    with open_grid(path) as file:
        poses = file["wall_poses"][:] if "wall_poses" in file else np.empty(0)
        return Snapshot(path=path, time=float(file.attrs["time"]), step=int(file.attrs["step"]),
                        spacing=float(file.attrs["spacing"]),
                        particle_volume=float(file.attrs["particle_volume"]),
                        points=file["VTKHDF/Points"][:].reshape(-1, 3),
                        fields={name: values[:] for name, values in file["VTKHDF/PointData"].items()},
                        wall_poses=poses.reshape(-1, 3, 4),
                        geometry=GEOMETRIES[file.attrs.get("geometry", 0)],
                        units={"points": "m", **{name: np.bytes_(values.attrs.get("units", b"")).decode()
                                                 for name, values in file["VTKHDF/PointData"].items()}})


class Snapshots(Sequence[Snapshot]):
    """A run's snapshots in order of time. Each is read when it is asked for, and not kept."""

    def __init__(self, paths: list[Path], keeper: object = None) -> None:
        """The files are there for as long as `keeper` lives."""
        self.paths = paths
        self._keeper = keeper

    def __len__(self) -> int:
        return len(self.paths)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return Snapshots(self.paths[index], self._keeper)
        return read_snapshot(self.paths[index])


def find_snapshots(directory: Path) -> Snapshots:
    """Those that are present, since people often copy only a few from a cluster."""
    return Snapshots(sorted(directory.glob("snapshot_" + 6 * "[0-9]" + ".hdf")))
