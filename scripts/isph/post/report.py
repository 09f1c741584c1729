"""`isph-post report`: one page on a run or a sweep."""
from collections import Counter
from pathlib import Path
from typing import Optional

import numpy as np
from matplotlib.figure import Figure

from . import plots
from .deposit_map import draw_deposit
from .exact import Equilibrium
from .files import read_json, read_text
from .mesh import Mesh
from .page import DOTS_PER_INCH, Page
from .pockets import has_pockets
from .run import Run, Warn, readable
from .section import carried_fields
from .shape import Shape
from .snapshot import Snapshot
from .summary import outcome
from .sweep import Sweep
from .units import fitting_unit, quantity, si_unit
from .walls import Wall

VIEW_WIDTH = 900


def write_run_report(run: Run, paths: list[Path], folder: Path, across: Optional[int],
                     camera: tuple[float, float], warn: Warn) -> Path:
    """The pictures show the last of these snapshots that can be read and holds liquid."""
    page = Page(run.name, folder)
    page.paragraph(outcome(run))
    if "failure" in run.summary:
        page.notice(str(run.summary["failure"]))
    for warning in run.warnings:
        page.notice(f"Warning: {warning}")

    def warn_twice(text: str) -> None:
        warn(text)
        page.notice(f"{text[0].upper()}{text[1:]}.")

    with plots.own_style():
        snapshot = next((found for found in readable(reversed(paths), warn_twice) if len(found.points)), None)
        if snapshot:
            _add_shape(page, run, snapshot, across, camera)
        else:
            page.notice("There is no snapshot with liquid to draw.")
        if snapshot and run.deposits:
            _add_deposits(page, run, snapshot)
        _add_measurements(page, run)
    if run.case_text:
        page.heading("The case")
        page.listing(run.case_text)
    numbered = [path.stem for kind in ("field", "deposit")
                for path in (folder / "figures").glob(f"{kind}_[0-9]*.png")]
    page.save(["view", "section", "series", "drops", "pockets", *numbered])
    return page.path


def _add_shape(page: Page, run: Run, snapshot: Snapshot, across: Optional[int], camera: tuple[float,
                                                                                              float]) -> None:
    conditions = run.conditions
    shape = Shape(run, snapshot)
    if snapshot.geometry == "planar":
        page.paragraph("The run is planar, so volumes, areas, forces and energies are for one metre along y.")
    picture = shape.picture(VIEW_WIDTH, camera)
    figure = Figure(figsize=(picture.width / DOTS_PER_INCH, picture.height / DOTS_PER_INCH))
    axes = figure.add_axes([0, 0, 1, 1])
    axes.imshow(picture, interpolation="none")
    axes.set_axis_off()

    page.heading("The liquid")
    images = " Mirror images are included." if conditions.domain.mirror else ""
    if has_pockets(snapshot) or any(wall.is_free for wall in shape.walls):
        images += " Bubbles, which are pale, and free bodies, which are amber, show through the liquid."
    page.figures(
        ("view", figure, "The surface of the liquid. A wall in front of it is drawn as a veil." + images),
        ("section", shape.section("pressure", across),
         f"The particles in a layer one spacing ({quantity(snapshot.spacing, 'm')}) thick."))
    for number, field in enumerate(carried_fields(snapshot)):
        figure = shape.section(field, across)
        page.figures((f"field_{number}", figure, f"The same layer, coloured by: {field.replace('_', ' ')}."))
    if shape.exact:
        _add_comparison(page, run, snapshot, shape.walls, shape.surface, shape.exact)


def _add_deposits(page: Page, run: Run, snapshot: Snapshot) -> None:
    page.heading("Deposits")
    for number, deposit in enumerate(run.deposits[:plots.MOST_OWNERS]):
        figure = draw_deposit(deposit, run.conditions.domain, snapshot.geometry, snapshot.spacing)
        page.figures((f"deposit_{number}", figure,
                      "From deposits.csv, with mirror images: the mass on each area, as seen along an axis."))


