#!/usr/bin/python3
"""Draws the pictures of docs/gallery.md, from a folder with a run of each example under its own name."""
import argparse
import io
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from isph import load
from isph.post.captions import captioned
from isph.post.deposit_map import draw_deposit
from isph.post.scene import view_box
from isph.post.units import fitting_unit, si_unit
from isph.post.view import View
from isph.post.walls import read_walls, walls_at

ROOT = Path(__file__).resolve().parents[1]
FRAME_WIDTH = 320
# The moments shown, as shares of the run, where its start, middle and end would miss the point.
MOMENTS = {
    "bursting_bubble": (0.1, 0.43, 0.55),
    "capillary_rise": (0.05, 0.15, 1),
    "dripping": (0.5, 0.85, 0.88),
    "electrowetting": (0, 0.35, 0.7),
    "impact": (0, 0.2, 0.45),
    "inkjet": (0.12, 0.27, 0.5),
    "pinch_off": (0.3, 0.55, 0.9),
    "pillars": (0, 0.2, 0.5),
    "rebound": (0, 0.25, 0.8),
    "shear_thinning": (0, 0.1, 1),
    "solder_alignment": (0, 0.035, 1),
}
# Planar cases in which the shape stays and the flow is the point.
FLOWS = {"thermocapillary"}
# Axisymmetric cases in which that is a field and the flow, with the moment shown.
FIELDS = {"marangoni_drying": ("temperature", 1), "surfactant_drop": ("coverage", 0.07)}
STAINS = {"coffee_ring", "printed_line"}


def draw_strip(results: Path) -> Image.Image:
    run = load(results)
    times = np.array([snapshot.time for snapshot in run.snapshots])
    snapshots = [run.snapshots[int(np.argmin(np.abs(times - share * times[-1])))]
                 for share in MOMENTS.get(results.name, (0, 0.5, 1))]
    walls = read_walls(run)
    box = view_box(snapshots, run.conditions.domain, walls=walls)
    assert box is not None
    view, clock = View(run.conditions, box, FRAME_WIDTH), fitting_unit("s", times[-1])
    frames = [captioned(view.draw(snapshot, walls_at(walls, snapshot)), clock.text(snapshot.time, 3),
                        view.pixels_per_metre) for snapshot in snapshots]
    return Image.fromarray(np.hstack([np.asarray(frame) for frame in frames]))


def draw_flow(results: Path) -> Image.Image:
    snapshot = load(results).snapshots[-1]
    x, z = 1e3 * snapshot.points[:, 0], 1e3 * snapshot.points[:, 2]
    u, w = 1e3 * snapshot["velocity"][:, 0], 1e3 * snapshot["velocity"][:, 2]
    figure = Figure(figsize=(3 * FRAME_WIDTH / 100, 2), dpi=100, layout="constrained")
    axes = figure.subplots()
    axes.set(aspect="equal", xlabel="x (mm)", ylabel="z (mm)")
    shown = np.random.default_rng(0).permutation(len(x))[:700]
    arrows = axes.quiver(x[shown], z[shown], u[shown], w[shown], np.hypot(u, w)[shown], width=0.002)
    figure.colorbar(arrows, label="speed (mm/s)")
    return picture_of(figure)


def draw_field(results: Path) -> Image.Image:
    field, share = FIELDS[results.name]
    snapshots = load(results).snapshots
    snapshot = snapshots[round(share * (len(snapshots) - 1))]
    x, z = 1e3 * snapshot.points[:, 0], 1e3 * snapshot.points[:, 2]
    u, w = 1e3 * snapshot["velocity"][:, 0], 1e3 * snapshot["velocity"][:, 2]
    figure = Figure(figsize=(3 * FRAME_WIDTH / 100, 3), layout="compressed")
    axes = figure.subplots()
    axes.set(aspect="equal", xlabel="x (mm)", ylabel="z (mm)", title=f"{1e3 * snapshot.time:g} ms")
    unit = fitting_unit(si_unit(field), snapshot[field].max())
    coloured = snapshot["surface"] > (0.5 if field == "coverage" else -1)
    dots = axes.scatter(-x[coloured], z[coloured], 45, snapshot[field][coloured] / unit.size, cmap="inferno")
    shown = np.random.default_rng(0).permutation(len(x))[:500]
    arrows = axes.quiver(x[shown], z[shown], u[shown], w[shown], np.hypot(u, w)[shown], width=0.003)
    figure.colorbar(dots, label=unit.titled(field), location="left")
    figure.colorbar(arrows, label="speed (mm/s)")
    return picture_of(figure)


def draw_stain(results: Path) -> Image.Image:
    run = load(results)
    first = run.snapshots[0]
    return picture_of(draw_deposit(run.deposits[0], run.conditions.domain, first.geometry, first.spacing))


def picture_of(figure: Figure) -> Image.Image:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", dpi=100)
    return Image.open(picture).convert("RGB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, metavar="RESULTS")
    parser.add_argument("names", nargs="*", metavar="EXAMPLE", help="default: all")
    arguments = parser.parse_args()
    folder = ROOT / "docs" / "images" / "gallery"
    folder.mkdir(exist_ok=True)
    for name in arguments.names or sorted(case.stem for case in ROOT.glob("cases/*.yaml")):
        special = draw_flow if name in FLOWS else draw_field if name in FIELDS else draw_stain
        strip = (special if name in {*FLOWS, *FIELDS, *STAINS} else draw_strip)(arguments.results / name)
        strip.quantize(200, dither=Image.Dither.NONE).save(folder / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
