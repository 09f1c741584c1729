"""The folder that `isph sweep` writes."""
import csv
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np

from ..errors import DamagedFile, ResultsError
from .files import SWEEP_VERSION, read_json, read_text, require_known_format


@dataclass(frozen=True)
class Key:
    """A key that was varied, with an entry for each member."""

    name: str
    unit: Optional[str]
    texts: list[str]
    # SI, with angles in degrees. NaN for a value that is not a number.
    values: np.ndarray


@dataclass(frozen=True)
class Limit:
    """What a measurement tends to as the spacing vanishes. A number that is not known is NaN."""

    verdict: str
    value: float
    error: float
    order: float


@dataclass(frozen=True)
class Sweep:
    """Every list and array has an entry for each member."""

    directory: Path
    name: str
    keys: list[Key]
    folders: list[Path]
    statuses: list[str]
    # The final time and measurements, with NaN for a member that has not finished.
    measurements: dict[str, np.ndarray]
    # Only of a refinement, by measurement.
    limits: dict[str, Limit] = field(default_factory=dict)


def load_sweep(directory: Union[str, os.PathLike]) -> Sweep:
    folder = Path(directory)
    path = folder / "sweep.json"
    if not path.exists():
        raise ResultsError(
            f"{folder} holds no sweep.json. After a job array, run `isph sweep` with --collect")
    content = read_json(path)
    try:
        require_known_format(path, content["format_version"], SWEEP_VERSION)
        members = content["members"]
        keys = [Key(key["name"], key["unit"], [member["values"].get(key["name"], "") for member in members],
                    _column([member["si"] for member in members], key["name"])) for key in content["keys"]]
        results = [{"time": member["time"], **member["measurements"]} for member in members]
        names = dict.fromkeys(name for result in results for name in result)
        return Sweep(folder, content["case"], keys, [folder / member["folder"] for member in members],
                     [member["status"] for member in members],
                     {name: _column(results, name) for name in names}, _read_limits(folder))
    except (KeyError, TypeError, ValueError) as error:
        raise DamagedFile(f"{path} is not a file that isph wrote: {error}") from error


def _read_limits(folder: Path) -> dict[str, Limit]:
    rows = csv.DictReader(read_text(folder / "convergence.csv").splitlines())
    return {row["measurement"]: Limit(row["verdict"], *(float(row[name] or "nan")
                                                        for name in ("value", "error", "order")))
            for row in rows if "verdict" in row}


def _column(rows: list[dict[str, Any]], name: str) -> np.ndarray:
    return np.array([row.get(name) for row in rows], float)
