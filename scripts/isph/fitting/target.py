"""What a fit asks of its data."""
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from ..solver.core import core

if TYPE_CHECKING:
    from ..post.figure import Figure

# A simulation calls it now and then with its time. It raises if the fit has been stopped.
Check = Callable[[float], None]


class NoComparison(Exception):
    """This run cannot be compared with the data, though one with other values may."""


class Target(Protocol):
    # The rows of the data, which the residuals have for each of their columns in turn.
    row_count: int

    def settings(self, case: "core.Case") -> dict[str, Any]:
        """Those that make the case cover the data."""

    def stages(self) -> list[int]:
        """Growing numbers of rows to fit, one after the other. The last is all."""

    def observe(self, simulation: "core.Simulation", case: "core.Case", rows: int,
                check: Check) -> np.ndarray:
        """Runs it, and returns what the residuals of the first rows need. Raises NoComparison."""

    def residuals(self, observed: np.ndarray, rows: int) -> np.ndarray:
        """In about the noise of the data, and with neighbours in order."""

    def signal(self) -> float:
        """In the units of the residuals: the size of what a fit is to explain."""

    def draw(self, observed: np.ndarray) -> "Figure":
        """The run over the data."""
