"""Least squares over runs whose results are slightly rough in their inputs."""
import math

import numpy as np
from scipy.optimize import least_squares

from ..errors import FitError
from .members import Members

# In the parameters' coordinates, so mostly shares. A shorter difference would see the roughness that the
# packing of the particles leaves, and a longer one the curvature. Between them, it is as long as changes the
# residuals by `WANTED_CHANGE` of the signal.
SHORTEST_DIFFERENCE, FIRST_DIFFERENCE, LONGEST_DIFFERENCE = 0.005, 0.04, 0.15
WANTED_CHANGE = 0.1
# A weak pull toward the start of a stage keeps what its rows do not yet tell from running to a bound.
EARLY_PULL, LAST_PULL = 2.0, 0.1
EARLY_TOLERANCE, LAST_TOLERANCE = 0.02, 5e-4
MOST_TRIALS = 25


class Search:
    def __init__(self, members: Members) -> None:
        self.members = members
        self.low, self.point, self.high = np.array(
            [[each.coordinate(value) for value in (each.low, each.start, each.high)]
             for each in members.parameters]).T
        self.differences = np.minimum(FIRST_DIFFERENCE, (self.high - self.low) / 4)
        self.jacobian = np.empty(0)
        self.has_converged = False

    def run(self) -> None:
        stages = self.members.target.stages()
        for rows in stages:
            self._find_start(rows)
            is_last = rows == stages[-1]
            self._descend(rows, *((LAST_PULL, LAST_TOLERANCE) if is_last else (EARLY_PULL, EARLY_TOLERANCE)))

    def is_within_bounds(self, point: np.ndarray) -> bool:
        return bool(np.all((self.low <= point) & (point <= self.high)))

    def _find_start(self, rows: int) -> None:
        """The start may fail, as when the drop falls for too low a tension. Then try some way off."""
        self._start_neighbours(self.point, rows)
        failure = self.members.outcome(self.point, rows).failure
        if not failure:
            return
        for distance in np.log([2, 4]):
            points = [np.clip(self.point + sign * distance * axis, self.low, self.high)
                      for axis in np.eye(len(self.point)) for sign in (1, -1)]
            for point in points:
                self.members.start(point, rows)
            found = [(float(residuals @ residuals), number) for number, point in enumerate(points)
                     if (residuals := self.members.outcome(point, rows).residuals) is not None]
            if found:
                self.point = points[min(found)[1]]
                return
        raise FitError(f"the case cannot be compared with the data, at {self._words(self.point)} or with "
                       f"any one value up to four times larger or smaller: {failure}")

    def _words(self, point: np.ndarray) -> str:
        return ", ".join(f"{key} = {text}" for key, text in self.members.settings_at(point).items())

    def _neighbours(self, point: np.ndarray, axis: int) -> list[np.ndarray]:
        """The second stands in if the first fails."""
        step = self.differences[axis] * np.eye(len(point))[axis]
        return [moved for moved in (point + step, point - step) if self.is_within_bounds(moved)]

    def _start_neighbours(self, point: np.ndarray, rows: int) -> None:
        """Most trials are taken, so cores that would be idle begin on the differences."""
        self.members.start(point, rows)
        for axis in range(min(len(point), self.members.jobs - 1)):
            self.members.start(self._neighbours(point, axis)[0], rows)

    def _differentiate(self, point: np.ndarray, rows: int) -> np.ndarray:
        neighbours = [self._neighbours(point, axis) for axis in range(len(point))]
        for pair in neighbours:
            self.members.start(pair[0], rows)
        centre, columns = self.members.outcome(point, rows).residuals, []
        for axis, pair in enumerate(neighbours):
            for moved in pair:
                outcome = self.members.outcome(moved, rows)
                if outcome.residuals is not None:
                    columns.append((outcome.residuals - centre) / (moved - point)[axis])
                    break
            else:
                raise FitError(f"the runs to both sides of {self._words(point)} fail: {outcome.failure}")
        slopes = np.sqrt(np.mean(np.square(columns), axis=1))
        wanted = WANTED_CHANGE * self.members.target.signal() / np.maximum(slopes, 1e-30)
        self.differences = np.minimum(np.clip(wanted, SHORTEST_DIFFERENCE, LONGEST_DIFFERENCE),
                                      (self.high - self.low) / 4)
        return np.column_stack(columns)

    def _descend(self, rows: int, pull: float, tolerance: float) -> None:
        start, count = self.point, len(self.point)
        first = self.members.outcome(start, rows).residuals
        assert first is not None
        size = len(first)
        # SciPy takes its first radius and its tolerance from the size of x, which is therefore made 1.
        origin = start - 1 / math.sqrt(count)

        def residuals(x: np.ndarray) -> np.ndarray:
            self._start_neighbours(origin + x, rows)
            found = self.members.outcome(origin + x, rows).residuals
            # SciPy answers infinity with a shorter step.
            return np.append(np.full(size, np.inf) if found is None else found, pull * (origin + x - start))

        def jacobian(x: np.ndarray) -> np.ndarray:
            self.jacobian = self._differentiate(origin + x, rows)
            return np.vstack([self.jacobian, pull * np.eye(count)])

        # The sum of squares is about the number of rows, and a change of a fifth in it means nothing.
        result = least_squares(residuals, start - origin, jacobian, (self.low - origin, self.high - origin),
                               ftol=0.2 / size, xtol=tolerance, gtol=None, max_nfev=MOST_TRIALS)
        self.point, self.has_converged = origin + result.x, result.success
