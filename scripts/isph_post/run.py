"""The folder that `isph run` writes."""
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Union

import numpy as np

from .conditions import Conditions, read_conditions
from .deposits import Deposit, read_deposits
from .errors import DamagedFile, ResultsError
from .files import read_json, read_table, read_text
from .snapshot import Snapshot, Snapshots, find_snapshots, read_snapshot

Warn = Callable[[str], None]


@dataclass(frozen=True)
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
