"""What textured, meshed, moving and many walls cost beside a plane."""

import json
from pathlib import Path

import numpy as np

from benchmarks.programs import ISPH, PROJECT, probe, run, run_isph

PILLARS = PROJECT / "cases/pillars.yaml"
PIPE = Path(__file__).with_name("cases") / "pipe.yaml"
RAFT = PIPE.with_name("raft.yaml")
SPREADING = ["spacing=0.05mm", "fill=[{sphere: {center: [0, 0, 0.8mm], radius: 1mm}}]"]
PLANE = "{name: floor, plane: {point: [0, 0, 0], normal: [0, 0, 1]}, contact_angle: 115}"
SHEET = "{name: floor, mesh: {file: sheet.stl, scale: mm}, solid: [0, 0, -1mm], contact_angle: 115}"
STEPS = 100
CELLS = 708  # along each side of the sheet, with two triangles in each


def write_grid(path: Path, nodes: np.ndarray) -> int:
    """A binary STL file of a grid of points. Returns its count of triangles."""
    a, b, c, d = nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]
    corners = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
    records = np.zeros(len(corners), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["corners"] = corners
    path.write_bytes(bytes(80) + len(records).to_bytes(4, "little") + records.tobytes())
    return len(records)


def write_scanned_sheet(path: Path) -> int:
    """In millimetres: wavy, with a micrometre of noise, and even about the case's mirrors."""
    x, y = np.meshgrid(*2 * [np.linspace(-5, 5, CELLS + 1)], indexing="ij")
    noise = np.random.default_rng(1).normal(0, 5e-4, x.shape)
    noise = noise + noise[::-1] + noise[:, ::-1] + noise[::-1, ::-1]
    return write_grid(path, np.stack([x, y, 0.02 * np.cos(3 * x) * np.cos(3 * y) + noise], axis=-1))


def write_screw(path: Path) -> int:
    """In millimetres, along z: a flight of radius 1.5 and pitch 3, on a root of radius 0.9."""
    angle, z = np.meshgrid(np.arange(97) % 96 * 2 * np.pi / 96, np.linspace(-1, 7, 161), indexing="ij")
    radius = np.clip(1.1 + 0.8 * np.cos(angle - 2 * np.pi * z / 3), 0.9, 1.5)
    nodes = np.stack([radius * np.cos(angle), radius * np.sin(angle), z], axis=-1)
    ends = nodes[:, [0, -1]] * [0, 0, 1]
    return write_grid(path, np.concatenate([ends[:, :1], nodes, ends[:, 1:]], axis=1))


def write_extruder(path: Path) -> None:
    """Two screws turn in a barrel, which is full to half their height."""
    def rod(x: float, radius: float, start: float, end: float) -> object:
        return {"cylinder": {"from": [x, 0, start], "to": [x, 0, end], "radius": radius}}

    axes = {"left": -1.5e-3, "right": 1.5e-3}
    bores = [rod(x, 2.1e-3, -0.5e-3, 9e-3) for x in axes.values()]
    block = {"box": {"min": [-5e-3, -4e-3, -2e-3], "max": [5e-3, 4e-3, 8e-3]}}
    screws = [{"name": name, "mesh": {"file": "screw.stl", "scale": "mm"}, "translate": [x, 0, 0],
               "motion": {"angular_velocity": [0, 0, "60 rad/s"], "center": [x, 0, 0]}}
              for name, x in axes.items()]
    path.write_text(json.dumps({
        "liquid": {"density": 1000, "viscosity": 0.05, "surface_tension": 0.01},
        "spacing": 1.5e-4,
        "walls": [{"name": "barrel", "difference": [block, *bores]}, *screws],
        "fill": [{"box": {"min": [-4e-3, -2.5e-3, -1e-3], "max": [4e-3, 2.5e-3, 3e-3]}}],
        "time": {"end": 0.2},
    }))


def beside_balls(count: int) -> str:
    """A floor, and rows of balls on it that the drop does not reach."""
    balls = [f"{{name: ball{i}, sphere: {{center: [{3 + i % 20}mm, {1 + i // 20}mm, 0.3mm], radius: 0.3mm}}}}"
             for i in range(count)]
    return f"walls=[{', '.join([PLANE, *balls])}]"


def by_wall(folder: Path) -> None:
    """CPU time for a particle and step, over that of a drop that spreads on a plane."""
    def cost(*settings: str) -> float:
        return float(probe(["steps", PILLARS, STEPS, *SPREADING, *settings], folder)["cpu_us"])

    plane = cost(f"walls=[{PLANE}]")
    print(f"  1,024 pillars: {cost() / plane:.2f}")
    print(f"  160 balls out of reach: {cost(beside_balls(160)) / plane:.2f}")
    triangles = write_scanned_sheet(folder / "sheet.stl")
    print(f"  a mesh of {triangles:,} triangles: {cost(f'walls=[{SHEET}]') / plane:.2f}")
    triangles = write_screw(folder / "screw.stl")
    write_extruder(folder / "extruder.yaml")
    screws = probe(["steps", "extruder.yaml", STEPS], folder)["cpu_us"]
    print(f"  two turning screws of {triangles:,} triangles in a barrel: {screws / plane:.2f}")
    options = [f"--set={setting}" for setting in [*SPREADING, f"walls=[{SHEET}]"]]
    _, seconds = run([ISPH, "check", PILLARS, *options], folder)
    print(f"  isph check, which reads and repairs the first mesh, takes {seconds:.1f} s of CPU")


def by_bodies(folder: Path) -> None:
    """CPU time of a run for each floating ball, over that with nine. Each has the same share of the bath."""
    costs = {}
    for side in [3, 6, 10]:
        summary, seconds = run_isph(RAFT, [f"parameters.side={side}"], folder)
        costs[side] = seconds / side**2 / summary["steps"]
        print(f"  {side**2:3} balls: {costs[side] / costs[3]:.2f}", flush=True)


def of_start(folder: Path) -> None:
    """CPU seconds of a run of one step, by its number of walls."""
    one_step = ["time={end: 1 us}", "output={every: 1 us, series_every: 1 us}"]
    for count in [0, 40, 160, 640]:
        _, seconds = run_isph(PILLARS, [*SPREADING, *one_step, beside_balls(count)], folder)
        print(f"  {count:3} balls: {seconds:.2f}", flush=True)


def of_measuring(folder: Path) -> None:
    """The share of a run with default output that is spent on measurements."""
    write_screw(folder / "screw.stl")
    write_extruder(folder / "extruder.yaml")
    for case in [PIPE, folder / "extruder.yaml"]:
        summary, _ = run_isph(case, [], folder)
        share = summary["stage_seconds"]["measure"] / summary["wall_seconds"]
        print(f"  {case.stem}: {100 * share:.0f}% of {summary['wall_seconds']:.1f} s", flush=True)