def _add_comparison(page: Page, run: Run, snapshot: Snapshot, walls: list[Wall], surface: Mesh,
                    exact: Equilibrium) -> None:
    """The run need not be at rest, so this says how far it is from the exact shape, not that it is wrong."""
    spacing, domain = snapshot.spacing, run.conditions.domain
    vertices = surface.vertices
    free = np.ones(len(vertices), bool)
    for axis in domain.periodic:
        free &= np.abs(vertices[:, axis] -
                       (domain.min + domain.max)[axis] / 2) < domain.period(axis) / 2 - spacing / 4
    for axis in domain.mirror:
        free &= vertices[:, axis] >= domain.min[axis]
    plane = None if exact.wall is None else walls[exact.wall].plane
    if plane:
        free &= plane.distance(vertices) > spacing / 4
    if np.any(free):
        # The median, because spray is part of the surface too.
        gap = float(np.median(np.abs(exact.distance(vertices[free]))))
        page.paragraph(f"At rest, this volume is an exact {exact.name}. Half of the surface lies within "
                       f"{quantity(gap, 'm', 2)} of it, which is {gap / spacing:.2g} spacings.")
    if exact.wall is None or not len(run.series.get("time", [])):
        return
    wall, row = run.conditions.walls[exact.wall], np.argmin(np.abs(run.series["time"] - snapshot.time))
    rows = []
    for name, value in (("height", exact.profile[0, 1]), ("base_radius", exact.profile[-1, 0]),
                        ("contact_angle", wall.contact_angle)):
        column = f"{wall.name}.{name}"
        if column in run.series and np.isfinite(measured := run.series[column][row]):
            unit = fitting_unit(si_unit(name), value)
            difference = f"{measured - value:+.2f}°" if "angle" in name else f"{measured / value - 1:+.2%}"
            rows.append([column, unit.text(measured), unit.text(value), difference])
    if rows:
        page.table(["", "measured", "exact, at rest", "difference"], rows)


def _add_measurements(page: Page, run: Run) -> None:
    time = run.series.get("time", np.empty(0))
    panels = plots.series_panels(run.series)
    if not len(time) or not panels:
        page.notice("There are no measurements yet.")
        return
    page.heading("Measurements over time")
    if run.conditions.domain.mirror:
        page.paragraph(
            "Volumes, areas, energy and counts are those of the simulated part, without its mirror images.")
    page.figures(("series", plots.draw_series(panels, time),
                  "From series.csv. Measurements that are empty or zero throughout are left out, and so are "
                  f"those of any wall, inlet or probe after the first {plots.MOST_OWNERS}."))
    if len(np.unique(run.drops.get("drop", []))) > 1:
        page.figures(("drops", plots.draw_each(run.drops, "drop"),
                      f"Each separate body, from drops.csv: at most the {plots.MOST_DROPS} largest."))
    if len(run.pockets.get("pocket", [])):
        page.figures(("pockets", plots.draw_each(run.pockets, "pocket"),
                      f"Trapped gas, from pockets.csv: at most the {plots.MOST_DROPS} largest pockets."))
    page.heading(f"Measurements at t = {quantity(time[-1], 's')}")
    page.values({name: quantity(values[-1], si_unit(name)) for name, values in run.series.items()
                 if name not in ("time", "step") and np.isfinite(values[-1])})


def write_sweep_report(sweep: Sweep, folder: Path) -> Path:
    page = Page(f"Sweep of {sweep.name}", folder)
    tally = ", ".join(f"{count} {status}" for status, count in Counter(sweep.statuses).items())
    page.paragraph(f"{len(sweep.folders)} runs: {tally}.")
    warnings: dict[str, list[str]] = {}
    for member in sweep.folders:
        summary = read_json(member / "summary.json")
        for text in [*summary.get("warnings", []), *filter(None, [summary.get("failure")])]:
            warnings.setdefault(text, []).append(member.name)
    for text, members in warnings.items():
        page.notice(f"{', '.join(members)}: {text}")

    names = plots.sweep_results(sweep)
    changing = [name for name in names
                if np.nanmin(sweep.measurements[name]) < np.nanmax(sweep.measurements[name])] or names
    if not names:
        page.notice("No run has finished yet.")
    with plots.own_style():
        for number, key in enumerate(sweep.keys):
            if names and (len(set(key.texts)) > 1 or len(sweep.folders) == 1):
                page.heading(f"Results against {key.name}")
                page.figures((f"sweep_{number}", plots.draw_sweep(sweep, key, changing),
                              "The final measurements that differ between the runs that have finished."))
    if sweep.limits:
        page.heading("As the spacing vanishes")
        page.table(["", "limit", "error", "verdict"], (
            [name, *(quantity(value, si_unit(name), digits) if np.isfinite(value) else ""
                     for value, digits in ((limit.value, 5), (limit.error, 2))),
             limit.verdict + (f", of order {limit.order:.1f}" if np.isfinite(limit.order) else "")]
            for name, limit in sweep.limits.items() if name in names))
    page.heading("The runs")
    columns = [
        (sweep.measurements[name], fitting_unit(si_unit(name), np.nanmax(np.abs(sweep.measurements[name]))))
        for name in names]
    page.table(["run", "status", *(key.name for key in sweep.keys), *names],
               ([member.name, sweep.statuses[row], *(key.texts[row] for key in sweep.keys),
                 *(unit.text(values[row]) if np.isfinite(values[row]) else "" for values, unit in columns)]
                for row, member in enumerate(sweep.folders)))
    for member in sweep.folders:
        if case := read_text(member / "case.yaml"):
            page.heading(f"The case of run {member.name}")
            page.listing(case)
            break
    page.save(path.stem for path in (folder / "figures").glob("sweep_[0-9]*.png"))
    return page.path
