"""The sessile job in OpenFOAM's interFoam: a quarter drop in a box of 1.6 radii."""

import math
import os
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from benchmarks import errors
from benchmarks.programs import run

END = 0.25  # s

Entries = dict[str, object]


class Grid(NamedTuple):
    per_radius: int

    @property
    def cell(self) -> float:
        return errors.RADIUS / self.per_radius

    @property
    def width(self) -> int:
        return round(1.6 * self.per_radius)

    @property
    def steps(self) -> int:
        """Each is 90% of the capillary limit."""
        return math.ceil(END / (8e-5 * (self.cell / 1e-4)**1.5))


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


def hemisphere(grid: Grid) -> NDArray[np.float64]:
    """The liquid's share of each cell, in the mesh's order, from 10 x 10 exact columns in each."""
    width = grid.width
    fine = (np.arange(10 * width) + 0.5) / 10
    top = np.sqrt(np.clip(grid.per_radius**2 - fine[:, None] ** 2 - fine[None, :] ** 2, 0, None))
    shares = np.clip(top - np.arange(width)[:, None, None], 0, 1)
    return np.asarray(shares.reshape(width, width, 10, width, 10).mean(axis=(2, 4)).ravel())


def write_numerics(system: Path, grid: Grid) -> None:
    width = grid.width
    floor = [(0, 0), (width, 0), (width, width), (0, width)]
    corners = " ".join(f"({x} {y} {z})" for z in (0, width) for x, y in floor)
    write(system / "blockMeshDict", {
        "scale": grid.cell,
        "vertices": f"({corners})",
        "blocks": f"(hex (0 1 2 3 4 5 6 7) ({width} {width} {width}) simpleGrading (1 1 1))",
        "defaultPatch": {"name": "air", "type": "patch"},
        "boundary": "(wall { type wall; faces ((3 2 1 0)); } "
                    "mirrors { type symmetry; faces ((0 1 5 4) (0 4 7 3)); })",
    })
    write(system / "controlDict", {
        "startFrom": "startTime", "startTime": 0, "stopAt": "endTime", "endTime": END,
        "deltaT": END / grid.steps, "adjustTimeStep": "no", "maxCo": 1, "maxAlphaCo": 1,
        "runTimeModifiable": "no", "writeControl": "timeStep", "writeInterval": grid.steps,
        "writePrecision": 8,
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


def write_physics(case: Path, grid: Grid) -> None:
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
               "boundaryField": {"wall": wall | value, "air": air | value, "mirrors": {"type": "symmetry"}}},
              "volScalarField" if zero == "0" else "volVectorField")

    shares = " ".join(f"{share:.8g}" for share in hemisphere(grid))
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
    return np.array(values[1].split(), dtype=float)


def sessile(per_radius: int, folder: Path) -> errors.Point:
    grid = Grid(per_radius)
    case = folder / f"interfoam{per_radius}"
    write_numerics(case / "system", grid)
    write_physics(case, grid)
    home = {"WM_PROJECT_DIR": os.environ.get("WM_PROJECT_DIR", "/usr/share/openfoam")}
    seconds = sum(run([program], case, extra=home)[1] for program in ["blockMesh", "interFoam"])
    shares = read_cells(case / str(END) / "alpha.drop").reshape(grid.width, -1)
    # Liquid lies at the bottom of a cell that it does not fill.
    centroid = (shares * (np.arange(grid.width)[:, None] + shares / 2)).sum() / shares.sum()
    return errors.Point(per_radius, seconds, [errors.cap_angle(4 * shares.sum(), centroid) - errors.ANGLE])
