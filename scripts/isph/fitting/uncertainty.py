"""How well the data and the spacing fix the values that a search has found."""
from dataclasses import dataclass

import numpy as np

from ..errors import FitError
from .search import Search

# The spacing is divided by the first of these at which the case runs: it must fit into any period.
FINER = (1.5, 2)
# One other spacing may agree by chance, so the scatter toward this one counts too.
COARSER = 0.8
# In the parameters' coordinates. What a change this long does not show in the residuals is not determined.
PROBE_DISTANCE = 0.3
# In standard deviations.
SIGNIFICANT = 3
# A parameter takes part in a direction of which it has this much.
LEAST_PART = 0.15


@dataclass(frozen=True)
class Uncertainty:
    """In the parameters' coordinates, and infinite for one that is not determined."""

    from_noise: np.ndarray
    from_spacing: np.ndarray
    # The numbers of the parameters that can change together, or of one alone, and leave the fit as good.
    undetermined: list[list[int]]
    # The residuals, without what a finer spacing would mend.
    misfit: np.ndarray


def scatter_of(residuals: np.ndarray) -> float:
    """The part of their size that changes from one to the next, as noise does and a wrong model does not."""
    return float(np.sqrt(np.mean(np.diff(residuals)**2) / 2))


def _deviation(residuals: np.ndarray, parameters: int) -> float:
    """That of independent errors which would leave as much doubt: neighbours that err alike tell less."""
    squares = float(residuals @ residuals)
    alike = float(np.clip(residuals[1:] @ residuals[:-1] / (squares or 1), 0, 1 - 2 / len(residuals)))
    return float(np.sqrt(squares / max(len(residuals) - parameters, 1) * (1 + alike) / (1 - alike)))


def estimate_uncertainty(search: Search) -> Uncertainty:
    members, point, rows = search.members, search.point, search.members.target.row_count
    residuals = members.outcome(point, rows).residuals
    assert residuals is not None
    patterns, strengths, directions = np.linalg.svd(search.jacobian, full_matrices=False)
    probes = [_probes(search, direction) for direction in directions]
    for refinement in (FINER[0], COARSER):
        members.start(point, rows, refinement)
    for pair in probes:
        members.start(pair[0], rows)
    changes = _changes_with_spacing(search, residuals)
    # What the spacing explains of the misfit is in its own error, and must not count twice.
    change, factor = changes[0]
    change = change - patterns @ (patterns.T @ change)
    misfit = residuals + np.clip(-(residuals @ change) / (change @ change or 1), 0, factor) * change
    deviation = _deviation(misfit, len(point))

    # Differences of rough results show a slope where there is none, so each direction is tried at length.
    determined: list[int] = []
    for number, pair in enumerate(probes):
        def unexplained(change: np.ndarray) -> float:
            stronger = patterns[:, determined]
            return float(np.linalg.norm(change - stronger @ (stronger.T @ change)))

        tried = (members.outcome(moved, rows).residuals for moved in pair)
        probe = next((found for found in tried if found is not None), None)
        least = max(SIGNIFICANT * deviation, min(unexplained(change) for change, _ in changes))
        if strengths[number] > 0 and (probe is None or unexplained(probe - residuals) > least):
            determined.append(number)

    inverse = directions[determined].T / strengths[determined]
    from_noise = deviation * np.linalg.norm(inverse, axis=1)
    from_spacing = np.max([np.abs(inverse @ patterns[:, determined].T @ change) * factor
                           for change, factor in changes], axis=0)
    undetermined = [np.flatnonzero(np.abs(direction) > LEAST_PART).tolist()
                    for number, direction in enumerate(directions) if number not in determined]
    for group in undetermined:
        from_noise[group] = np.inf
    return Uncertainty(from_noise, from_spacing, undetermined, misfit)


def _changes_with_spacing(search: Search, residuals: np.ndarray) -> list[tuple[np.ndarray, float]]:
    """Of the residuals, each with the factor that turns it into the error of the case's own spacing."""
    members, rows = search.members, search.members.target.row_count
    for refinement in FINER:
        finer = members.outcome(search.point, rows, refinement)
        if finer.residuals is not None:
            break
    else:
        raise FitError(f"the result does not hold at a finer spacing: {finer.failure}")
    # The error is taken to be of first order, which is the slowest that results show.
    changes = [(finer.residuals - residuals, 1 / (1 - 1 / refinement))]
    coarser = members.outcome(search.point, rows, COARSER).residuals
    return changes if coarser is None else [*changes, (coarser - residuals, 1.0)]


def _probes(search: Search, direction: np.ndarray) -> list[np.ndarray]:
    """Along it and against it, as far as the bounds allow; the longer first."""
    steps = []
    for way in (direction, -direction):
        room = np.where(way > 0, search.high - search.point, search.point - search.low)
        steps.append(min(PROBE_DISTANCE, np.min(room / np.maximum(np.abs(way), 1e-9))) * way)
    return [search.point + step for step in sorted(steps, key=lambda step: -round(float(step @ step), 6))]
