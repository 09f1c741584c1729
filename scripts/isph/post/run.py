"""The folder that `isph run` writes."""
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Optional, Union

import numpy as np

from .conditions import Conditions, read_conditions
from .deposits import Deposit, read_deposits
from ..errors import DamagedFile, ResultsError
from .files import read_json, read_table, read_text
from .snapshot import Snapshot, Snapshots, find_snapshots, read_snapshot
from .summary import outcome, summary_html
from .units import column_unit

# Drawing needs libraries that are slow to load, so those wait until they are used.
if TYPE_CHECKING:
    from PIL.Image import Image

    from .figure import Figure
    from .mesh import Mesh
    from .shape import Profile, Shape

Warn = Callable[[str], None]


@dataclass(frozen=True, repr=False)
class Run:
    directory: Path
    # The columns of series.csv, drops.csv and pockets.csv, with NaN where a value does not apply.
    series: dict[str, np.ndarray]
    drops: dict[str, np.ndarray]
    pockets: dict[str, np.ndarray]
    snapshots: Snapshots
    summary: dict[str, Any]
    case_text: str
    conditions: Conditions

    @property
    def name(self) -> str:
        return str(self.summary.get("setup", {}).get("name") or self.directory.resolve().name)

    @property
    def deposits(self) -> list[Deposit]:
        """As they were at the last snapshot."""
        return read_deposits(self.directory / "deposits.csv")

    @property
    def status(self) -> str:
        return str(self.summary.get("status", "running"))

    @property
    def warnings(self) -> list[str]:
        return list(self.summary.get("warnings", []))

    @property
    def units(self) -> dict[str, str]:
        """Of the columns of `series`, `drops` and `pockets`."""
        geometry = self.summary.get("setup", {}).get("geometry", "3d")
        return {**{name: column_unit(name, geometry) for name in [*self.series, *self.drops, *self.pockets]},
                **self.summary.get("units", {})}

    def surface(self, snapshot: int = -1) -> "Mesh":
        """The closed surface of the liquid with its mirror images, as `vertices` and `triangles`."""
        return self._shape(snapshot).surface

    def profile(self, snapshot: int = -1) -> "Profile":
        """At rising heights `z`, the greatest distance `r` from the vertical through the centroid."""
        return self._shape(snapshot).profile()

    def picture(self, snapshot: int = -1, width: int = 640) -> "Image":
        return self._shape(snapshot).picture(width)

    def plot_section(self, snapshot: int = -1, field: str = "pressure") -> "Figure":
        from .plots import own_style
        with own_style():
            return self._shape(snapshot).section(field)

    def plot(self, *names: str) -> "Figure":
        """These measurements over time, or all."""
        from . import plots
        for name in names:
            if name not in self.series:
                raise ResultsError(f"there is no '{name}'; expected one of {', '.join(self.series)}")
        panels = plots.named_panels(self.series, names) if names else plots.series_panels(self.series)
        if not panels:
            raise ResultsError(f"{self.directory} holds no measurements yet")
        with plots.own_style():
            return plots.draw_series(panels, self.series["time"])

    def save(self, directory: Union[str, os.PathLike]) -> "Run":
        """Copies the results into a folder that is not there yet."""
        return load(shutil.copytree(self.directory, directory))

    def kept_by(self, keeper: Optional[object]) -> "Run":
        """The same, for results whose folder lasts as long as `keeper` does."""
        return replace(self, snapshots=Snapshots(self.snapshots.paths, keeper))

    def _shape(self, snapshot: int) -> "Shape":
        from .shape import Shape
        if not -len(self.snapshots) <= snapshot < len(self.snapshots):
            raise ResultsError(f"{self.directory} has {len(self.snapshots)} snapshots, and no {snapshot}")
        return Shape(self, self.snapshots[snapshot])

    def __repr__(self) -> str:
        return f"<Run {self.name} in {self.directory}. {outcome(self)}>"

    def _repr_html_(self) -> str:
        return summary_html(self)


def load(directory: Union[str, os.PathLike]) -> Run:
    """Reads a run's tables as they are now, and lists its snapshots. The run may still be going."""
    folder = Path(directory)
    if not folder.is_dir():
        raise ResultsError(f"{folder} is a file; give the folder of results" if folder.exists()
                           else f"there is no folder {folder}")
    if (folder / "sweep.json").exists():
        raise ResultsError(f"{folder} holds a sweep; give one of its runs, such as {folder / '0000'}")
    snapshots = find_snapshots(folder)
    if not snapshots and not any((folder / name).exists() for name in ("summary.json", "run.log")):
        raise ResultsError(f"{folder} holds no results of isph{_hint(folder)}")
    summary = read_json(folder / "summary.json")
    try:
        conditions = read_conditions(summary["setup"]) if summary else Conditions()
    except (KeyError, TypeError, ValueError) as error:
        raise DamagedFile(
            f"{folder / 'summary.json'} has a setup that isph did not write: {error}") from error
    return Run(folder, read_table(folder / "series.csv"), read_table(folder / "drops.csv"),
               read_table(folder / "pockets.csv"), snapshots, summary, read_text(folder / "case.yaml"),
               conditions)


def _hint(folder: Path) -> str:
    inner = sorted(path.parent for path in folder.glob("*/summary.json"))
    if not inner:
        return ""
    if all(path.name.isdigit() for path in inner):
        return ". For a sweep run as a job array, run `isph sweep` with --collect first"
    return f"; {inner[0]} does"


def readable(paths: Iterable[Path], warn: Warn) -> Iterator[Snapshot]:
    """Passes over damaged snapshots, such as one whose copy was cut short."""
    for path in paths:
        try:
            yield read_snapshot(path)
        except DamagedFile as damage:
            warn(f"{damage}. It is left out")
