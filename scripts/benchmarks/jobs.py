"""The jobs on which isph is compared with other solvers, and their goals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from benchmarks import errors, gerris, interfoam
from benchmarks.errors import Point
from benchmarks.programs import SESSILE
from isph import Run

CASES = Path(__file__).with_name("cases")
AXISYMMETRIC = "geometry=axisymmetric"
CONSTANT_ANGLE = "walls.floor.contact_angle={{angle: {}, dynamic: none}}"


class Peer(NamedTuple):
    name: str
    program: str
    packages: str
    run: Callable[[int, Path], Point]
    ladder: Sequence[int]


def in_gerris(run: Callable[[int, Path], Point], *levels: int) -> Peer:
    return Peer("Gerris", "gerris2D", "gerris and libgfs-dev", run, levels)


@dataclass(frozen=True)
class Job:
    name: str
    case: Path
    # For today's isph. 0.2.0 has only three dimensions and constant angles.
    settings: Sequence[str]
    errors_of: Callable[[Run], list[float]]
    unit: str
    tolerances: Sequence[float]
    # Particles per radius, for today's isph and for 0.2.0, whose last is the yardstick.
    ladder: Sequence[int]
    release_ladder: Sequence[int]
    # The most CPU time that meets the goal, in yardsticks.
    goal: float
    # Times are in yardsticks. These were measured beside 0.2.0 on one core of an AMD EPYC, with commit
    # c7be0ade of comphy-lab/basilisk-C: the centred solver with VOF and tension, and -O3 -march=native.
    basilisk: Sequence[Point] = ()
    peers: Sequence[Peer] = ()

    def excess(self, point: Point) -> float:
        """The error in tolerances."""
        return max(abs(error) / tolerance for error, tolerance in zip(point.errors, self.tolerances))

    def first_to_meet(self, points: Sequence[Point]) -> Point | None:
        """The coarsest from which all finer ones meet the tolerances too, so that luck does not count."""
        best = None
        for point in reversed(points):
            if self.excess(point) > 1:
                break
            best = point
        return best


def in_yardsticks(yardstick: float, *points: tuple[int, float, Sequence[float]]) -> list[Point]:
    return [Point(per_radius, seconds / yardstick, error) for per_radius, seconds, error in points]


JOBS = [
    Job("Oscillation, 3D", CASES / "oscillation.yaml", [], errors.of_oscillation, "%", [1, 3],
        [6, 8, 9, 10, 12, 14, 20], [10, 14, 20], 1 / 10, in_yardsticks(5.2, (10, 13, [-0.76, -2.3]))),
    Job("Sessile drop, 3D", CASES / "sessile.yaml", [CONSTANT_ANGLE.format(60)], errors.of_sessile, "degrees",
        [0.1], [6, 8, 10, 12, 14, 16, 20], [8, 10, 14], 1.4,
        in_yardsticks(0.94, (5, 3.3, [0.51]), (10, 26, [-0.10])),
        [in_gerris(gerris.sessile, 3, 4, 5),
         Peer("interFoam", "interFoam", "openfoam", interfoam.sessile, [5, 10])]),
    Job("Oscillation, axisymmetric", CASES / "oscillation.yaml", [AXISYMMETRIC], errors.of_oscillation, "%",
        [0.05, 2], [10, 14, 20, 24, 28, 32, 40], [10, 14, 20], 1 / 8,
        in_yardsticks(5.2, (10, 0.52, [-0.88, 3.3]), (20, 3.0, [-0.01, -2.0]), (40, 25, [0.05, 0.2])),
        [in_gerris(gerris.oscillation, 4, 5)]),
    Job("Impact, axisymmetric", CASES / "impact.yaml", [AXISYMMETRIC, CONSTANT_ANGLE.format(90)],
        errors.of_impact, "%", [1], [12, 16, 24, 32, 48, 64], [8, 12, 24], 1 / 12,
        in_yardsticks(22, (16, 1.5, [4.6]), (32, 5.5, [0.4])), [in_gerris(gerris.impact, 5, 6, 7)]),
    # The tolerance is 0.2.0's own error, and the last spacing of each ladder is the case's own.
    Job("cases/sessile_60deg.yaml", SESSILE, [], errors.of_sessile, "degrees", [0.15], [10, 12, 14], [20],
        1 / 4),
]
