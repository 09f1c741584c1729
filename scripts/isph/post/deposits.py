"""What solutes have left on the walls: deposits.csv."""
import csv
import io
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..errors import DamagedFile
from .files import read_text


@dataclass(frozen=True)
class Deposit:
    """One solute on one wall, in cells a spacing wide. In a section they are rings or strips."""

    solute: str
    wall: str
    # Of each cell's centre of mass, in the wall's own frame.
    points: np.ndarray
    masses: np.ndarray


def read_deposits(path: Path) -> list[Deposit]:
    cells: dict[tuple[str, str], list[list[float]]] = {}
    for number, row in enumerate(csv.DictReader(io.StringIO(read_text(path)))):
        try:
            cells.setdefault((row["solute"], row["wall"]), []).append(
                [float(row[name]) for name in ("x", "y", "z", "mass")])
        except (KeyError, TypeError, ValueError) as error:
            raise DamagedFile(f"{path}:{number + 2}: this is not a row that isph wrote: {error}") from error
    return [Deposit(solute, wall, np.array(rows)[:, :3], np.array(rows)[:, 3])
            for (solute, wall), rows in cells.items()]
