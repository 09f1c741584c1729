"""The jobs in Gerris, which has a contact angle only for bodies of revolution. Its axis is x."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import errors
from benchmarks.programs import run

DENSITY = 1000  # kg/m^3
# The gas has this share of the liquid's density and viscosity.
GAS_SHARE = 1e-3


class Setup(NamedTuple):
    """In SI, for a drop of 1 mm radius."""

    box: float
    viscosity: float
    tension: float
    end: float
    interval: float
    height: float = 0
    angle: float | None = None
    # Along the axis and away from it, as formulas in x, y and the share T, in lengths of the box.
    velocity: tuple[str, str] = ("0", "0")
    speed: float = 0

    @property
    def time_unit(self) -> float:
        return math.sqrt(DENSITY * self.box**3 / self.tension)


def simulate(setup: Setup, level: int, outputs: dict[str, str], folder: Path) -> float:
    """On 2^level cells to a side. Each output goes to the file of its name. Returns the CPU seconds."""
    mixture = f"({GAS_SHARE} + {1 - GAS_SHARE}*MIN(MAX(T, 0.), 1.))"
    speed = setup.speed * setup.time_unit / setup.box
    radius, height = errors.RADIUS / setup.box, setup.height / setup.box
    wall = "" if setup.angle is None else f"{{\nBcDirichlet V 0\nBcAngle T {setup.angle}\n}}"
    lines = [
        "1 0 GfsAxi GfsBox GfsGEdge { x = 0.5 y = 0.5 } {",
        f"Time {{ end = {1.0001 * setup.end / setup.time_unit} }}",
        f"Refine {level}",
        "VariableTracerVOFHeight T",
        "VariableCurvature K T",
        "VariablePosition Width T y",
        "SourceTension T 1 K",
        f"InitFraction T ({radius**2} - (x - {height})*(x - {height}) - y*y)",
        f"Init {{}} {{ U = ({speed}*{setup.velocity[0]}) V = ({speed}*{setup.velocity[1]}) }}",
        f"PhysicalParams {{ alpha = 1./{mixture} }}",
        f"SourceViscosity ({setup.viscosity / math.sqrt(DENSITY * setup.tension * setup.box)}*{mixture})",
        "ProjectionParams { tolerance = 1e-4 }",
        "ApproxProjectionParams { tolerance = 1e-4 }",
        *(output.replace("@", f"{{ step = {setup.interval / setup.time_unit} }} {name}")
          for name, output in outputs.items()),
        "}",
        f"GfsBox {{ left = Boundary {wall} bottom = Boundary top = Boundary right = BoundaryOutflow }}",
    ]
    (folder / "job.gfs").write_text("\n".join(lines) + "\n")
    return run(["gerris2D", "job.gfs"], folder)[1]


def integrals(*terms: str) -> dict[str, str]:
    return {f"sum{i}": f'OutputScalarSum @ {{ v = ({term}) format = "%.12g" }}'
            for i, term in enumerate(terms)}


def column(path: Path, label: str) -> np.ndarray:
    return np.array([float(line.split(label)[1].split()[0]) for line in path.read_text().splitlines()])


def sessile(level: int, folder: Path) -> errors.Point:
    setup = Setup(box=1.6e-3, viscosity=0.05, tension=0.01, end=0.25, interval=0.25, angle=errors.ANGLE)
    seconds = simulate(setup, level, integrals("T", "T*x"), folder)
    # Gerris weights a cell by its distance from the axis, without the 2 pi.
    volume, moment = (2 * math.pi * column(folder / name, "sum:")[-1] for name in ["sum0", "sum1"])
    # It also puts a cut cell's liquid at the centre, which adds cell^2 / 12 for each unit of the base.
    moment -= math.pi * (errors.BASE_RADIUS / setup.box)**2 / 4**level / 12
    error = errors.cap_angle(volume, moment / volume) - errors.ANGLE
    return errors.Point(round(2**level / 1.6), seconds, [error])


def oscillation(level: int, folder: Path) -> errors.Point:
    setup = Setup(box=1.6e-3, viscosity=0.005, tension=0.01, end=0.0675, interval=0.0025,
                  velocity=("x*T", "(-y/2.)*T"), speed=11 * 1.6e-3)
    seconds = simulate(setup, level, integrals("T*x*x", "T*y*y"), folder)
    along, across = (column(folder / name, "sum:") for name in ["sum0", "sum1"])
    times = setup.time_unit * column(folder / "sum0", "time:")
    found = errors.ringing_errors(list(times), list(3 * along / (along + across) - 1), errors.RADIUS)
    return errors.Point(round(2**level / 1.6), seconds, found)


def impact(level: int, folder: Path) -> errors.Point:
    setup = Setup(box=4e-3, viscosity=0.001, tension=0.072, end=0.0046, interval=0.0002, height=errors.RADIUS,
                  angle=90, velocity=("(-T)", "0"), speed=0.8485)
    seconds = simulate(setup, level, {"width": "OutputScalarStats @ { v = Width }"}, folder)
    spread = column(folder / "width", "max:").max() * setup.box / errors.RADIUS
    return errors.Point(2**level // 4, seconds, [100 * (spread / errors.SPREAD - 1)])
