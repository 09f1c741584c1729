"""The common job in OpenFOAM's interFoam: a box of 40 x 40 x 16 cells of 0.1 mm, in steps of 80 us."""

import math
import os
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from benchmarks.programs import run

CELL = 1e-4  # m
RADIUS = 10  # cells
WIDTH, HEIGHT = 40, 16  # cells
END = 0.1  # s
STEP = 8e-5  # s; 90% of the capillary limit

Entries = dict[str, object]


class Result(NamedTuple):
    seconds: float
    angle: float
    pressure: float


def render(entries: Entries) -> str:
    """OpenFOAM's dictionary syntax."""
    return "\n".join(
        f"{key}\n{{\n{render(value)}\n}}" if isinstance(value, dict) else f"{key} {value};"
        for key, value in entries.items()
    )


def write(path: Path, entries: Entries, kind: str = "dictionary") -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    header: Entries = {"FoamFile": {"version": 2.0, "format": "ascii", "class": kind, "object": path.name}}
    path.write_text(render(header | entries) + "\n")


def hemisphere() -> NDArray[np.float64]:
    """The liquid's share of each cell, in the mesh's order, from 10 x 10 exact columns in each."""
    fine = (np.arange(10 * WIDTH) + 0.5) / 10 - WIDTH / 2
    top = np.sqrt(np.clip(RADIUS**2 - fine[:, None] ** 2 - fine[None, :] ** 2, 0, None))
    shares = np.clip(top - np.arange(HEIGHT)[:, None, None], 0, 1)
    return np.asarray(shares.reshape(HEIGHT, WIDTH, 10, WIDTH, 10).mean(axis=(2, 4)).ravel())


def write_numerics(system: Path) -> None:
    half = WIDTH // 2
    floor = [(-half, -half), (half, -half), (half, half), (-half, half)]
    corners = " ".join(f"({x} {y} {z})" for z in (0, HEIGHT) for x, y in floor)
    write(system / "blockMeshDict", {
        "scale": CELL,
        "vertices": f"({corners})",
        "blocks": f"(hex (0 1 2 3 4 5 6 7) ({WIDTH} {WIDTH} {HEIGHT}) simpleGrading (1 1 1))",
        "defaultPatch": {"name": "air", "type": "patch"},
        "boundary": "(wall { type wall; faces ((3 2 1 0)); })",
    })
    write(system / "controlDict", {
        "startFrom": "startTime", "startTime": 0, "stopAt": "endTime", "endTime": END, "deltaT": STEP,
        "adjustTimeStep": "no", "maxCo": 1, "maxAlphaCo": 1, "runTimeModifiable": "no",
        "writeControl": "timeStep", "writeInterval": round(END / 5 / STEP), "writePrecision": 8,
    })
    write(system / "fvSchemes", {
        "ddtSchemes": {"default": "Euler"},
        "gradSchemes": {"default": "Gauss linear"},
        "divSchemes": {"default": "Gauss linear", "div(phi,alpha)": "Gauss vanLeer"},
        "laplacianSchemes": {"default": "Gauss linear orthogonal"},
        "snGradSchemes": {"default": "orthogonal"},
        "interpolationSchemes": {"default": "linear"},
    })
    pressure: Entries = {"solver": "PCG", "preconditioner": "DIC", "tolerance": 1e-7}
    write(system / "fvSolution", {
        "solvers": {
            '"alpha.*"': {"cAlpha": 1, "nAlphaCorr": 1, "nAlphaSubCycles": 1},
            "p_rgh": pressure | {"relTol": 0.05},
            '"(p_rghFinal|pcorr.*)"': pressure | {"relTol": 0},
        },
        "PIMPLE": {"momentumPredictor": "no", "nCorrectors": 3},
    })


def write_physics(case: Path) -> None:
    write(case / "constant/transportProperties", {
        "phases": "(drop gas)",
        "drop": {"transportModel": "Newtonian", "rho": 1000, "nu": 5e-5},
        "gas": {"transportModel": "Newtonian", "rho": 1.2, "nu": 1.5e-5},
        "sigma": 0.01,
    })
    write(case / "constant/turbulenceProperties", {"simulationType": "laminar"})
    write(case / "constant/g", {"dimensions": "[0 1 -2 0 0]", "value": "(0 0 0)"},
          "uniformDimensionedVectorField")

    def field(name: str, dimensions: str, inside: str, zero: str, wall: Entries, air: Entries) -> None:
        value: Entries = {"value": f"uniform {zero}"}
        write(case / "0" / name,
              {"dimensions": dimensions, "internalField": inside,
               "boundaryField": {"wall": wall | value, "air": air | value}},
              "volScalarField" if zero == "0" else "volVectorField")

    shares = " ".join(f"{share:.8g}" for share in hemisphere())
    field("alpha.drop", "[0 0 0 0 0]", f"nonuniform List<scalar> ({shares})", "0",
          {"type": "constantAlphaContactAngle", "theta0": 60, "limit": "gradient"},
          {"type": "inletOutlet", "inletValue": "uniform 0"})
    field("p_rgh", "[1 -1 -2 0 0]", "uniform 0", "0",
          {"type": "fixedFluxPressure"}, {"type": "totalPressure", "p0": "uniform 0"})
    field("U", "[0 1 -1 0 0]", "uniform (0 0 0)", "(0 0 0)",
          {"type": "fixedValue"}, {"type": "pressureInletOutletVelocity"})


def read_cells(path: Path) -> NDArray[np.float64]:
    values = re.search(r"internalField[^(]*\(([^)]*)\)", path.read_text())
    if values is None:
        raise SystemExit(f"{path} holds no list of cell values")
    return np.array(values[1].split(), dtype=float).reshape(HEIGHT, WIDTH * WIDTH)


def cap_angle(shares: NDArray[np.float64]) -> float:
    """The angle of the spherical cap with the liquid's volume and centroid height, as isph reports it."""
    volume = shares.sum()
    # Liquid lies at the bottom of a cell that it does not fill.
    centroid = (shares * (np.arange(HEIGHT)[:, None] + shares / 2)).sum() / volume
    angles = np.linspace(0.1, math.pi - 0.1, 2000)
    tops = 1 - np.cos(angles)  # in radii of the sphere
    radii = np.cbrt(3 * volume / (math.pi * tops**2 * (3 - tops)))
    return math.degrees(np.interp(centroid, radii * tops * (4 - tops) / (4 * (3 - tops)), angles))


def relax_drop(case: Path) -> Result:
    write_numerics(case / "system")
    write_physics(case)
    home = {"WM_PROJECT_DIR": os.environ.get("WM_PROJECT_DIR", "/usr/share/openfoam")}
    seconds = sum(run([program], case, extra=home)[1] for program in ["blockMesh", "interFoam"])
    shares, pressure = (read_cells(case / str(END) / name) for name in ["alpha.drop", "p_rgh"])
    jump = pressure[shares > 0.999].mean() - pressure[shares < 1e-6].mean()
    return Result(seconds, cap_angle(shares), jump)
