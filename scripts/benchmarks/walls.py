"""What textured and meshed walls cost beside a plane."""

from pathlib import Path

import numpy as np

from benchmarks.programs import PROJECT, probe, run

PILLARS = PROJECT / "cases/pillars.yaml"
SPREADING = ["spacing=0.05mm", "fill=[{sphere: {center: [0, 0, 0.8mm], radius: 1mm}}]"]
STEPS = 100
CELLS = 708  # along each side of the mesh, with two triangles in each


def write_wavy_sheet(path: Path) -> int:
    """A binary STL file in millimetres, even about the case's mirrors. Returns its count of triangles."""
    x, y = np.meshgrid(*2 * [np.linspace(-5, 5, CELLS + 1)], indexing="ij")
    nodes = np.stack([x, y, 0.02 * np.cos(3 * x) * np.cos(3 * y)], axis=-1)
    a, b, c, d = nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]
    corners = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
    records = np.zeros(len(corners), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["corners"] = corners
    path.write_bytes(bytes(80) + len(records).to_bytes(4, "little") + records.tobytes())
    return len(records)


def by_wall(folder: Path) -> None:
    """A drop spreads on each wall. CPU time of a step over that on a plane."""
    sheet = folder / "sheet.stl"
    triangles = write_wavy_sheet(sheet)
    plane = "walls=[{name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}, contact_angle: 115}]"
    mesh = ("walls=[{name: floor, mesh: {file: sheet.stl, scale: mm}, solid: [0, 0, -1mm], "
            "contact_angle: 115}]")
    walls: list[list[str]] = [[plane], [], [mesh]]  # the case's own wall is the pillars
    costs = [probe(["steps", PILLARS, STEPS, *SPREADING, *wall], folder)["cpu_us"] for wall in walls]
    print(f"  1,024 pillars: {costs[1] / costs[0]:.2f}")
    print(f"  a mesh of {triangles:,} triangles: {costs[2] / costs[0]:.2f}")
    options = [f"--set={setting}" for setting in [*SPREADING, mesh]]
    _, seconds = run([PROJECT / "build/isph", "check", PILLARS, *options], folder)
    print(f"  isph check, which reads and repairs that mesh, takes {seconds:.1f} s of CPU")
